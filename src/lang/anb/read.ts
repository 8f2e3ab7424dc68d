import { PROTOCOL_THEORIES, type ProtocolTheory } from "../../algebra/messages.js";
import { diagnostic, fail, UsageError } from "../../base/diagnostic.js";
import type { Source } from "../../base/source.js";
import { listed } from "../../base/wording.js";
import { variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import {
  type Action,
  AGENT,
  type Goal,
  INTRUDER,
  type Narration,
  type Peer,
  type Protocol,
} from "../../model/protocol.js";
import type { ReadOptions, Validated } from "../common/language.js";
import { Names } from "./names.js";
import { deriveRoles } from "./roles.js";
import type * as Syntax from "./syntax.js";

export function readAnb(file: Syntax.File, source: Source, options: ReadOptions): Validated<Protocol> {
  const theories = chosenTheories(options.theories ?? []);

  const names = new Names(source, file, theories.includes("blind"));
  const { signature, types, formats } = names;
  const knowledge = readKnowledge(file, names);
  const actions = file.actions.map((action) => readAction(action, names));
  const goals = file.goals.map((goal) => readGoal(goal, names));
  const differences = file.differences.map(([left, right]) => [names.agent(left), names.agent(right)] as const);
  const constants = (test: (name: string) => boolean): Term[] =>
    [...names.all]
      .filter((name) => !names.variables.includes(name) && test(name))
      .map((name) => signature.constant(name));
  const narration: Narration = {
    name: file.name.text,
    span: names.span(file.name),
    signature,
    types,
    formats,
    knowledge,
    differences,
    actions,
    goals,
    theories,
    variables: names.variables,
    names: names.all,
    fixedAgents: constants((name) => types.get(name) === AGENT && name !== INTRUDER),
    common: [
      ...constants((name) => types.get(name) === AGENT || formats.has(name) || /^\d/.test(name)),
      ...(theories.includes("blind") ? [signature.constant("blind")] : []),
    ],
    isTyped: !options.untyped,
  };

  const { protocol, warnings } = deriveRoles(narration);
  differences.forEach(([left, right], i) => {
    const message =
      "the honest run cannot finish, as no agent differs from itself; roles that know this agent never start";
    if (left === right)
      warnings.push(diagnostic("warning", names.span(file.differences[i][0]), message, "blocked-run"));
  });
  return { model: protocol, warnings: [...names.warnings, ...warnings] };
}

function chosenTheories(names: readonly string[]): ProtocolTheory[] {
  const unknown = names.find((name) => !PROTOCOL_THEORIES.some((theory) => theory === name));
  if (unknown !== undefined) {
    throw new UsageError(
      `there is no theory ${unknown} for protocols; choose ${listed(PROTOCOL_THEORIES, "or")} (xor and exp are built in)`,
    );
  }
  return PROTOCOL_THEORIES.filter((theory) => names.includes(theory));
}

function readKnowledge(file: Syntax.File, names: Names): Map<Term, Term[]> {
  const knowledge = new Map<Term, Term[]>();
  for (const { role, messages } of file.knowledge) {
    const terms = messages.map((message) => {
      const term = names.term(message);
      const fresh = variablesOf([term])
        .map((index) => names.variables[index])
        .find((name) => names.types.get(name) !== AGENT);
      if (fresh)
        fail(
          names.span(message),
          `${fresh} is no Agent, so it is made afresh and cannot be known from the start; write a long-term value as a constant or like sk(A,B)`,
        );
      return term;
    });
    knowledge.set(names.agent(role), [...(knowledge.get(names.agent(role)) ?? []), ...terms]);
  }
  return knowledge;
}

function readPeer({ name, isPseudonymous }: Syntax.Peer, names: Names): Peer {
  return { agent: names.agent(name), isPseudonymous };
}

function readAction(action: Syntax.Transmission, names: Names): Action {
  return {
    from: readPeer(action.from, names),
    to: readPeer(action.to, names),
    isAuthentic: action.arrow.startsWith("*"),
    isConfidential: action.arrow.endsWith("*"),
    message: names.term(action.message),
    span: names.span(action),
  };
}

function readGoal(goal: Syntax.Goal, names: Names): Goal {
  const heading = { text: goal.text, span: names.span(goal) };
  const message = names.term(goal.message);
  const peers = ("peers" in goal ? goal.peers : [goal.from, goal.to]).map((peer) => readPeer(peer, names));
  if (peers.some(({ agent }) => agent.symbol.name === INTRUDER))
    fail(heading.span, `${INTRUDER} is the intruder, and no party to a goal`);
  if (goal.kind === "secrecy") return { ...heading, secrecy: { message, peers } };
  if (goal.kind !== "channel") return { ...heading, unchecked: goal.kind };
  const { isAuthentic, isConfidential } = readAction(goal, names);
  if (!isAuthentic && !isConfidential)
    fail(heading.span, "an insecure channel is no goal; write ->* for secrecy, *-> for authenticity or *->* for both");
  return {
    ...heading,
    secrecy: isConfidential ? { message, peers: [peers[1]], sender: peers[0].agent } : undefined,
    unchecked: isAuthentic ? "authentication" : undefined,
  };
}

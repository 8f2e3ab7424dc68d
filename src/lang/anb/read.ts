import { MESSAGE_THEORIES, PROTOCOL_THEORIES, type ProtocolTheory } from "../../algebra/protocol-theories.js";
import { fail, UsageError } from "../../base/diagnostic.js";
import type { Source } from "../../base/source.js";
import { listed } from "../../base/wording.js";
import { parse } from "../../generated/anb.js";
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
  TIMESTAMP,
} from "../../model/protocol.js";
import type { ReadOptions, Validated } from "../common/language.js";
import { runParser } from "../common/parser.js";
import { formAfter } from "./forms.js";
import { settleGoals } from "./goals.js";
import { Names } from "./names.js";
import { deriveRoles } from "./roles.js";
import { slipsIn } from "./slips.js";
import { checkTiming, readGuard, readSearchedGoal } from "./timing.js";
import type * as Syntax from "./syntax.js";

const MAX_WARNINGS = 20;
const GOAL_CHOICES = ["all", "secrecy"] as const;

export function parseAnb(source: Source): Syntax.File {
  return runParser<Syntax.File>(parse, source, { formOf: (_, before) => formAfter(before) });
}

/** The same file under other options. */
export function reread(
  { span: { source }, isTyped, theories, isSecrecyOnly }: Protocol,
  options: ReadOptions,
): Protocol {
  const goals = isSecrecyOnly ? "secrecy" : "all";
  return readAnb(parseAnb(source), source, { untyped: !isTyped, theories, goals, ...options }).model;
}

export function readAnb(file: Syntax.File, source: Source, options: ReadOptions): Validated<Protocol> {
  const theories = chosenTheories(options.theories ?? []);
  const { goals: chosen = "all" } = options;
  if (!GOAL_CHOICES.includes(chosen))
    throw new UsageError(`--goals takes ${listed(GOAL_CHOICES, "or")}, not ${chosen}`);

  const names = new Names(source, file, theories);
  const { signature, types, formats } = names;
  const knowledge = readKnowledge(file, names);
  const actions = file.actions.map((action) => readAction(action, names));
  const goals = file.goals
    .map((goal) => readGoal(goal, names))
    .map((goal) => (chosen === "all" ? goal : secrecyOf(goal)));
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
    sequenceNumbers: chosen === "all" ? names.sequenceNumbers : new Set(),
    times: new Set([...names.all].filter((name) => types.get(name) === TIMESTAMP)),
    fixedAgents: constants((name) => types.get(name) === AGENT && name !== INTRUDER),
    common: [
      ...constants((name) => types.get(name) === AGENT || formats.has(name) || /^\d/.test(name)),
      ...(theories.includes("blind") ? [signature.constant("blind")] : []),
    ],
    // A block that has been tampered with opens to a sum, which the receiver cannot tell from a number.
    isTyped: !options.untyped && !theories.includes("cbc-blocks"),
    isSecrecyOnly: chosen === "secrecy",
  };

  const derived = deriveRoles(narration);
  checkTiming(derived.protocol);
  const { protocol, warnings } = settleGoals(derived.protocol);
  const slips = slipsIn(protocol, file, names, derived.unopened);
  const all = [...names.warnings, ...warnings, ...slips].sort((left, right) => left.line - right.line);
  return { model: protocol, warnings: all.slice(0, MAX_WARNINGS) };
}

function chosenTheories(names: readonly string[]): ProtocolTheory[] {
  const unknown = names.find((name) => !PROTOCOL_THEORIES.some((theory) => theory === name));
  if (unknown !== undefined) {
    throw new UsageError(
      `there is no theory ${unknown} for protocols; choose ${listed(PROTOCOL_THEORIES, "or")} (xor and exp are built in)`,
    );
  }
  const chosen = PROTOCOL_THEORIES.filter((theory) => names.includes(theory));
  for (const name of chosen) {
    const { excludes = [] } = MESSAGE_THEORIES[name];
    if (excludes.some((other) => names.includes(other)))
      throw new UsageError(`${name} is a mode of its own, and cannot be combined with ${listed(excludes, "or")}`);
  }
  return chosen;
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
    guards: (action.guards ?? []).map((guard) => readGuard(guard, names)),
    span: names.span(action),
  };
}

function readGoal(goal: Syntax.GoalNode, names: Names): Goal {
  const heading = { text: goal.text, span: names.span(goal) };
  if (!("message" in goal)) return { ...heading, ...readSearchedGoal(goal, names) };
  const message = names.term(goal.message);
  const peers = ("peers" in goal ? goal.peers : [goal.from, goal.to]).map((peer) => readPeer(peer, names));
  if (peers.some(({ agent }) => agent.symbol.name === INTRUDER))
    fail(heading.span, `${INTRUDER} is the intruder, and no party to a goal`);
  if (goal.kind === "secrecy") return { ...heading, secrecy: { message, peers } };
  if (goal.kind === "guessing") return { ...heading, secrecy: { message, peers, isGuessable: true } };
  const [sender, receiver] = peers;
  const agreement = { message, sender, receiver, isInjective: !("isWeak" in goal && goal.isWeak) };
  if (goal.kind !== "channel") return { ...heading, agreement };
  const { isAuthentic, isConfidential } = readAction(goal, names);
  return {
    ...heading,
    secrecy: isConfidential ? { message, peers: [receiver], sender: sender.agent } : undefined,
    agreement: isAuthentic ? agreement : undefined,
  };
}

/** What `--goals secrecy` leaves of a goal. */
function secrecyOf(goal: Goal): Goal {
  const { text, span, secrecy, agreement } = goal;
  if (secrecy?.isGuessable)
    return { text, span, unchecked: "--goals secrecy leaves guessing out, and takes this secret for a strong one" };
  if (goal.freshness || goal.keys) return { text, span, unchecked: "--goals secrecy leaves this goal out" };
  return agreement ? { text, span, secrecy, unchecked: "--goals secrecy leaves authentication out" } : goal;
}

import { is, isChannelKey, isSum } from "../../algebra/messages.js";
import { normalise } from "../../algebra/protocol-theories.js";
import { placeOf } from "../../base/source.js";
import { listed } from "../../base/wording.js";
import type { Inference, Run } from "../../evidence/run.js";
import { readTermTable } from "../../evidence/term-table.js";
import { substitute } from "../../logic/substitution.js";
import { variablesOf } from "../../logic/subterms.js";
import { Term } from "../../logic/term.js";
import { AGENT, INTRUDER, isTime, type Protocol, showMessage, termsOf, TIMESTAMP } from "../../model/protocol.js";
import type { EventStory, RunStory } from "../../report/run.js";
import { payloadOf } from "./channels.js";
import { conclusionOf, type SessionState } from "./conclusion.js";

/**
 * Unless `verbose`, pairing, splitting, the workings of channels and what the intruder starts with go without saying.
 */
export function runStory(protocol: Protocol, goal: number, run: Run, verbose = false): RunStory {
  const terms = readTermTable(run.terms, protocol.signature);
  const show = (term: Term): string => showMessage(term, protocol);
  const sessions = run.sessions.map(({ role, values }): SessionState => {
    const chosen = values.map((row) => terms[row]);
    const valueOf = (term: Term): Term => normalise(substitute(term, chosen), protocol.theories);
    return { role: protocol.roles.find(({ name }) => name === role)!, valueOf, chosen, taken: 0 };
  });

  const events: EventStory[] = [];
  const sent: (Term | undefined)[] = [];
  let how: string[] = [];
  for (const step of run.steps) {
    if (typeof step !== "number") {
      if (verbose || !isRoutine(step, terms)) how.push(inferenceText(step, terms, show));
      continue;
    }
    const session = sessions[step];
    const { kind, action, message, peer } = session.role.steps[session.taken++];
    const { isAuthentic, isConfidential, from, to, span } = protocol.actions[action];
    const whole = session.valueOf(message);
    const name = peer && show(session.valueOf(peer));
    if (kind === "receive" && sent.includes(whole)) how = [`passes on message ${sent.indexOf(whole) + 1}`];
    sent.push(kind === "send" ? whole : undefined);
    events.push({
      kind,
      session: step,
      place: `session ${step + 1}, step ${action + 1}`,
      line: placeOf(span).line,
      time: run.times?.[sent.length - 1],
      peer: name && name !== INTRUDER ? `I(${(kind === "send" ? to : from).isPseudonymous ? `[${name}]` : name})` : "I",
      arrow: `${isAuthentic ? "*" : ""}->${isConfidential ? "*" : ""}`,
      message: show(payloadOf(protocol.actions[action], whole)),
      how: how.splice(0),
    });
    const flaws = typeFlaws(protocol, session);
    if (flaws.length > 0) events.push({ kind: "action", session: step, text: `takes ${listed(flaws)}`, how: [] });
  }

  const described = sessions.map(({ role, valueOf, chosen, taken }, i) => {
    const met = variablesOf(role.steps.slice(0, taken).flatMap(termsOf));
    const beliefs = role.variables.flatMap(({ name, origin }, index) => {
      const isOtherAgent = protocol.types.get(name) === AGENT && index !== role.self.variable;
      return isOtherAgent && (origin === "parameter" || met.includes(index)) ? `${name} = ${show(chosen[index])}` : [];
    });
    const name = show(valueOf(role.self));
    const believes = beliefs.length > 0 ? ` and believes ${listed(beliefs)}` : "";
    return {
      name,
      description: `session ${i + 1}: ${name} plays ${role.name}${believes}`,
      heading: [`${name} as ${role.name}`, `session ${i + 1}`, beliefs.join(", ")],
    };
  });
  const conclusion = conclusionOf(protocol, goal, run, sessions, terms);
  return { intruder: { name: "I", heading: "intruder" }, sessions: described, events, finale: how, conclusion };
}

/** The messages that the session's last step has taken for variables of another type. */
function typeFlaws(protocol: Protocol, { role, chosen, taken }: SessionState): string[] {
  const { types, isTyped } = protocol;
  if (isTyped) return [];
  const earlier = variablesOf(role.steps.slice(0, taken - 1).flatMap(termsOf));
  return variablesOf(termsOf(role.steps[taken - 1])).flatMap((index) => {
    const { name } = role.variables[index];
    const [type, value] = [types.get(name), chosen[index]];
    const isAtom = value.args.length === 0 && !isSum(value);
    const own = isTime(protocol, value) ? TIMESTAMP : types.get(value.symbol.name.split("#")[0]);
    const fits = isAtom && (own ?? type) === type;
    if (!type || earlier.includes(index) || (fits && !isAgent(protocol, value, type))) return [];
    return `${is(value, "pair") ? `(${showMessage(value, protocol)})` : showMessage(value, protocol)} for the ${type} ${name}`;
  });
}

/** The run's own agents have no declared type. */
function isAgent({ names }: Protocol, { symbol }: Term, type: string): boolean {
  return type !== AGENT && !/[#@]/.test(symbol.name) && !names.has(symbol.name);
}

function isRoutine({ rule, message, from }: Inference, terms: readonly Term[]): boolean {
  const { args } = terms[message];
  if (
    rule === "initial" ||
    rule === "split" ||
    isChannelKey(terms[message]) ||
    from.some((row) => isChannelKey(terms[row]))
  )
    return true;
  const isKeyLookUp = args.length === 1 && args[0].args.length === 0 && !args[0].symbol.name.includes("#");
  return rule === "build" && (is(terms[message], "pair") || isKeyLookUp);
}

function inferenceText(
  { rule, message, from }: Inference,
  terms: readonly Term[],
  show: (term: Term) => string,
): string {
  const field = (row: number): string => (is(terms[row], "pair") ? `(${show(terms[row])})` : show(terms[row]));
  const [result, parts] = [field(message), from.map(field)];
  switch (rule) {
    case "initial":
      return `has ${result} from the start`;
    case "build":
      return `builds ${result}`;
    case "split":
      return `takes ${result} from ${parts[0]}`;
    case "decrypt":
      return `opens ${parts[0]} with ${parts[1]}`;
    case "root":
      return `removes the exponent ${parts[1]} from ${parts[0]}`;
    case "cut":
      return `cuts ${parts[0]} down to ${result}`;
    case "unblind":
      return `unblinds ${parts[0]} with ${parts[1]}`;
    case "guess":
      return `guesses ${result}, and confirms the guess offline with ${parts[0]}`;
    case "xor":
      return parts.length > 0 ? `xors ${listed(parts)} to get ${result}` : "has 0";
  }
}

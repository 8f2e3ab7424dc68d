import type { Inference, Run } from "../evidence/run.js";
import { readTermTable } from "../evidence/term-table.js";
import { listed } from "../formats/wording.js";
import { substitute } from "../logic/substitution.js";
import { variablesOf } from "../logic/subterms.js";
import type { Term } from "../logic/term.js";
import { payloadOf } from "../protocol/channels.js";
import { is, isChannelKey, normalise, showMessage } from "../protocol/messages.js";
import { AGENT, INTRUDER, type Protocol } from "../protocol/protocol.js";
import { termsOf } from "../protocol/roles.js";

/** A replayed run in words, for a listing or a chart. */
export interface RunStory {
  readonly sessions: readonly SessionStory[];
  readonly events: readonly EventStory[];
  /** The position of the session that relies on the secret. */
  readonly victim: number;
  readonly secret: string;
  /** How the intruder gets the secret after the last event. */
  readonly finale: readonly string[];
}

export interface SessionStory {
  readonly agent: string;
  readonly role: string;
  /** Whom it takes the other agents to be, as `B = i`. */
  readonly beliefs: readonly string[];
}

/** A session sends a message, which the intruder takes, or receives one that the intruder delivers. */
export interface EventStory {
  readonly kind: "send" | "receive";
  readonly session: number;
  /** The message's number in the protocol, from one. */
  readonly number: number;
  /** The other end: `I(b)` where the intruder poses as `b`, and otherwise `I`. */
  readonly peer: string;
  readonly arrow: string;
  readonly message: string;
  /** How the intruder came by a message that it delivers. */
  readonly how: readonly string[];
}

/**
 * Unless `verbose`, pairing, splitting, the workings of channels and what the intruder starts with go without saying.
 */
export function runStory(protocol: Protocol, goal: number, run: Run, verbose = false): RunStory {
  const terms = readTermTable(run.terms, protocol.signature);
  const show = (term: Term): string => showMessage(term, protocol);
  const sessions = run.sessions.map(({ role, values }) => {
    const chosen = values.map((row) => terms[row]);
    const valueOf = (term: Term): Term => normalise(substitute(term, chosen), protocol.theories.includes("ecb"));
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
    const { isAuthentic, isConfidential, from, to } = protocol.actions[action];
    const whole = session.valueOf(message);
    const name = peer && show(session.valueOf(peer));
    if (kind === "receive" && sent.includes(whole)) how = [`passes on message ${sent.indexOf(whole) + 1}`];
    sent.push(kind === "send" ? whole : undefined);
    events.push({
      kind,
      session: step,
      number: action + 1,
      peer: name && name !== INTRUDER ? `I(${(kind === "send" ? to : from).isPseudonymous ? `[${name}]` : name})` : "I",
      arrow: `${isAuthentic ? "*" : ""}->${isConfidential ? "*" : ""}`,
      message: show(payloadOf(protocol.actions[action], whole)),
      how: how.splice(0),
    });
  }

  const described = sessions.map(({ role, valueOf, chosen, taken }) => {
    const met = variablesOf(role.steps.slice(0, taken).flatMap(termsOf));
    const beliefs = role.variables.flatMap(({ name, origin }, index) => {
      const isOtherAgent = protocol.types.get(name) === AGENT && index !== role.self.variable;
      return isOtherAgent && (origin === "parameter" || met.includes(index)) ? `${name} = ${show(chosen[index])}` : [];
    });
    return { agent: show(valueOf(role.self)), role: role.name, beliefs };
  });
  const { role, valueOf } = sessions[run.victim];
  const secret = show(valueOf(role.claims.find((claim) => claim.goal === goal)!.secret));
  return { sessions: described, events, victim: run.victim, secret, finale: how };
}

/** The usual listing. Each line ends with its session and the number of its message in the protocol. */
export function runLines(
  { sessions, events, victim, secret, finale }: RunStory,
  emphasise = (text: string): string => text,
): string[] {
  const width = String(events.length).length;
  const aside = (text: string): string => `${" ".repeat(width + 4)}I ${text}`;
  const listing = events.flatMap(({ kind, session, number, peer, arrow, message, how }, i) => {
    const ends = kind === "send" ? [sessions[session].agent, peer] : [peer, sessions[session].agent];
    const line = `${String(i + 1).padStart(width)}. ${emphasise(`${ends.join(` ${arrow} `)}: ${message}`)}`;
    return [`${line}   [session ${session + 1}, step ${number}]`, ...how.map(aside)];
  });
  return [
    ...sessions.map(
      ({ agent, role, beliefs }, i) =>
        `session ${i + 1}: ${agent} plays ${role}${beliefs.length > 0 ? ` and believes ${listed(beliefs)}` : ""}`,
    ),
    ...listing,
    ...finale.map((text) => `I ${text}`),
    `I knows ${emphasise(secret)}, which ${sessions[victim].agent} holds secret in session ${victim + 1}`,
  ];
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
    case "xor":
      return parts.length > 0 ? `xors ${listed(parts)} to get ${result}` : "has 0";
  }
}

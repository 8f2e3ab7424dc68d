/* The sentence that ends a run: how it breaks the goal. */
import { is, plaintextsOf } from "../../algebra/messages.js";
import { listed } from "../../base/wording.js";
import type { Run } from "../../evidence/run.js";
import type { Term } from "../../logic/term.js";
import {
  firstUse,
  type Freshness,
  type KeyGoal,
  type Protocol,
  type Role,
  showMessage,
  type Signal,
} from "../../model/protocol.js";

/** A session of a run that is being told. */
export interface SessionState {
  readonly role: Role;
  /** The values of the role's variables. */
  readonly chosen: readonly Term[];
  readonly valueOf: (term: Term) => Term;
  taken: number;
}

export function conclusionOf(
  protocol: Protocol,
  goal: number,
  run: Run,
  sessions: readonly SessionState[],
  terms: readonly Term[],
): string {
  const { role, valueOf } = sessions[run.victim];
  const show = (term: Term): string => showMessage(term, protocol);
  const victim = `session ${run.victim + 1}`;
  if (!run.breaks) {
    const { secret } = role.claims.find((claim) => claim.goal === goal)!;
    return `I knows ${show(valueOf(secret))}, which ${show(valueOf(role.self))} holds secret in ${victim}`;
  }

  const field = (term: Term): string => (is(term, "pair") ? `(${show(term)})` : show(term));
  const { freshness, keys } = protocol.goals[goal];
  if (freshness) return staleness(freshness, run, sessions, field);
  if (keys)
    return cycle(
      keys,
      run.keys!.map((row) => terms[row]),
      sessions,
      field,
    );
  const words = (session: SessionState, signal: Signal): string[] => signal.terms.map(session.valueOf).map(field);
  const [sender, receiver, message] = words(
    sessions[run.victim],
    role.commits.find((signal) => signal.goal === goal)!,
  );
  const bySender = sessions
    .flatMap((session) =>
      session.role.running
        .filter((signal) => signal.goal === goal && signal.steps <= session.taken)
        .map((signal) => words(session, signal)),
    )
    .filter(([agent]) => agent === sender);
  const withReceiver = bySender.filter(([, peer]) => peer === receiver);
  const agreeing = withReceiver.filter(([, , value]) => value === message).length;
  if (run.breaks === "uniqueness") {
    const cause = ["never ran with it", "sent it only once", "sent the same more than once"][Math.min(agreeing, 2)];
    return `${receiver} accepts ${message} from ${sender} twice, in session ${run.earlier! + 1} and ${victim}; ${sender} ${cause}`;
  }
  const belief = `${receiver} finishes ${victim} believing that it spoke with ${sender} and agreed on ${message}`;
  if (withReceiver.length > 0) return `${belief}, but ${sender} ran with ${receiver} only on ${withReceiver[0][2]}`;
  const instead = bySender.length > 0 ? `, only with ${bySender[0][1]}` : "";
  return `${belief}, but ${sender} never ran with ${receiver} as ${show(protocol.goals[goal].agreement!.sender.agent)}${instead}`;
}

function staleness(
  { name, limit }: Freshness,
  run: Run,
  sessions: readonly SessionState[],
  show: (term: Term) => string,
): string {
  const { role, chosen, valueOf, taken } = sessions[run.victim];
  const value = chosen[role.variables.findIndex((variable) => variable.name === name)];
  const turns = run.steps.filter((step) => typeof step === "number");
  const timeOf = (session: number, step: number): string =>
    run.times!.filter((_, turn) => turns[turn] === session)[step];
  const [made] = sessions.flatMap((maker, position) =>
    maker.role.variables.flatMap(({ origin }, index) =>
      origin === "fresh" && maker.chosen[index] === value ? (timeOf(position, firstUse(maker.role, index)) ?? []) : [],
    ),
  );
  const origin = made ? `was made at time ${made}, more than ${limit} earlier` : "no honest agent has made";
  return `${show(valueOf(role.self))} finishes session ${run.victim + 1} at time ${timeOf(run.victim, taken - 1)} with ${name} = ${show(value)}, which ${origin}`;
}

function cycle(
  goal: KeyGoal,
  keys: readonly Term[],
  sessions: readonly SessionState[],
  show: (term: Term) => string,
): string {
  const names = keys.map(show);
  const lacking = `I cannot derive ${listed(names, "or")}`;
  const encrypts = (others: readonly string[]): string =>
    `${names[0]} encrypts ${others.map((other) => (names.length === 1 ? "itself" : other)).join(", which encrypts ")}`;
  if (goal.kind === "order") return `${encrypts(names.slice(-1))}, against the order, and ${lacking}`;
  if (goal.kind === "strict cycles") return `${encrypts([...names.slice(1), names[0]])}, and ${lacking}`;

  const sent = sessions.flatMap(({ role, valueOf, taken }) =>
    role.steps.slice(0, taken).flatMap(({ kind, message }) => (kind === "send" ? valueOf(message) : [])),
  );
  /** For each place of the key, those of the keys that it lies under. */
  const covers = (key: Term, message: Term): Term[][] => {
    if (message === key) return [[]];
    const inner = plaintextsOf(message).flatMap((part) => covers(key, part));
    return is(message, "enc") && keys.includes(message.args[1])
      ? inner.map((under) => [message.args[1], ...under])
      : inner;
  };
  const places = keys.map((key, i) => {
    const [under = []] = sent
      .flatMap((message) => covers(key, message))
      .sort((left, right) => right.length - left.length);
    return `${names[i]} is sent under ${listed([...new Set(under)].map((other) => (other === key ? "itself" : show(other)))) || "no hidden key"}`;
  });
  return `no hidden key can come first: ${listed(places)}, and ${lacking}`;
}

/* The sentence that ends a run: how it breaks the goal. */
import { is } from "../../algebra/messages.js";
import type { Run } from "../../evidence/run.js";
import type { Term } from "../../logic/term.js";
import { type Protocol, type Role, showMessage, type Signal } from "../../model/protocol.js";

/** A session of a run that is being told. */
export interface SessionState {
  readonly role: Role;
  /** The values of the role's variables. */
  readonly chosen: readonly Term[];
  readonly valueOf: (term: Term) => Term;
  taken: number;
}

export function conclusionOf(protocol: Protocol, goal: number, run: Run, sessions: readonly SessionState[]): string {
  const { role, valueOf } = sessions[run.victim];
  const show = (term: Term): string => showMessage(term, protocol);
  const victim = `session ${run.victim + 1}`;
  if (!run.breaks) {
    const { secret } = role.claims.find((claim) => claim.goal === goal)!;
    return `I knows ${show(valueOf(secret))}, which ${show(valueOf(role.self))} holds secret in ${victim}`;
  }

  const field = (term: Term): string => (is(term, "pair") ? `(${show(term)})` : show(term));
  const words = (session: SessionState, { terms }: Signal): string[] => terms.map(session.valueOf).map(field);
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

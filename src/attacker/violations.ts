/* What a constraint system must hold to break a property. The first session is the victim. */
import type { TermPair } from "../algebra/xor-unification.js";
import type { Term } from "../logic/term.js";
import type { Property, Role, Signal } from "../model/protocol.js";
import { type Constraints, EMPTY, type Session, type System } from "./constraints.js";

/** The systems to start from, with a victim in this role. To break uniqueness a second session accepts the same. */
export function* victims(constraints: Constraints, role: Role, { goal, kind }: Property): Generator<System> {
  const claim = role.claims.find((candidate) => candidate.goal === goal);
  const commit = role.commits.find((candidate) => candidate.goal === goal);
  for (const started of (kind === "secrecy" ? claim : commit) ? constraints.start(EMPTY, role) : []) {
    const own = (term: Term): Term => constraints.instance(term, started.sessions[0]);
    if (kind === "secrecy") {
      const peers = claim!.peers.map((peer): TermPair => [own(peer), constraints.intruder]);
      for (const honest of constraints.distinguish(started, peers))
        yield* constraints.advance(constraints.require(honest, [own(claim!.secret)])[0], 0, claim!.steps);
      continue;
    }
    const [sender, receiver] = commit!.terms.map(own);
    const others = [constraints.intruder, receiver].map((other): TermPair => [sender, other]);
    for (const honest of constraints.distinguish(started, others)) {
      for (const finished of constraints.advance(honest, 0, commit!.steps))
        yield* kind === "agreement" ? [finished] : replays(constraints, finished, commit!);
    }
  }
}

function* replays(constraints: Constraints, system: System, commit: Signal): Generator<System> {
  for (const started of constraints.start(system, system.sessions[0].role)) {
    const [first, second] = started.sessions.map((session) => valuesOf(constraints, session, commit));
    const pairs = first.map((term, i): TermPair => [term, second[i]]);
    for (const same of constraints.unify(started, pairs)) yield* constraints.advance(same, 1, commit.steps);
  }
}

/** The values that the victim commits to, and those of each session that is running for the goal. */
export function signalsIn(
  constraints: Constraints,
  { sessions }: System,
  goal: number,
): { commit: Term[]; running: Term[][] } {
  const commit = sessions[0].role.commits.find((signal) => signal.goal === goal)!;
  const running = sessions.flatMap((session) =>
    session.role.running
      .filter((signal) => signal.goal === goal && signal.steps <= session.inputs.length)
      .map((signal) => valuesOf(constraints, session, signal)),
  );
  return { commit: valuesOf(constraints, sessions[0], commit), running };
}

/** Whether a session agrees with the victim. No further rule can undo that. */
export function isAgreed(constraints: Constraints, system: System, goal: number): boolean {
  const { commit, running } = signalsIn(constraints, system, goal);
  return running.some((terms) => terms.every((term, i) => term === commit[i]));
}

function valuesOf(constraints: Constraints, session: Session, { terms }: Signal): Term[] {
  return terms.map((term) => constraints.instance(term, session));
}

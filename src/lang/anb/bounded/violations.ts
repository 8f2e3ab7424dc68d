/* What a run must satisfy to break a property of a protocol. */
import {
  atLeast,
  both,
  differing,
  type Effect,
  oneOf,
  type Step,
  type Watcher,
} from "../../../attacker/solver/program.js";
import type { TermPair } from "../../../attacker/symbolic/bindings.js";
import { listAt } from "../../../base/lists.js";
import type { Term } from "../../../logic/term.js";
import { AGENT, firstUse, type Freshness, type Property, type Signal } from "../../../model/protocol.js";
import type { Session, Sessions } from "./sessions.js";

/** One way to break the property. The first of the `victims` relies on it, and a second has accepted the same. */
export interface Violation {
  readonly effect: Effect;
  readonly victims: readonly Session[];
}

/** By symmetry, the victim is the first session of its role. */
export function violationsOf(sessions: Sessions, { goal, kind }: Property): Violation[] {
  return sessions.all
    .filter(({ steps }) => !steps[0].twin)
    .flatMap((victim): Violation | [] => {
      const { role, steps, instance } = victim;
      const { freshness } = sessions.protocol.goals[goal];
      if (kind === "freshness")
        return role.name === freshness!.role
          ? { effect: staleness(sessions, victim, freshness!), victims: [victim] }
          : [];
      if (kind === "secrecy") {
        const claim = role.claims.find((it) => it.goal === goal);
        if (!claim) return [];
        const equal = claim.peers.map((peer) => sessions.isHonest(instance(peer)));
        return { effect: { take: [steps[claim.steps]], equal, needs: [instance(claim.secret)] }, victims: [victim] };
      }
      const commit = role.commits.find((it) => it.goal === goal);
      if (!commit) return [];
      const [sender, receiver] = commit.terms.map(instance);
      const finished: Effect = {
        take: [steps[commit.steps]],
        equal: [sessions.isHonest(sender)],
        differ: [differing([sender], [receiver])],
      };
      if (kind === "agreement")
        return { effect: { ...finished, watchers: [disagreement(sessions, victim, commit)] }, victims: [victim] };
      const second = sessions.all.find((other) => other.steps[0].twin === steps[0]);
      if (!second) return [];
      const equal = commit.terms.map((term): TermPair => [instance(term), second.instance(term)]);
      return { effect: both(finished, { take: [second.steps[commit.steps]], equal }), victims: [victim, second] };
    });
}

/** No session runs with the values that the victim accepts. */
function disagreement({ all }: Sessions, victim: Session, commit: Signal): Watcher {
  const accepted = commit.terms.map(victim.instance);
  const cases = new Map<Step, Effect[]>();
  for (const { role, steps, instance } of all) {
    for (const signal of role.running.filter(({ goal }) => goal === commit.goal))
      listAt(cases, steps[signal.steps]).push({ differ: [differing(accepted, signal.terms.map(instance))] });
  }
  return (step) => (cases.get(step) ?? []).map((effect) => oneOf([effect]));
}

/** The victim ends with a value that differs from each that is made, or that was made too long ago. */
function staleness(sessions: Sessions, victim: Session, { name, limit }: Freshness): Effect {
  const { variables } = victim.role;
  const last = victim.steps.at(-1)!;
  const held = victim.values[variables.findIndex((it) => it.name === name)];
  const made = new Map<Step, Term[]>();
  for (const { role, steps, values } of sessions.all) {
    for (const [index, { origin }] of role.variables.entries())
      if (origin === "fresh") listAt(made, steps[firstUse(role, index) + 1]).push(values[index]);
  }
  const watcher: Watcher = (step) =>
    (made.get(step) ?? []).map((value) =>
      oneOf([
        { equal: [[held, value]], inequalities: [atLeast(last.time!, step.time!, limit, true)] },
        { differ: [differing([held], [value])] },
      ]),
    );
  const equal = victim.values.flatMap((value, index) =>
    variables[index].type === AGENT ? [sessions.isHonest(value)] : [],
  );
  return { take: [last], equal, watchers: [watcher] };
}

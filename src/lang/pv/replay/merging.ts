/* Proofs start a new session for each output that they use. Here one copy of a replication does the work of two. */
import { listAt } from "../../../base/lists.js";
import type { Term } from "../../../logic/term.js";
import type { Layout } from "./layout.js";
import { type Outline, placeOfVisit, reconciled, Unifier } from "./outline.js";

interface Copy {
  readonly key: string;
  readonly sessions: readonly Term[];
  /** By point, what it takes outside any further replication. */
  readonly values: Map<number, readonly Term[]>;
}

const MAX_MERGES = 100;

/** Merges each two copies that can agree on their inputs, if `accepts` allows the result. */
export function merged(start: Outline, layout: Layout, accepts: (outline: Outline) => boolean): Outline {
  let best = reconciled(start);
  const tried = new Set<string>();
  for (let merges = 0; merges < MAX_MERGES;) {
    const before = best;
    for (const [one, other] of pairsOfCopies(best.outline, layout)) {
      const pair = `${one.key} ${other.key}`;
      const unifier = tried.has(pair) ? undefined : agreement(one, other);
      tried.add(pair);
      if (!unifier || merges++ >= MAX_MERGES) continue;
      const next = reconciled(unifier.instance(best.outline));
      if (next.conflicts > best.conflicts || !accepts(next.outline)) continue;
      best = next;
      break;
    }
    if (best === before) break;
  }
  return best.outline;
}

function agreement(one: Copy, other: Copy): Unifier | undefined {
  const unifier = new Unifier();
  const agrees = ([point, values]: [number, readonly Term[]]): boolean =>
    unifier.unify(values, other.values.get(point) ?? values);
  return unifier.unify(one.sessions, other.sessions) && [...one.values].every(agrees) ? unifier : undefined;
}

/** Of one replication, the later copy first. */
function* pairsOfCopies({ visits }: Outline, layout: Layout): Generator<[Copy, Copy]> {
  const copies = new Map<string, Copy>();
  const byReplication = new Map<number, Copy[]>();
  for (const { point, sessions, values } of visits) {
    layout.points.get(point)!.replications.forEach(({ id }, depth) => {
      const own = sessions.slice(0, depth + 1);
      const key = placeOfVisit({ point: id, sessions: own });
      if (!copies.has(key)) {
        copies.set(key, { key, sessions: own, values: new Map() });
        listAt(byReplication, id).push(copies.get(key)!);
      }
      if (values && own.length === sessions.length) copies.get(key)!.values.set(point, values);
    });
  }
  for (const all of byReplication.values())
    for (const [i, copy] of all.entries()) for (const earlier of all.slice(0, i)) yield [copy, earlier];
}

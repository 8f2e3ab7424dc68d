/*
 * From proofs on the clauses to a checked run of the process. Both functions must be called within the budget's guard.
 */
import type { Derivation } from "../../../evidence/derivation.js";
import type { Problem } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import { premisesFirst } from "../../../search/horn/ground.js";
import type { Proof } from "../../../search/horn/solution.js";
import type { Translation } from "../translate/translation.js";
import { layoutOf } from "./layout.js";
import { merged } from "./merging.js";
import { withNumbers } from "./naturals.js";
import { type Outline, reconciled } from "./outline.js";
import { generalised, outlineOf, proofsOf } from "./proofs.js";
import type { NameOrigin, Replay, Schedule } from "./schedule.js";
import { runOfSchedule } from "./search.js";

export { runOfSchedule };

/** A shorter run is only a courtesy, so little is spent on it. */
const MAX_SHORTENINGS = 24;
const LITTLE_PATIENCE = 2;

/** Whether they take a private message or an entry for granted. Such proofs seldom lead to a run. */
export function areUnfinished({ vocabulary }: Translation, proofs: readonly Proof[]): boolean {
  const stateful = [...vocabulary.mess, ...vocabulary.table];
  return premisesFirst(proofs).some(({ atom, step }) => !step && stateful.includes(atom.symbol));
}

/** The proofs may share variables. `query` is a position among the model's queries. */
export function replayProofs(translation: Translation, query: number, proofs: readonly Proof[]): Replay {
  const { model } = translation;
  const layout = layoutOf(model);
  const isUnfinished = areUnfinished(translation, proofs);
  const follow = (outline: Outline, isBrief = isUnfinished): Replay =>
    runOfSchedule(model, query, scheduleOf(translation, outline), isBrief ? LITTLE_PATIENCE : undefined);
  const followAndShorten = (outline: Outline): Replay => {
    let [best, tries] = [follow(outline), 0];
    const stillReplays = (shorter: Outline): boolean => {
      const next = ++tries <= MAX_SHORTENINGS ? follow(shorter, true) : undefined;
      if (next?.ok) best = next;
      return best === next;
    };
    if (best.ok) merged(outline, layout, stillReplays);
    return best;
  };

  const given = outlineOf(translation, proofs);
  const full = reconciled(given).outline;
  const fewest = merged(full, layout, () => true);
  const shortest = follow(fewest);
  const first = shortest.ok || fewest === full ? shortest : followAndShorten(full);
  if (first.ok || isUnfinished) return first;
  // A search may have used one session, or one output, where the run needs two.
  let size = sizeOf(given);
  for (const keepsAtoms of [true, false]) {
    const trees = generalised(translation, proofs, keepsAtoms);
    const wider = trees && outlineOf(translation, trees);
    if (!wider || sizeOf(wider) <= size) continue;
    size = sizeOf(wider);
    const next = followAndShorten(reconciled(wider).outline);
    if (next.ok) return next;
  }
  return first;
}

/** `problem` is the translation's plain clauses. */
export function replayDerivation(
  translation: Translation,
  query: number,
  problem: Problem,
  problemQuery: number,
  derivation: Derivation,
): Replay {
  return replayProofs(translation, query, proofsOf(translation, problem, problemQuery, derivation));
}

/** A more general outline has more distinct visits or more variables. */
function sizeOf({ visits }: Outline): number {
  const terms = subterms(visits.flatMap(({ sessions, values = [] }) => [...sessions, ...values]));
  return visits.length + [...terms].filter(({ variable }) => variable >= 0).length;
}

function scheduleOf({ problem, vocabulary }: Translation, outline: Outline): Schedule {
  const originOf: Schedule["originOf"] = ({ symbol, args }): NameOrigin | undefined => {
    const restriction = vocabulary.names.get(symbol);
    return restriction && { binder: restriction.binder.id, sessions: args };
  };
  return { ...withNumbers(outline, problem.naturals), originOf };
}

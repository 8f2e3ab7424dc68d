/* From proofs on the clauses to a checked run of the process. Both functions must be called within the budget's guard. */
import type { Derivation } from "../../../evidence/derivation.js";
import type { Problem } from "../../../logic/problem.js";
import type { Proof } from "../../../search/horn/solution.js";
import type { Translation } from "../translate/translation.js";
import { layoutOf } from "./layout.js";
import { withNumbers } from "./naturals.js";
import { merged, type Outline, reconciled } from "./outline.js";
import { generalised, outlineOf, proofsOf } from "./proofs.js";
import type { NameOrigin, Replay, Schedule } from "./schedule.js";
import { runOfSchedule } from "./search.js";

export { runOfSchedule };

/** A shorter run is only a courtesy, so little is spent on it. */
const MAX_SHORTENINGS = 24;
const MAX_ATTEMPTS_TO_SHORTEN = 4;

/** The proofs may share variables. `query` is a position among the model's queries. */
export function replayProofs(translation: Translation, query: number, proofs: readonly Proof[]): Replay {
  const first = replayOutline(translation, query, outlineOf(translation, proofs));
  if (first.ok) return first;
  // A search may have used one session, or one output, where the run needs two.
  for (const keepsAtoms of [true, false]) {
    const trees = generalised(translation, proofs, keepsAtoms);
    const next = trees && replayOutline(translation, query, outlineOf(translation, trees));
    if (next?.ok) return next;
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

/** With as few sessions as it can. */
function replayOutline(translation: Translation, query: number, outline: Outline): Replay {
  const { model } = translation;
  const follow = (each: Outline, attempts?: number): Replay =>
    runOfSchedule(model, query, scheduleOf(translation, each), attempts);
  const replicationsAbove = (point: number): readonly { id: number }[] =>
    layoutOf(model).points.get(point)!.replications;
  const full = reconciled(outline).outline;
  const fewest = merged(full, replicationsAbove, () => true);
  let best = follow(fewest.visits.length < full.visits.length ? fewest : full);
  if (best.ok || fewest.visits.length === full.visits.length) return best;
  best = follow(full);
  let tries = 0;
  const stillReplays = (each: Outline): boolean => {
    const next = ++tries <= MAX_SHORTENINGS && follow(each, MAX_ATTEMPTS_TO_SHORTEN);
    if (next && next.ok) best = next;
    return next && next.ok;
  };
  if (best.ok) merged(full, replicationsAbove, stillReplays);
  return best;
}

function scheduleOf({ problem, vocabulary }: Translation, outline: Outline): Schedule {
  const originOf: Schedule["originOf"] = ({ symbol, args }): NameOrigin | undefined => {
    const restriction = vocabulary.names.get(symbol);
    return restriction && { binder: restriction.binder.id, sessions: args };
  };
  return { ...withNumbers(outline, problem.naturals), originOf };
}

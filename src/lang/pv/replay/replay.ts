/* From proofs on the clauses to a checked run of the process. Both functions must be called within the budget's guard. */
import type { Derivation } from "../../../evidence/derivation.js";
import type { Problem } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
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
const PATIENCE_TO_SHORTEN = 2;

/** The proofs may share variables. `query` is a position among the model's queries. */
export function replayProofs(translation: Translation, query: number, proofs: readonly Proof[]): Replay {
  let outline = outlineOf(translation, proofs);
  const first = replayOutline(translation, query, outline);
  if (first.ok) return first;
  // A search may have used one session, or one output, where the run needs two.
  for (const keepsAtoms of [true, false]) {
    const trees = generalised(translation, proofs, keepsAtoms);
    const wider = trees && outlineOf(translation, trees);
    if (!wider || sizeOf(wider) <= sizeOf(outline)) continue;
    outline = wider;
    const next = replayOutline(translation, query, outline);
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

/** With as few sessions as it can. */
function replayOutline(translation: Translation, query: number, outline: Outline): Replay {
  const { model } = translation;
  const follow = (each: Outline, patience?: number): Replay =>
    runOfSchedule(model, query, scheduleOf(translation, each), patience);
  const layout = layoutOf(model);
  const full = reconciled(outline).outline;
  const fewest = merged(full, layout, () => true);
  let best = follow(fewest.visits.length < full.visits.length ? fewest : full);
  if (best.ok || fewest.visits.length === full.visits.length) return best;
  best = follow(full);
  let tries = 0;
  const stillReplays = (each: Outline): boolean => {
    const next = ++tries <= MAX_SHORTENINGS && follow(each, PATIENCE_TO_SHORTEN);
    if (next && next.ok) best = next;
    return next && next.ok;
  };
  if (best.ok) merged(full, layout, stillReplays);
  return best;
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

/*
 * Finds loops that go through several clauses, such as `I({X}k) -> I({f(X)}l)` with `I({X}l) -> I({X}k)`. No one clause
 * shows such a loop. It shows in the history of a deep fact, where the same input makes the fact deeper again and again.
 */
import { type Clause, type ClauseOrigin, sourceOf } from "./clause.js";
import type { Terms } from "./terms.js";

export type Inference = Extract<ClauseOrigin, { kind: "resolvent" }>;

/** A protocol seldom sends a message through one step this often unless it can do so for ever. */
const TURNS = 4;
const MAX_HISTORY = 5000;

/**
 * The latest inference in which an input that recurs in the solved clause's history was fed its own result. Nothing if
 * the loop goes through a hypothesis that is avoided already: cutting it once is enough.
 */
export function recurringInference(
  terms: Terms,
  solved: Clause,
  isAvoided: (atom: number) => boolean,
): Inference | undefined {
  const inputs = new Map<ClauseOrigin, { readonly latest: Inference; depth: number; turns: number }>();
  let clause = solved;
  for (let step = 0; step < MAX_HISTORY; step++) {
    // Back to the input that the clause began as, noting which of its partners was the deepest.
    let feeding: Inference | undefined;
    let source = sourceOf(clause.origin);
    for (; source.kind === "resolvent"; source = sourceOf(source.selecting.origin))
      if (!feeding || terms.depth(source.solved.conclusion) > terms.depth(feeding.solved.conclusion)) feeding = source;
    if (!feeding || isAvoided(feeding.selected)) return undefined;
    const depth = terms.depth(clause.conclusion);
    const input = inputs.get(source);
    if (!input) inputs.set(source, { latest: feeding, depth, turns: 1 });
    else if (depth < input.depth) {
      input.depth = depth;
      input.turns++;
      if (input.turns === TURNS) return input.latest;
    }
    clause = feeding.solved;
  }
  return undefined;
}

/*
 *   H -> A      B, H' -> C
 *   ----------------------     σ unifies A and B; the left clause is solved, and B is selected
 *       (H, H' -> C)σ
 */
import { type Clause, type Draft, NONE } from "./clause.js";
import type { Unifier } from "./unifier.js";

/** The unifier is left holding σ and the numbers of the new variables. The solved clause is its second. */
export function resolve(unifier: Unifier, solved: Clause, selecting: Clause, selected: number): Draft | undefined {
  unifier.reset(Math.max(solved.variableCount, selecting.variableCount));
  if (!unifier.unify(solved.conclusion | 1, selected)) return undefined;
  unifier.startInstances(true);
  const conclusion = unifier.instance(selecting.conclusion);
  const hypotheses: number[] = [];
  addInstances(unifier, selecting.hypotheses, 0, selected, hypotheses);
  addInstances(unifier, solved.hypotheses, 1, 0, hypotheses);
  const constraints = selecting.constraints.length + solved.constraints.length > 0 ? [] : undefined;
  if (constraints !== undefined) {
    addInstances(unifier, selecting.constraints, 0, 0, constraints);
    addInstances(unifier, solved.constraints, 1, 0, constraints);
  }
  const origin = { kind: "resolvent", solved, selecting, selected } as const;
  return { conclusion, hypotheses, constraints: constraints ?? NONE, variableCount: unifier.variableCount, origin };
}

function addInstances(unifier: Unifier, atoms: readonly number[], side: number, but: number, into: number[]): void {
  for (let i = 0; i < atoms.length; i++) if (atoms[i] !== but) into.push(unifier.instance(atoms[i] | side));
}

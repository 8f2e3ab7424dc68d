import { atomsOf, type Clause } from "../../../logic/problem.js";
import type { Term } from "../../../logic/term.js";
import type { Derived } from "../../saturation/derived.js";
import { type AtomOrdering, variableDepthMargin } from "./ordering.js";

/** An atom of a clause on which inferences are allowed. */
export interface Literal {
  readonly clause: Derived;
  readonly atom: Term;
  readonly isConclusion: boolean;
  /** A selected hypothesis is exempt from the ordering. */
  readonly selected: boolean;
}

/**
 * The largest hypothesis that has every variable of the clause at that variable's greatest depth. Resolving on it
 * cannot deepen any variable, so selecting it keeps termination, and it leaves the clause one literal to work on.
 */
export function deepestHypothesis(clause: Clause, candidates = clause.hypotheses): Term | undefined {
  const atoms = atomsOf(clause);
  let best: Term | undefined;
  for (const hypothesis of candidates) {
    if (best && best.size >= hypothesis.size) continue;
    if (atoms.every((atom) => atom === hypothesis || variableDepthMargin(hypothesis, atom) >= 0)) best = hypothesis;
  }
  return best;
}

/** The selected hypothesis if there is one, or else the maximal atoms. */
export function eligibleLiterals(clause: Derived, selected: Term | undefined, greater: AtomOrdering): Literal[] {
  if (selected) return [{ clause, atom: selected, isConclusion: false, selected: true }];
  const atoms = atomsOf(clause);
  const literals: Literal[] = [];
  for (let i = 0; i < atoms.length; i++) {
    const atom = atoms[i];
    if (atoms.some((other) => other !== atom && greater(other, atom))) continue;
    literals.push({ clause, atom, isConclusion: i >= clause.hypotheses.length, selected: false });
  }
  return literals;
}

import { unifiers } from "../../../algebra/xor-unification.js";
import { substitute, type Substitution, variablesFrom } from "../../../logic/substitution.js";
import { type Term, variable } from "../../../logic/term.js";
import { premise, type Premise } from "../../saturation/derived.js";
import type { Literal } from "./eligible.js";
import type { AtomOrdering } from "./ordering.js";

/** One premise of an inference under the unifier: the literal worked on, and the rest of its clause. */
export class Side {
  readonly atom: Term;
  readonly hypotheses: Term[] = [];
  readonly conclusions: Term[] = [];
  readonly premise: Premise;

  constructor(
    private readonly literal: Literal,
    values: Substitution,
  ) {
    const { clause, atom, isConclusion } = literal;
    this.atom = substitute(atom, values);
    for (const other of clause.hypotheses)
      if (isConclusion || other !== atom) this.hypotheses.push(substitute(other, values));
    for (const other of clause.conclusions)
      if (!isConclusion || other !== atom) this.conclusions.push(substitute(other, values));
    this.premise = premise(clause, values);
  }

  /** The ordering is tested again after unification, which the termination proofs rely on. */
  isEligible(greater: AtomOrdering): boolean {
    const exceeds = (other: Term): boolean => greater(other, this.atom);
    return this.literal.selected || !(this.hypotheses.some(exceeds) || this.conclusions.some(exceeds));
  }
}

/** Renames two clauses apart, unifies a term of each, and returns both sides under each unifier. */
export function overlaps(first: Literal, firstTerm: Term, second: Literal, secondTerm: Term): [Side, Side][] {
  const offset = first.clause.variableCount;
  const { variableCount } = second.clause;
  const renamed = offset === 0 ? secondTerm : substitute(secondTerm, variablesFrom(offset, variableCount));
  return unifiers(first.atom.symbol.signature, firstTerm, renamed, offset + variableCount).map((unifier) => {
    const secondValues: Term[] = [];
    for (let i = offset; i < offset + variableCount; i++) secondValues.push(unifier[i] ?? variable(i));
    return [new Side(first, unifier), new Side(second, secondValues)];
  });
}

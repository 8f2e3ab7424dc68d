import type { Substitution } from "../../logic/substitution.js";
import type { Sym, Term } from "../../logic/term.js";
import type { TermPair } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";

/**
 * One equational theory over some symbols of a signature. Theories are combined in an `Algebra`, which hands each of
 * them only terms in normal form.
 */
export interface EquationalTheory {
  /** Equations that hold in it, and from which all that hold follow. */
  readonly laws: readonly TermPair[];
  /** What a proof of secrecy assumes by it, as a clause of a sentence. */
  readonly assumption: string;
  /** Set if its symbols behave as free ones once their arguments have been put in normal form. */
  readonly keepsHeads?: boolean;

  interprets(symbol: Sym): boolean;
  /** For a symbol that it interprets. */
  normalForm(symbol: Sym, args: readonly Term[]): Term;
  /** Splits an equation into cases. Nothing leaves it to the other theories. */
  solve(left: Term, right: Term, context: SolvingContext): Split | undefined;
  /** Equations `part = value`, for parts of the term, each of which says just the same as `term = target`. */
  inversions?(term: Term, target: Term): Iterable<TermPair>;
  /** Whether values or cancelling may leave of the term one with a head of the other theory's. No, if absent. */
  mayCollapse?(term: Term, into: EquationalTheory, algebra: Algebra): boolean;
  /** The terms that one of its endomorphisms maps to this one. */
  divisors?(term: Term): readonly Term[];
}

export interface SolvingContext {
  readonly algebra: Algebra;
  /** The other equations that are still to be solved. */
  readonly others: readonly TermPair[];
  fresh(): Term;
}

/** What stands in for an equation. Each solution of a case solves the equation. */
export interface Split {
  readonly cases: Iterable<Case>;
  /** Set if the equation may have solutions that lie in no case. */
  readonly isPartial?: boolean;
  /** Set if such splits may follow each other without end, so that only a few are made. */
  readonly mayRepeat?: boolean;
}

export interface Case {
  /** They are solved in this order, before any others. */
  readonly equations: readonly TermPair[];
  /** Applied once, to these equations and all others. A variable may occur in its own value. */
  readonly values?: Substitution;
}

export const NO_SOLUTION: Split = { cases: [] };

export function equivalentTo(...equations: TermPair[]): Split {
  return { cases: [{ equations }] };
}

export function binding(unknown: Term, value: Term): Substitution {
  const values: Term[] = [];
  values[unknown.variable] = value;
  return values;
}

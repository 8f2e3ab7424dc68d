/**
 * A finite model of the clauses, the equations and a query's negation, given as a product of structures.
 * Each factor satisfies the equations and every clause with a conclusion; a clause without one needs only some factor.
 * Products preserve Horn clauses alone, so any other problem has exactly one factor.
 */
export interface Model {
  readonly kind: "model";
  readonly factors: readonly Structure[];
}

/** The elements are the numbers below `size`. Equality is identity, and xor is bitwise. */
export interface Structure {
  readonly size: number;
  readonly functions: readonly Table[];
  /** A predicate's values are 1 for true and 0 for false. */
  readonly predicates: readonly Table[];
}

export interface Table {
  readonly name: string;
  readonly arity: number;
  /** One value for each tuple of arguments, in lexicographic order. */
  readonly values: readonly number[];
}

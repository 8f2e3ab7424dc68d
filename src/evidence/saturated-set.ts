import type { TermRow } from "./term-table.js";

/**
 * Horn clauses that cover a problem's clauses, some goals, and their own resolvents. Whatever the problem derives, the
 * solved ones among them derive too. Terms and atoms are given by their rows in `terms`.
 */
export interface SaturatedSet {
  readonly kind: "saturation";
  readonly terms: readonly TermRow[];
  readonly clauses: readonly SaturatedClause[];
  /** Each stands for a clause that builds its conclusion, and for the clauses that get each hypothesis back. */
  readonly data: readonly SaturatedClause[];
  /** Atoms that no solved clause concludes, so that a clause which assumes one is of no account. */
  readonly underivable: readonly number[];
  /** The name of the predicate that stands in for a missing conclusion. */
  readonly contradiction: string;
  /** The name of the predicate that each goal's clauses conclude. A proof of secrecy has one for all its queries. */
  readonly goals: readonly string[];
  /** For a problem with equations: the predicate that the queries' variants conclude, and that the goal asks for. */
  readonly variantGoal?: string;
}

export interface SaturatedClause {
  /** Constraints and blocking atoms among them. */
  readonly hypotheses: readonly number[];
  readonly conclusion: number;
  /** A position among the hypotheses. A clause without one is solved. */
  readonly selected?: number;
}

/** The set with one name for all these predicates, which must have no arguments and stand for goals. */
export function withOneName(set: SaturatedSet, names: readonly string[], name: string): SaturatedSet {
  const merged = new Set<string | undefined>(names);
  return {
    ...set,
    terms: set.terms.map((row): TermRow => (merged.has(predicateOf(row)) ? [{ predicate: name }] : row)),
  };
}

export function predicateOf(row: TermRow): string | undefined {
  const head = typeof row === "number" ? null : row[0];
  return head !== null && typeof head === "object" && "predicate" in head ? head.predicate : undefined;
}

import type { TermRow } from "./term-table.js";

/** A ground refutation of the clauses and a query's negation. Terms and atoms are given by their rows in `terms`. */
export interface Derivation {
  readonly kind: "derivation";
  readonly terms: readonly TermRow[];
  /** The last case assumes nothing and is the refutation. A Horn problem needs no other. */
  readonly cases: readonly Case[];
  /** Set if atoms that the laws of the problem's groups make equal count as one, without steps that rewrite them. */
  readonly modulo?: "groups";
}

/** Shows that the assumed atoms are contradictory: each step but the last adds one fact, and the last adds none. */
export interface Case {
  readonly assume: readonly number[];
  readonly steps: readonly Step[];
}

export type Step = Firing | Rewrite | LemmaUse;

/** An instance of a clause whose hypotheses are all known. */
export interface Firing {
  /** The clause's position in the problem, or the negated query. */
  readonly clause: number | "query";
  /** The value of each of the clause's variables. */
  readonly values: readonly number[];
  /**
   * A case split. For each conclusion, the earlier case that refutes it together with the known facts,
   * or null for the one conclusion, if any, that becomes known.
   */
  readonly split?: readonly (number | null)[];
}

/** From a known atom that holds an instance of an equation's left side, the atom with the right side in its place. */
export interface Rewrite {
  readonly equation: number;
  readonly values: readonly number[];
  /** The atom, with variable 0 where the equation applies. */
  readonly context: number;
  /** From the right side to the left instead. */
  readonly reversed?: boolean;
}

/** Ends a case by an earlier one whose assumptions are all known. */
export interface LemmaUse {
  readonly case: number;
}

export function stepCount({ cases }: Derivation): number {
  return cases.reduce((total, { steps }) => total + steps.length, 0);
}

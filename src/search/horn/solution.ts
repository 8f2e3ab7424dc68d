/* What the Horn engine is asked, and what it answers, in the problem's own terms. */
import type { Term } from "../../logic/term.js";

/** Asks for all the ways in which the atoms hold together, modulo the problem's compiled equations. */
export interface HornGoal {
  /**
   * They may include constraints, blocking atoms and, unless a clause concludes one, equalities. Null asks for the
   * hypotheses of any clause that has no conclusion.
   */
  readonly atoms: readonly Term[] | null;
  /** The variables whose values the caller wants to know. With none, the first solution covers most others. */
  readonly answer: readonly Term[];
}

/** A solved clause for a goal: if all its hypotheses hold, the goal does, with this answer. */
export interface Solution {
  readonly answer: readonly Term[];
  /** Hypotheses that the search does not select: `attacker(X)`, and those that would make it loop. */
  readonly unresolved: readonly Term[];
  readonly blocking: readonly Term[];
  /** Disequalities and arithmetic. They were not found to be contradictory. */
  readonly constraints: readonly Term[];
  /** The variables of the above are numbered below this. Its derivation may have more. */
  readonly variableCount: number;
  /** A proof of each of the goal's atoms, in order. */
  derivation(): readonly Proof[];
  /**
   * Has the search resolve on one of the unresolved hypotheses, so that further solutions replace this one. It picks
   * `attacker(X)` last, and with `narrowest` it may prefer one with few variables. Returns false if there is none. Call
   * it before the search is resumed.
   */
  deepen(narrowest?: boolean): boolean;
  /** Keeps this solution from hiding those that it subsumes. Call it before the search is resumed. */
  reject(): void;
}

/**
 * A derivation of an atom. Proofs of one atom may be shared. Any values for the variables that satisfy the leaves give
 * a ground derivation, so a variable that occurs only in leaves `attacker(X)` can be a fresh name of its own.
 */
export interface Proof {
  readonly atom: Term;
  /** Absent in a leaf: an unresolved hypothesis, a blocking atom or a constraint. */
  readonly step?: {
    /** A position in the problem's clauses. */
    readonly clause: number;
    /** By variable of that clause. */
    readonly values: readonly Term[];
    /** By hypothesis of that clause. */
    readonly premises: readonly Proof[];
  };
}

/**
 * The search for a goal's solutions. Each step is short, advances the saturation that all goals share, and may yield a
 * solution. It returns true if every way in which the goal holds is an instance of a solution that was not deepened,
 * and false if some clauses were too large to keep. `return()` withdraws the goal.
 */
export type Solutions = Generator<Solution | undefined, boolean>;

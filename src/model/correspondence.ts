/*
 * Correspondences over the atoms of a set of Horn clauses, and what the clauses must mean for them to be judged.
 *
 * The clauses describe runs. Every fact of a run must have a derivation in which each fact is true of that run. No
 * hypothesis is later than the fact that it serves, and it is strictly earlier if either of the two is an event.
 */
import type { Clause, Lemma, Problem } from "../logic/problem.js";
import { apply, type Sym, type Term, variable } from "../logic/term.js";
import type { Comparison } from "./process-query.js";

/** Whenever all premises hold, the conclusion does. A variable that is in no premise is existential. */
export interface ClauseCorrespondence {
  /** Those of terms and of times are numbered together, from zero. */
  readonly variableCount: number;
  readonly premises: readonly ClauseFact[];
  readonly conclusion: ClauseConclusion;
}

/** Its terms are as written: they are compared modulo the equations. `time` is the variable in `@i`. */
export type ClauseFact =
  /** What the attacker knows, a message on a channel, an entry of a table, or a predicate's fact. */
  | { readonly kind: "atom"; readonly atom: Term; readonly time?: number }
  | { readonly kind: "event"; readonly event: Term; readonly isInjective: boolean; readonly time?: number }
  | Comparison;

/** An empty `and` is true, and an empty `or` is false. */
export type ClauseConclusion =
  | ClauseFact
  | { readonly kind: "and" | "or"; readonly parts: readonly ClauseConclusion[] }
  | { readonly kind: "nested"; readonly premise: ClauseFact; readonly conclusion: ClauseConclusion };

/** The symbols through which clauses speak of runs. */
export interface RunVocabulary {
  /** `end(event, occurrence)` concludes that the event happens. An event has such clauses everywhere or nowhere. */
  readonly end: Sym;
  /** `begin(event, occurrence)` is a hypothesis that no clause concludes: the event has happened. */
  readonly begin: Sym;
  /**
   * For the symbols of occurrences and of fresh names, the positions of their session identifiers. In one run, two
   * terms with such a head that agree there are equal. An occurrence with such a head stands for one execution of one
   * event; any other occurrence says nothing.
   */
  readonly sessions: ReadonlyMap<Sym, readonly number[]>;
  /**
   * Clauses that are true of every run, and so may prove an atom of a conclusion: those that define predicates, and
   * what the attacker computes by itself. A clause of a process is none, since it says what may happen.
   */
  readonly definitions: readonly Clause[];
  /** The predicates for messages on channels and entries of tables, on which a proof by induction may descend. */
  readonly stores?: readonly Sym[];
}

/** What a correspondence is proved in. The problem's lemmas include those that correspondences gave. */
export interface CorrespondenceSetting {
  readonly problem: Problem;
  readonly vocabulary: RunVocabulary;
  /** Present if some lemmas are hypotheses of an induction, which hold only of facts before the last premise. */
  readonly induction?: {
    /** For each store in such a lemma's premises, a copy that no clause asks for, so that no lemma matches it. */
    readonly lastSteps: ReadonlyMap<Sym, Sym>;
    /** The problem ends with the clauses for those copies. These are the positions of their originals. */
    readonly origins: readonly number[];
  };
}

/**
 * A lemma that says nothing, for clauses on which a conclusion with atoms is judged. Without a lemma on what clauses
 * conclude, the engine may replace a derivation by one through facts that could have happened but did not.
 */
export function keepingToRuns(end: Sym): Lemma {
  return { premises: [apply(end, [variable(0), variable(1)])], cases: [[]], matchesConclusion: false };
}

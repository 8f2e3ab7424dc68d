import type { Derivation } from "../../evidence/derivation.js";
import type { Evidence } from "../../evidence/evidence.js";
import type { Statistics } from "../../evidence/result.js";
import type { Feature } from "../../logic/features.js";
import type { Problem } from "../../logic/problem.js";

export interface Strategy {
  readonly name: string;
  readonly summary: string;
  readonly options: readonly StrategyOption[];
  /** The strategy is never started on a problem with any other feature. */
  readonly supports: readonly Feature[];
  /** Whether its proofs of secrecy come with evidence, when the task asks for that. */
  readonly certifies: boolean;
  /** Whether it ends, with its default options, on every problem that the classifier says it does. */
  readonly decidesClasses: boolean;
  start(task: Task): Search;
}

export interface StrategyOption {
  readonly name: string;
  readonly summary: string;
  readonly default: string | number;
  /** The allowed words; an option without them takes a positive whole number. */
  readonly choices?: readonly string[];
}

export interface Task {
  readonly problem: Problem;
  /** Positions of the queries still to decide. The caller removes those that any search has settled. */
  readonly open: ReadonlySet<number>;
  /** Whether evidence for a proof of secrecy is worth some extra work. */
  readonly certify: boolean;
  /** A value for each of the strategy's options. */
  readonly options: Readonly<Record<string, string | number>>;
}

/** A resumable search. All its work, setting up included, happens in `steps`. */
export interface Search {
  /**
   * Each step does a bounded amount of work, a few milliseconds at most, and may yield a finding.
   * A search that ends with queries undecided returns why it could not decide them.
   */
  readonly steps: Iterator<Finding | undefined, string | undefined>;
  readonly statistics: Effort;
  /** What the unfinished search has learnt, as sentences for the user. */
  explain?(): string[];
}

/** An answer that the checker has not seen yet. */
export type Finding =
  | { readonly query: number; readonly verdict: "attack"; readonly evidence: Derivation }
  | {
      readonly query: number;
      readonly verdict: "secure";
      readonly evidence?: Evidence;
      readonly notes?: readonly string[];
    };

export interface Effort extends Statistics {
  /** The symbols in the clauses that were derived and kept, if the search keeps any. */
  symbols?: number;
}

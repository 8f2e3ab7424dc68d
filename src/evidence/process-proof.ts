import type { CorrespondenceProofs } from "./correspondence-proof.js";
import type { Evidence } from "./evidence.js";

/** The choices that the translation of a process leaves open. Each gives clauses that describe every run. */
export interface Abstraction {
  /** The queries that can be judged on the clauses, by position. The clauses tell only of the events in them. */
  readonly queries: readonly number[];
  /** The lemmas that the search may use, by their positions among the queries. */
  readonly lemmas: readonly number[];
  /** The points of the inputs and `get`s that are treated as `precise`, beyond those that the model marks. */
  readonly precise: readonly number[];
  /** Whether the queries are proved together by induction: each is assumed of all earlier facts. */
  readonly byInduction?: boolean;
  /** Whether a name depends on its session alone, and not on earlier inputs. */
  readonly coarseNames?: boolean;
}

/** A proof of some of a process model's queries. A stage may use the lemmas that the stages before it prove. */
export interface ProcessProof {
  readonly kind: "process-proof";
  readonly stages: readonly Stage[];
}

export type Stage = {
  readonly abstraction: Abstraction;
  /** Some of the abstraction's queries; in an induction, all of them. */
  readonly proves: readonly number[];
} & (
  | { readonly cases: CorrespondenceProofs }
  /** For one query of secrecy or reachability, on the plain clauses. */
  | { readonly plain: Evidence }
);

import type { SaturatedSet } from "./saturated-set.js";
import type { TermRow } from "./term-table.js";

/** Proofs by cases of some correspondences on one set of clauses. Terms and atoms are given by their rows in `terms`. */
export interface CorrespondenceProofs {
  /** It covers the goal of every branch. */
  readonly set: SaturatedSet;
  readonly terms: readonly TermRow[];
  readonly proofs: readonly CorrespondenceProof[];
}

export interface CorrespondenceProof {
  /** For the case whose facts are the premises. */
  readonly root: CaseEvidence;
  /** For the pairs of injective events that unification alone does not settle. */
  readonly pairs: readonly PairEvidence[];
}

export type CaseEvidence = WitnessEvidence | StepEvidence;

/** How the conclusion holds in a case. */
export interface WitnessEvidence {
  readonly rule: "witness";
  /** A position in the conclusion's disjunctive normal form. */
  readonly disjunct: number;
  /** By variable of the correspondence. */
  readonly values: readonly number[];
  /** For each event and atom of the disjunct, a position among the case's facts, or null if definitions prove it. */
  readonly facts: readonly (number | null)[];
  readonly definitions: readonly { readonly clause: number; readonly values: readonly number[] }[];
}

/** Goals of which one holds in every run of the case, and a smaller case for each of their solutions. */
export interface StepEvidence {
  readonly rule: "trace" | "split" | "identify" | "induct";
  /** The goals' answer is the variables below this. */
  readonly variableCount: number;
  /** The case's facts that are in the goals. */
  readonly facts: readonly number[];
  readonly branches: readonly BranchEvidence[];
  /** For `induct`: the facts that the premises are under these values. */
  readonly earlier?: readonly number[];
  readonly values?: readonly number[];
}

export interface BranchEvidence {
  readonly assumed: readonly number[];
  /** A position among the set's goals. */
  readonly goal: number;
  readonly children: readonly ChildEvidence[];
}

/** The case under the answer, with further facts and constraints. */
export interface ChildEvidence {
  readonly answer: readonly number[];
  readonly facts: readonly number[];
  readonly constraints: readonly number[];
  readonly proof: CaseEvidence;
}

/** If two witnesses use one execution of an event, they are about the same executions of the premises. */
export interface PairEvidence {
  /** Each is a witness, by its number in the order of the proof, and one of its case's facts. */
  readonly uses: readonly [readonly [witness: number, fact: number], readonly [witness: number, fact: number]];
  readonly proof: CaseEvidence;
}

import type { AnyEvidence } from "./evidence.js";

/** The verdicts on one problem with their evidence, as plain JSON. */
export interface Certificate {
  readonly format: "hornbeam-certificate";
  readonly version: number;
  /** A digest of the problem's logical content. */
  readonly problem: string;
  /** One for each of the problem's queries or the protocol's goals, in order. */
  readonly queries: readonly Claim[];
  readonly evidence: readonly AnyEvidence[];
}

export interface Claim {
  /** For people to read: the checker takes the query from the problem. */
  readonly query: string;
  readonly verdict: string;
  /** A position in the certificate's `evidence`. Without one, the verdict is not certified. */
  readonly evidence?: number;
}

import type { Property } from "../model/protocol.js";
import type { CorrespondenceProofs } from "./correspondence-proof.js";
import type { Derivation } from "./derivation.js";
import type { Model } from "./model.js";
import type { ProcessProof } from "./process-proof.js";
import type { ProcessRun } from "./process-run.js";
import type { Run } from "./run.js";
import type { SaturatedSet } from "./saturated-set.js";

/** What backs a verdict. It is plain JSON, so it crosses threads and goes into certificates as it is. */
export type Evidence = Derivation | Model | SaturatedSet;

declare const checked: unique symbol;

export type AnyEvidence = Evidence | ProtocolEvidence;

/** Evidence that the checker has accepted. Only check/check.ts makes it. */
export type Checked<Kind extends AnyEvidence = Evidence> = Kind & { readonly [checked]: true };

export type ProtocolEvidence = Run | ProcessRun | ProcessProof | TranslatedProof;

/** A proof, on a protocol's clauses, of each property that a goal asks for. */
export interface TranslatedProof {
  readonly kind: "translation";
  /** For secrecy: the name of a translation, and the evidence that the secret is not derivable from it. */
  readonly abstraction?: string;
  readonly proof?: Evidence;
  /** For the other properties, and for secrecy if there is no `proof`. */
  readonly correspondences?: readonly Correspondences[];
}

/** Proofs of properties, in this order, on the named translation with events. Several goals may share them. */
export interface Correspondences {
  readonly abstraction: string;
  readonly properties: readonly Property[];
  readonly proofs: CorrespondenceProofs;
}

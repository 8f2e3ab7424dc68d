import type { HornGoal } from "../horn/solution.js";
import type { Case, Step } from "./case.js";
import type { Witness } from "./witness.js";

/** Why a claim holds in a case: a witness, or a step and a proof for each case that it leaves. */
export type CaseProof =
  /** If the witness has injective events, the injection may later have chosen another. */
  | { readonly leaf: Case; readonly witness: Witness }
  | { readonly parent: Case; readonly step: Step; readonly branches: readonly Branch[] };

export interface Branch {
  readonly goal: HornGoal;
  readonly children: readonly (readonly [child: Case, proof: CaseProof])[];
}

/** Without a witness anywhere, every case of the proof is impossible. */
export function hasLeaf(proof: CaseProof): boolean {
  return "witness" in proof || proof.branches.some(({ children }) => children.some(([, inner]) => hasLeaf(inner)));
}

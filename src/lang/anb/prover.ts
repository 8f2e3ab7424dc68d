import type { TranslatedProof } from "../../evidence/evidence.js";
import type { Candidate } from "../../evidence/result.js";
import type { InputClause } from "../../logic/problem.js";
import type { Property } from "../../model/protocol.js";
import type { Budget } from "../../search/core/budget.js";
import type { Abstraction } from "./translate/translation.js";

/** A search on one translation, which goes on where it was cut off. */
export interface Prover {
  /** Those that it can be asked about. */
  readonly properties: readonly Property[];
  /** Works on the properties until the part of the budget ends. One that is left out is never wanted again. */
  resume(wanted: readonly Property[], part: Budget): Promise<Finding[]>;
  /** Looks for evidence for properties that hold. */
  certify(wanted: readonly Property[], part: Budget): Promise<Finding[]>;
  close(): void;
}

export type Finding = Proved | Derived | Open;

export interface Proved {
  readonly kind: "proved";
  readonly property: Property;
  readonly abstraction: Abstraction;
  readonly strategy: string;
  /** Its part of the goal's evidence. */
  readonly proof?: Omit<TranslatedProof, "kind">;
}

/** The clauses break the property, which a run need not. */
export interface Derived {
  readonly kind: "derived";
  readonly property: Property;
  /** The clause of each step of the derivation. */
  readonly clauses: readonly InputClause[];
  readonly candidate?: Candidate;
}

/** The prover has been cut off, or has given up for a reason. */
export interface Open {
  readonly kind: "open";
  readonly property: Property;
  readonly reason?: string;
  /** What the search has learnt. */
  readonly notes: readonly string[];
}

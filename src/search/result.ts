import type { Checked } from "../check/check.js";
import type { Derivation } from "../evidence/derivation.js";
import type { Evidence } from "../evidence/evidence.js";
import type { ProtocolEvidence } from "../evidence/run.js";
import type { Problem } from "../logic/problem.js";
import type { Stop } from "./budget.js";

export type Verdict = "secure" | "attack" | "unknown" | "possible-attack" | "unchecked";

export interface QueryResult {
  /** The query as written. */
  readonly query: string;
  readonly label?: string;
  readonly verdict: Verdict;
  /** The strategy that decided, or the one asked for if none did. */
  readonly strategy: string;
  /** Whether the independent checker accepted the evidence. Always so for an attack. */
  readonly checked: boolean;
  readonly seconds: number;
  /** Why there is no verdict. */
  readonly reason?: string;
  /** The limit that cut the search short, if that is why. */
  readonly limit?: Stop["limit"];
  /** What a verdict assumed or went through, or what an unfinished search has learnt. */
  readonly notes: readonly string[];
  readonly evidence?: Checked<Evidence | ProtocolEvidence>;
  /** What is behind a `possible-attack`. */
  readonly candidate?: Candidate;
}

/** An attack on one of a protocol's translations, for which no run is known. */
export interface Candidate {
  readonly problem: Problem;
  readonly query: number;
  readonly derivation: Derivation;
}

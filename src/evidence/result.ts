import type { Diagnostic } from "../base/diagnostic.js";
import type { Stop } from "../base/limits.js";
import type { Span } from "../base/source.js";
import type { Problem } from "../logic/problem.js";
import type { Classification, DecidableClass } from "./classification.js";
import type { Derivation } from "./derivation.js";
import type { AnyEvidence, Checked } from "./evidence.js";

export type Verdict = QueryResult["verdict"];

/** It narrows by its verdict. Every field can be read before that. */
export type QueryResult = SecureResult | AttackResult | UndecidedResult;

export interface SecureResult extends ResultFields {
  readonly verdict: "secure";
}

export interface AttackResult extends ResultFields {
  readonly verdict: "attack";
  readonly checked: true;
  readonly evidence: Checked<AnyEvidence>;
}

export interface UndecidedResult extends ResultFields {
  readonly verdict: "unknown" | "possible-attack" | "unchecked";
  readonly reason: string;
}

/** A result before the query's text and the time are put to it. */
export type Ruling<Result = QueryResult> = Result extends QueryResult
  ? Omit<Result, "query" | "label" | "seconds">
  : never;

interface ResultFields {
  /** The query as written. */
  readonly query: string;
  readonly label?: string;
  /** The strategy that decided, or the one asked for if none did. */
  readonly strategy: string;
  /** Whether the independent checker accepted the evidence. */
  readonly checked: boolean;
  readonly seconds: number;
  /** Why there is no verdict. */
  readonly reason?: string;
  /** The limit that cut the search short, if that is why. */
  readonly limit?: Stop["limit"];
  /** For a protocol's goal without a verdict: a complete search has found no attack with so many sessions of each role. */
  readonly noAttackWithin?: number;
  /** What a verdict assumed or went through, or what an unfinished search has learnt. */
  readonly notes: readonly string[];
  readonly evidence?: Checked<AnyEvidence>;
  /** What is behind a `possible-attack`. */
  readonly candidate?: Candidate;
}

/** An attack on one of a protocol's translations, for which no run is known. */
export interface Candidate {
  readonly problem: Problem;
  readonly query: number;
  readonly derivation: Derivation;
}

export interface Statistics {
  /** Clauses made by inferences. */
  made: number;
  /** Clauses that survived simplification and subsumption. */
  kept: number;
}

export interface Uncovered {
  readonly label: string;
  readonly span: Span;
  /** "never" is proved; "undecided" means that the search could not tell. */
  readonly fires: "never" | "undecided";
}

export interface Report {
  readonly class: DecidableClass | null;
  readonly classification: Classification;
  readonly queries: readonly QueryResult[];
  readonly statistics: Statistics;
  readonly coverage?: readonly Uncovered[];
  /** For protocols: what the verdicts rest on. */
  readonly assumptions?: readonly string[];
  /** Those that took a search to find. The input has the others. */
  readonly warnings?: readonly Diagnostic[];
}

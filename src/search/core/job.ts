import type { Statistics } from "../../evidence/result.js";
import type { TermRow } from "../../evidence/term-table.js";
import type { Provenance } from "../../logic/problem.js";
import type { Finding } from "./strategy.js";

/** A statement as the number of its variables and two lists of rows. */
type Packed = readonly [variables: number, first: readonly number[] | null, second: readonly number[]];

/** Some of a strategy's plans, as plain data for another thread. */
export interface PortfolioJob {
  readonly terms: readonly TermRow[];
  readonly clauses: readonly Packed[];
  /** By clause. */
  readonly provenances: readonly (Provenance | undefined)[];
  readonly equations: readonly Packed[];
  readonly queries: readonly Packed[];
  /** The problem's optional fields as JSON, with rows in place of terms and symbols. */
  readonly extensions: string;
  readonly strategy: string;
  readonly certify?: boolean;
  readonly terminates: boolean;
  /** Positions among the strategy's plans. */
  readonly plans: readonly number[];
  /** Shared memory: nonzero for each query that is settled. */
  readonly settled: Uint8Array;
}

/** The work of a language's own analysis, which alone knows its fields and its news. */
export interface LanguageJob {
  /** The language that runs it. */
  readonly format: string;
}

/** Work for another thread. A host copies it as `structuredClone` does, and does not look inside. */
export type Job = PortfolioJob | LanguageJob;

/** What a thread sends back. A host whose thread fails sends a `fault` in its place. */
export type WorkerMessage =
  | { readonly kind: "news"; readonly news: unknown }
  | { readonly kind: "finding"; readonly strategy: string; readonly finding: Finding }
  | { readonly kind: "progress"; readonly statistics: Statistics; readonly diagnostics: readonly string[] }
  | { readonly kind: "done" }
  | { readonly kind: "fault"; readonly message: string };

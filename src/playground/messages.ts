/* What the page and its workers say to each other. */
import type { Diagnostic, Format, Progress, Verdict } from "../index.js";

/** Everything that the user has entered. A link and the browser's storage hold just this. */
export interface Workspace {
  readonly name: string;
  readonly text: string;
  readonly format: Format;
  /** The values of the form's fields, by their names. */
  readonly options: Readonly<Record<string, string>>;
  readonly libraries: readonly { readonly name: string; readonly text: string }[];
}

export interface Request {
  /** `certify` proves too, and spends more time to get evidence. */
  readonly task: "validate" | "prove" | "certify";
  readonly workspace: Workspace;
}

/** One query's result, in words. */
export interface Answer {
  readonly position: number;
  readonly heading: string;
  readonly verdict: Verdict;
  readonly backing: string;
  readonly notes: readonly string[];
  readonly story: readonly string[];
  /** The SVG that `--report` has. */
  readonly drawing?: string;
}

export type Reply =
  | { readonly kind: "diagnostics"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "queries"; readonly headings: readonly string[] }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "answer"; readonly answer: Answer }
  | { readonly kind: "report"; readonly html: string; readonly tally: string; readonly assumptions: readonly string[] }
  | { readonly kind: "certificate"; readonly json: string }
  | { readonly kind: "failure"; readonly message: string }
  | { readonly kind: "done" };

/** What the build takes from the prover and from clauses/, so that the page needs neither. */
export interface Catalogue {
  readonly strategies: readonly string[];
  readonly examples: readonly { readonly name: string; readonly text: string }[];
  readonly workerSource: string;
}

import type { Diagnostic } from "../../base/diagnostic.js";
import type { Source } from "../../base/source.js";
import type { Claims } from "../../check/certificate.js";
import type { QueryResult, Report } from "../../evidence/result.js";
import type { Problem } from "../../logic/problem.js";
import type { Narrator, Subject } from "../../report/subject.js";
import { Budget } from "../../search/core/budget.js";
import type { LanguageJob, WorkerMessage } from "../../search/core/job.js";
import type { Includer } from "./includes.js";

export type Format = "clauses" | "horn" | "horntype" | "tptp" | "anb" | "pv";

/**
 * An input language, in phases: `parse`, `validate`, `translate`, `analyse`. The first two throw an InputError for a
 * file that cannot be read. Nothing outside a language's folder looks into its tree or its model.
 */
export interface Language<Tree = unknown, Model = unknown> extends Narrator {
  readonly format: Format;
  /** Text to syntax. */
  parse(source: Source, options: ReadOptions): Tree;
  /** Syntax to meaning: resolves names, checks types, and looks for slips. */
  validate(tree: Tree, source: Source, options: ReadOptions): Validated<Model>;
  /** The clauses that `classify` and `convert` show. */
  translate(model: Model): Problem;
  /** One result for each query. A limit ends it with the verdicts so far. */
  analyse(input: Reading<Model>, request: AnalysisRequest, budget: Budget): Promise<Analysis>;
  /** Runs, in another thread, a job that `analyse` has handed to the host. */
  runJob?(job: LanguageJob, send: (message: WorkerMessage) => void): Promise<void>;
  /** What a certificate is checked against. */
  claims(input: Reading<Model>): Claims;
  /** Comments for the top of the converted clauses, which say what they stand for. */
  heading?(model: Model): string[];
  /** Prints the clauses in the language itself, if that is not the usual way to print them. */
  write?(model: Model, problem: Problem): string;
  /** Refutations as TSTP, if they are attacks. */
  refutations?(input: Reading<Model>, report: Report): string;
}

export interface ReadOptions {
  readonly include?: Includer;
  /** For protocols: honest agents accept any message for a number or a key. */
  readonly untyped?: boolean;
  /** For protocols: what the intruder can do beyond the usual, of `cbc`, `blind` and `ecb`. */
  readonly theories?: readonly string[];
  /** For protocols: `secrecy` leaves out authentication and guessing. */
  readonly goals?: "all" | "secrecy";
  /** For processes: files of declarations, which are read first and in order. */
  readonly libraries?: readonly { readonly name: string; readonly text: string }[];
  /** For processes: the function that is to have the real laws of xor in place of its own. */
  readonly xor?: string;
  /** For processes: the channel on which every input reads the time. */
  readonly clock?: string;
}

export interface Validated<Model> {
  readonly model: Model;
  readonly warnings: readonly Diagnostic[];
}

/** A file that has been read. Its `problem` is translated when it is first asked for. */
export interface Reading<Model = unknown> extends Subject, Validated<Model> {
  readonly language: Language<unknown, Model>;
}

export interface AnalysisRequest {
  /** As `--strategy` takes it. */
  readonly strategy: string;
  /** Whether to spend more time on backing each `secure` with evidence. */
  readonly certify: boolean;
  readonly coverage: boolean;
  /** Hears of each `secure` and `attack` as soon as it stands. */
  readonly onResult?: (query: number, result: QueryResult) => void;
  /** The bound for the search for runs, if the user gave one. */
  readonly sessions?: number;
}

export type Analysis = Pick<Report, "queries" | "assumptions" | "coverage" | "warnings">;

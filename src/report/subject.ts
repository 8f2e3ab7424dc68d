import type { Diagnostic } from "../base/diagnostic.js";
import type { QueryResult, Report, Uncovered } from "../evidence/result.js";
import type { Problem } from "../logic/problem.js";
import type { RunStory } from "./run.js";
import type { Story } from "./story.js";

/** What a report needs to know of the file that it is about. */
export interface Subject {
  readonly name: string;
  readonly warnings: readonly Diagnostic[];
  readonly problem: Problem;
  readonly language: Narrator;
}

/** The parts of a report that only the file's language can word. */
export interface Narrator {
  /** The attack behind a result, if it has one. */
  storyOf(subject: Subject, query: number, result: QueryResult, verbose: boolean): RunStory | Story | undefined;
  /** How `--coverage` speaks, if it is not about labelled clauses. */
  readonly coverageWords?: Readonly<Record<Uncovered["fires"] | "none", string>>;
  /** A query's text as the text report heads it, if that is not as written. */
  tidyQuery?(text: string): string;
  /** A line for the end of the text report that other tools read. */
  statusLine?(subject: Subject, report: Report): string;
}

export function warningsOf(subject: Subject, report: Report): Diagnostic[] {
  return [...subject.warnings, ...(report.warnings ?? [])];
}

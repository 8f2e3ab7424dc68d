import { placeOf } from "../base/source.js";
import { grouped } from "../base/wording.js";
import type { QueryResult, Report, Uncovered, Verdict } from "../evidence/result.js";
import { attackLines } from "./attack.js";
import { classLine } from "./diagnostics.js";
import { forTerminal, paintVerdict, styleFor } from "./style.js";
import type { Narrator, Subject } from "./subject.js";

export interface TextOptions {
  /** Unfolds the routine steps of attacks, and leaves none out. */
  readonly verbose?: boolean;
  readonly colour?: boolean;
}

/** The report as `hornbeam prove` prints it. */
export function toText(input: Subject, report: Report, options: TextOptions = {}): string {
  return forTerminal(styledText(input, report, options));
}

export function styledText(input: Subject, report: Report, { verbose = false, colour = false }: TextOptions): string {
  const style = styleFor(colour);
  const paragraphs = report.queries.map((result, position) => {
    const { verdict, notes } = result;
    const details = [
      ...attackLines(input, position, result, verbose, style.bold),
      ...notes.flatMap((note) => note.split("\n")),
    ];
    const query = input.language.tidyQuery?.(result.query) ?? result.query;
    const heading = `${headingOf({ label: result.label, query })}: ${paintVerdict(style, verdict)}`;
    return [`${heading} ${style.dim(`(${backing(result)})`)}`, ...details.map((line) => `  ${line}`)];
  });
  if (report.assumptions?.length)
    paragraphs.push(["assumed:", ...report.assumptions.map((line) => `  ${line}`)].map(style.dim));
  if (verbose || report.queries.some(({ verdict }) => verdict === "unknown"))
    paragraphs.push([
      style.dim(`${report.assumptions ? "the translation's " : ""}${classLine(report.classification)}`),
    ]);
  if (report.coverage) paragraphs.push(coverageLines(report.coverage, input.language));
  if (input.language.statusLine) paragraphs.push([input.language.statusLine(input, report)]);
  paragraphs.push([tally(report)]);
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

export function headingOf({ label, query }: Pick<QueryResult, "label" | "query">): string {
  return `${label ? `${label}: ` : ""}${query.replace(/\s+/g, " ")}`;
}

const VERDICTS: readonly Verdict[] = ["secure", "attack", "possible-attack", "unknown", "unchecked"];

/** How many queries have each verdict, so that one that was not decided cannot pass for proved. */
export function tally({ queries }: Pick<Report, "queries">): string {
  const counts = VERDICTS.flatMap((verdict) => {
    const { length } = queries.filter((result) => result.verdict === verdict);
    return length > 0 ? `${grouped(length)} ${verdict}` : [];
  });
  if (counts.length === 0) return "0 queries: the file asks nothing";
  return `${grouped(queries.length)} ${queries.length === 1 ? "query" : "queries"}: ${counts.join(", ")}`;
}

/** Who decided and what vouches for it, or else why nobody did. */
export function backing({ verdict, strategy, checked, reason, seconds }: QueryResult): string {
  if (verdict !== "secure" && verdict !== "attack") return reason ?? "";
  return `${strategy}, ${seconds.toFixed(2)} s, ${checked ? "checked" : "no certificate"}`;
}

const CLAUSE_COVERAGE = {
  none: "every labelled clause can fire",
  never: "can never fire",
  undecided: "was not seen to fire",
};

export function coverageLines(
  uncovered: readonly Uncovered[],
  { coverageWords = CLAUSE_COVERAGE }: Narrator,
): string[] {
  if (uncovered.length === 0) return [`coverage: ${coverageWords.none}`];
  return uncovered.map(({ label, span, fires }) => {
    const { file, line } = placeOf(span);
    return `coverage: ${label} (${file}:${line}) ${coverageWords[fires]}`;
  });
}

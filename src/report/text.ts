import { placeOf } from "../base/source.js";
import type { QueryResult, Report, Uncovered } from "../evidence/result.js";
import { attackLines } from "./attack.js";
import { classLine } from "./diagnostics.js";
import { paintVerdict, styleFor } from "./style.js";
import type { Subject } from "./subject.js";

export interface TextOptions {
  /** Unfolds the routine steps of attacks, and leaves none out. */
  readonly verbose?: boolean;
  readonly colour?: boolean;
}

/** The report as `hornbeam prove` prints it. */
export function toText(input: Subject, report: Report, { verbose = false, colour = false }: TextOptions = {}): string {
  const style = styleFor(colour);
  const lines = [style.dim(classLine(report.classification))];
  if (report.assumptions) lines.push(...["assumed:", ...report.assumptions.map((line) => `  ${line}`)].map(style.dim));
  report.queries.forEach((result, position) => {
    const { label, query, verdict, notes } = result;
    const details = [
      ...attackLines(input, position, result, verbose, style.bold),
      ...notes.flatMap((note) => note.split("\n")),
    ];
    lines.push(
      "",
      `${label ? `${label}: ` : ""}${query.replace(/\s+/g, " ")}: ${paintVerdict(style, verdict)} ${style.dim(`(${backing(result)})`)}`,
    );
    for (const line of details) lines.push(`  ${line}`);
  });
  if (report.coverage) lines.push("", ...coverageLines(report.coverage));
  if (input.language.statusLine) lines.push("", input.language.statusLine(input, report));
  return `${lines.join("\n")}\n`;
}

/** Who decided and what vouches for it, or else why nobody did. */
export function backing({ verdict, strategy, checked, reason, seconds }: QueryResult): string {
  if (verdict !== "secure" && verdict !== "attack") return reason ?? "";
  return `${strategy}, ${seconds.toFixed(2)} s, ${checked ? "checked" : "no certificate"}`;
}

export function coverageLines(uncovered: readonly Uncovered[]): string[] {
  if (uncovered.length === 0) return ["coverage: every labelled clause can fire"];
  return uncovered.map(({ label, span, fires }) => {
    const { file, line } = placeOf(span);
    return `coverage: ${label} (${file}:${line}) ${fires === "never" ? "can never fire" : "was not seen to fire"}`;
  });
}

import { showEquation } from "../algebra/equations/notes.js";
import { counted } from "../base/wording.js";
import type { Report } from "../evidence/result.js";
import { showClause } from "../logic/print.js";
import { attackDrawing, attackLines } from "./attack.js";
import { classLine } from "./diagnostics.js";
import { type Markup, markup, page } from "./markup.js";
import { type Subject, warningsOf } from "./subject.js";
import { backing, coverageLines, type TextOptions } from "./text.js";

const MAX_CLAUSES = 2000;

/** One page with the verdicts, what they assume, the attacks and the clauses. */
export function toHtml(input: Subject, report: Report, { verbose = false }: Pick<TextOptions, "verbose"> = {}): string {
  const list = (title: string, items: readonly string[]): Markup | false =>
    items.length > 0 && markup`<h2>${title}</h2>\n<ul>${items.map((item) => markup`<li>${item}</li>\n`)}</ul>`;
  const rows = report.queries.map(
    (result) =>
      markup`<tr><td><code>${result.label && `${result.label}: `}${result.query}</code></td><td class="${result.verdict}">${result.verdict}</td><td class="quiet">${backing(result)}</td></tr>\n`,
  );
  const sections = report.queries.map((result, position) => {
    const drawing = attackDrawing(input, position, result, verbose);
    const text =
      drawing &&
      markup`<div class="wide">${drawing}</div>\n<details><summary>As text</summary><pre>${attackLines(input, position, result, verbose).join("\n")}</pre></details>`;
    const notes = result.notes.map((note) =>
      note.includes("\n") ? markup`<pre>${note}</pre>` : markup`<p>${note}</p>`,
    );
    return (
      (drawing ?? notes.length > 0) &&
      markup`<h2>${result.query}: <span class="${result.verdict}">${result.verdict}</span></h2>\n${notes}${text}\n`
    );
  });

  const { clauses, equations } = input.problem;
  const listing = [
    ...equations.map((equation) => `equation ${showEquation(equation)}.`),
    ...clauses
      .slice(0, MAX_CLAUSES)
      .map((clause) => `${clause.label ? `${clause.label}: ` : ""}${showClause(clause, clause.variables)}.`),
    ...(clauses.length > MAX_CLAUSES ? [`% and ${counted(clauses.length - MAX_CLAUSES, "more clause")}`] : []),
  ];
  return page(
    input.name.replace(/^.*[/\\]/, ""),
    markup`<table><tr><th>query</th><th>verdict</th><th></th></tr>\n${rows}</table>
${list(
  "Warnings",
  warningsOf(input, report).map(({ file, line, message }) => `${file}:${line}: ${message}`),
)}
${list("Assumptions", report.assumptions ?? ["the intruder can do what the clauses say, and nothing else"])}
${sections}${list("Coverage", report.coverage ? coverageLines(report.coverage, input.language) : [])}
<h2>Clauses</h2>
<p>${classLine(report.classification)}</p>
<details><summary>${counted(clauses.length, "clause")}</summary><pre>${listing.join("\n")}</pre></details>`,
  );
}

/** The first attack as an SVG file, or nothing if there is none. */
export function toSvg(
  input: Subject,
  report: Report,
  { verbose = false }: Pick<TextOptions, "verbose"> = {},
): string | undefined {
  const position = ["attack", "possible-attack"]
    .map((wanted) => report.queries.findIndex(({ verdict }) => verdict === wanted))
    .find((found) => found >= 0);
  return position === undefined
    ? undefined
    : `${attackDrawing(input, position, report.queries[position], verbose)!.text}\n`;
}

import { type Markup, markup, page } from "../report/markup.js";
import { cactusPlot, scatterPlot } from "./plots.js";
import type { Summary } from "./summary.js";
import { problemsTable, totalsTable } from "./tables.js";

export function toHtml(summary: Summary): string {
  const [first, ...others] = summary.solvers;
  const comparisons = markup`<h2>${first} against the others</h2>
<p class="quiet">Above the diagonal ${first} is faster. Orange points on an edge are problems that one solver did not solve.</p>
<div class="plots">${others.map((other) => scatterPlot(summary, first, other))}</div>`;
  return page(
    "hornbeam benchmark",
    markup`${summary.faults.map((fault) => markup`<p class="wrong">${fault}</p>`)}
${table(totalsTable(summary))}
<p class="quiet">Seconds are wall-clock times of whole processes. Seconds, clauses and memory cover the solved problems only.</p>
<h2>Problems solved within a time</h2>
<div class="wide">${cactusPlot(summary)}</div>
${others.length > 0 && comparisons}
<h2>Seconds for each problem</h2>
${table(problemsTable(summary))}`,
  );
}

function table([header, ...lines]: readonly string[][]): Markup {
  const classOf = (cell: string, column: number): string =>
    column === 0 ? "" : cell === "WRONG" ? "number wrong" : "number";
  return markup`<div class="wide"><table>
<tr>${header.map((cell, column) => markup`<th class="${classOf(cell, column)}">${cell}</th>`)}</tr>
${lines.map((line) => markup`<tr>${line.map((cell, column) => markup`<td class="${classOf(cell, column)}">${cell}</td>`)}</tr>\n`)}</table></div>`;
}

import { grouped } from "../base/wording.js";
import type { Row } from "./results.js";
import type { Cell, Summary } from "./summary.js";

/** The totals, headings first. */
export function totalsTable({ totals, problems }: Summary): string[][] {
  const whole = (value: number | undefined): string => (value === undefined ? "-" : grouped(Math.round(value)));
  return [
    ["solver", `solved of ${problems.length}`, "unique", "wrong", "seconds", "clauses made", "kept", "peak MB"],
    ...totals.map((line) => [
      line.solver,
      ...[line.solved, line.unique, line.wrong].map(whole),
      line.seconds.toFixed(2),
      ...[line.made, line.kept, line.megabytes].map(whole),
    ]),
  ];
}

/** Each solver's seconds on each problem, or why it has none. */
export function problemsTable({ problems, solvers, cells }: Summary): string[][] {
  return [
    ["problem", ...solvers],
    ...problems.map((problem) => [problem, ...solvers.map((solver) => describe(cells.get(solver)!.get(problem)))]),
  ];
}

function describe(cell: Cell | undefined): string {
  if (!cell) return "-";
  if (cell.isWrong) return "WRONG";
  if (cell.isSolved) return cell.row.seconds.toFixed(2);
  return cell.row.outcome === "finished" ? "unknown" : cell.row.outcome;
}

export function aligned(table: readonly (readonly string[])[]): string[] {
  const widths = table[0].map((_, column) => table.reduce((widest, line) => Math.max(widest, line[column].length), 0));
  return table.map((line) =>
    line.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join("  "),
  );
}

export function toCsv(rows: readonly Row[]): string {
  const header = [
    "problem",
    "solver",
    "repeat",
    "outcome",
    "verdicts",
    "expected",
    "seconds",
    "megabytes",
    "made",
    "kept",
    "detail",
  ];
  const lines = rows.map((row) => {
    const verdicts = [row.queries.map(({ verdict }) => verdict), row.expected.map(([, verdict]) => verdict)].map(
      (list) => list.join(" "),
    );
    return [
      row.problem,
      row.solver,
      row.repeat,
      row.outcome,
      ...verdicts,
      row.seconds.toFixed(3),
      row.megabytes?.toFixed(0),
      row.made,
      row.kept,
      row.detail,
    ];
  });
  return [header, ...lines].map((line) => `${line.map(csvField).join(",")}\r\n`).join("");
}

/** A leading apostrophe stops a spreadsheet from taking text for a formula. */
function csvField(value: string | number | undefined): string {
  const text = String(value ?? "").replace(/^[=+\-@\t\r]/, "'$&");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

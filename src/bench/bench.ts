import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UsageError } from "../base/diagnostic.js";
import { EXIT } from "../node/exit.js";
import { checkOutput, writeText } from "../node/files.js";
import { interruptible } from "../node/preemption.js";
import { printLines, StatusLine, STDERR } from "../node/terminal.js";
import { chooseStrategy, SEARCHES } from "../search/strategies/strategies.js";
import { BUILT_IN_SIZES } from "./families.js";
import { toHtml } from "./html.js";
import { peerSolver } from "./peers.js";
import { keyOf, readRows, ResultFile, type Row } from "./results.js";
import { runAll } from "./runner.js";
import { strategySolver } from "./solvers.js";
import { findProblems } from "./suite.js";
import { summarise } from "./summary.js";
import { aligned, problemsTable, toCsv, totalsTable } from "./tables.js";

export interface BenchFlags {
  readonly strategy?: readonly string[];
  readonly peer?: readonly string[];
  readonly timeout: number;
  readonly memory: number;
  readonly jobs: number;
  readonly repeats: number;
  readonly expect?: string;
  readonly out?: string;
  readonly shard?: readonly [index: number, count: number];
  readonly merge?: boolean;
  readonly csv?: string;
  readonly html?: string;
  readonly verbose?: boolean;
}

const BAR_WIDTH = 30;

/** Returns the exit code. */
export async function bench(paths: readonly string[], flags: BenchFlags): Promise<number> {
  for (const output of [flags.csv, flags.html])
    for (const input of [...paths, flags.out ?? ""]) if (output) checkOutput(output, input);
  if (flags.out) checkOutput(flags.out, "");
  const file = flags.out ? new ResultFile(flags.out) : undefined;
  const [rows, isInterrupted] = flags.merge ? [merge(paths, file), false] : await measure(paths, flags, file);
  const summary = summarise(rows);
  if (flags.csv) writeText(flags.csv, toCsv(rows));
  if (flags.html) writeText(flags.html, toHtml(summary));
  if (flags.verbose) printLines([...aligned(problemsTable(summary)), ""]);
  printLines(aligned(totalsTable(summary)));
  const crashes = rows
    .filter(({ outcome }) => outcome === "crash")
    .map(({ problem, solver, detail }) => `crash ${problem}: ${solver}: ${detail}`);
  const notes = [...new Set(crashes), ...summary.faults];
  if (isInterrupted)
    notes.push(
      flags.out ? "interrupted; the same command goes on from here" : "interrupted; with --out a run can be resumed",
    );
  if (notes.length > 0) printLines(notes, STDERR);
  return summary.faults.length > 0 ? EXIT.attack : isInterrupted ? EXIT.undecided : EXIT.ok;
}

function merge(paths: readonly string[], file: ResultFile | undefined): Row[] {
  if (paths.length === 0) throw new UsageError("--merge needs the results files to merge");
  const rows = new Map(file?.stored);
  for (const row of paths.flatMap((path) => readRows(path))) {
    if (rows.has(keyOf(row))) continue;
    rows.set(keyOf(row), row);
    file?.append(row);
  }
  return [...rows.values()];
}

async function measure(
  paths: readonly string[],
  flags: BenchFlags,
  file: ResultFile | undefined,
): Promise<[Row[], boolean]> {
  const scratch = mkdtempSync(join(tmpdir(), "hornbeam-"));
  const status = new StatusLine();
  try {
    const strategies = flags.strategy ?? (flags.peer ? ["auto"] : ["auto", ...SEARCHES.map(({ name }) => name)]);
    strategies.forEach(chooseStrategy);
    const solvers = [
      ...strategies.map((name) => strategySolver(name, flags.jobs === 1)),
      ...(flags.peer ?? []).map((peer) => peerSolver(peer, scratch)),
    ];
    const twice = solvers.find(({ name }, i) => solvers.findIndex((other) => other.name === name) < i);
    if (twice) throw new UsageError(`two solvers are called ${twice.name}`);
    const shipped = join(__dirname, "..", "clauses");
    const all =
      paths.length > 0
        ? findProblems(paths, scratch, flags.expect)
        : findProblems([join(shipped, "examples"), ...BUILT_IN_SIZES], scratch, flags.expect, shipped);
    const [index, count] = flags.shard ?? [1, 1];
    const problems = all.filter((_, i) => i % count === index - 1);
    const onProgress = (done: number, total: number): void =>
      status.show(
        `[${"#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, ".")}] ${done} of ${total} runs`,
      );
    return await interruptible(async (signal) => [
      await runAll(problems, solvers, { ...flags, signal, file, onProgress }),
      signal.aborted,
    ]);
  } finally {
    status.clear();
    rmSync(scratch, { recursive: true, force: true });
  }
}

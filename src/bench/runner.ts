import { FORMAT, keyOf, type ResultFile, type Row, VERSION } from "./results.js";
import type { Solver } from "./solvers.js";
import type { BenchProblem } from "./suite.js";

export interface Schedule {
  readonly timeout: number;
  readonly memory: number;
  readonly repeats: number;
  readonly jobs: number;
  readonly signal: AbortSignal;
  readonly file?: ResultFile;
  onProgress(done: number, total: number): void;
}

/**
 * Runs every solver on every problem. After an interruption, only the runs that had finished are returned and stored.
 */
export async function runAll(
  problems: readonly BenchProblem[],
  solvers: readonly Solver[],
  schedule: Schedule,
): Promise<Row[]> {
  const { timeout, memory, signal, file } = schedule;
  // Repeats come last, so that a disturbance of the machine spoils one repeat and not all of one run's.
  const runs = Array.from({ length: schedule.repeats }, (_, i) => i + 1).flatMap((repeat) =>
    problems.flatMap((problem) => solvers.map((solver) => ({ problem, solver, repeat }))),
  );
  const rows: Row[] = [];
  let [next, done] = [0, 0];
  const work = async (): Promise<void> => {
    for (let at = next++; at < runs.length && !signal.aborted; at = next++) {
      const { problem, solver, repeat } = runs[at];
      const key = { problem: problem.name, digest: problem.digest, solver: solver.name, repeat, timeout, memory };
      const stored = file?.stored.get(keyOf(key));
      schedule.onProgress(done, runs.length);
      const measurement = stored ?? (await solver.solve(problem, { seconds: timeout, megabytes: memory, signal }));
      if (signal.aborted) return;
      rows[at] = { format: FORMAT, version: VERSION, ...key, ...measurement, expected: problem.expected };
      if (!stored) file?.append(rows[at]);
      done++;
    }
  };
  await Promise.all(Array.from({ length: schedule.jobs }, work));
  return rows.filter(Boolean);
}

import { type Finished, type RunLimits, runProcess } from "./process.js";
import type { Measurement } from "./results.js";
import type { BenchProblem } from "./suite.js";

export interface Solver {
  readonly name: string;
  solve(problem: BenchProblem, limits: RunLimits): Promise<Measurement>;
}

/**
 * hornbeam stops itself at its limits, with the verdicts so far. It is killed only if it overruns them by this much.
 */
const GRACE = { seconds: 3, megabytes: 200 };

export function ownCommand(...args: readonly string[]): string[] {
  return [process.execPath, process.argv[1], ...args];
}

export function firstLine({ stderr, stdout, code }: Finished): string {
  return (stderr.trim() || stdout.trim()).split("\n")[0].slice(0, 200) || `exit ${code}`;
}

/** With several jobs at once, each run keeps to one thread, so that runs do not take each other's cores. */
export function strategySolver(strategy: string, isAlone: boolean): Solver {
  return {
    name: strategy,
    async solve({ path, flags }, { seconds, megabytes, signal }): Promise<Measurement> {
      const options = ["--json", "--strategy", strategy, "--timeout", String(seconds), "--memory", String(megabytes)];
      const command = ownCommand("prove", path, ...options, ...(isAlone ? [] : ["--threads", "1"]), ...flags);
      const run = await runProcess(command, {
        seconds: seconds + GRACE.seconds,
        megabytes: megabytes + GRACE.megabytes,
        signal,
      });
      const measured = { seconds: run.seconds, megabytes: run.megabytes };
      if (run.killed) return { ...measured, outcome: run.killed, queries: [] };
      if (![0, 1, 3].includes(run.code!))
        return { ...measured, outcome: run.code === 2 ? "refused" : "crash", queries: [], detail: firstLine(run) };
      const report = JSON.parse(run.stdout) as {
        queries: { query: string; verdict: string; limit?: string }[];
        statistics: object;
      };
      const limit = report.queries.find((query) => query.limit)?.limit;
      const outcome = limit === "time" ? "timeout" : limit === "memory" ? "memory" : "finished";
      return {
        ...measured,
        ...report.statistics,
        outcome,
        queries: report.queries.map(({ query, verdict }) => ({ query, verdict })),
      };
    },
  };
}

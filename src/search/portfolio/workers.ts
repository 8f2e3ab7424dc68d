import type { Statistics } from "../../evidence/result.js";
import type { Host } from "../core/budget.js";
import type { PortfolioJob } from "../core/job.js";
import type { Finding } from "../core/strategy.js";

/** The plans that run in other threads. */
export class Workers {
  /** Findings not yet looked at, with the strategy that made each. */
  readonly inbox: [strategy: string, finding: Finding][] = [];
  /** The latest from each thread. */
  readonly reports: { readonly statistics: Statistics; readonly diagnostics: readonly string[] }[] = [];
  fault: string | undefined = undefined;
  busy = 0;
  private readonly stops: (() => void)[] = [];

  /** Deals out in turn the plans at these positions, none of which has begun. */
  start(host: Host, positions: readonly number[], job: Omit<PortfolioJob, "plans">): void {
    const threads = Math.min(positions.length, host.workers ?? 0);
    for (let thread = 0; thread < threads; thread++) {
      this.busy++;
      const stop = host.startWorker!(
        { ...job, plans: positions.filter((_, i) => i % threads === thread) },
        (message) => {
          if (message.kind === "finding") this.inbox.push([message.strategy, message.finding]);
          else if (message.kind === "progress") this.reports[thread] = message;
          else if (message.kind === "fault") this.fault = message.message;
          else this.busy = Math.max(0, this.busy - 1);
        },
      );
      this.stops.push(stop);
    }
  }

  stop(): void {
    for (const stop of this.stops.splice(0)) stop();
    this.busy = 0;
  }
}

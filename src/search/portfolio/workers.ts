import type { Statistics } from "../../evidence/result.js";
import type { Host } from "../core/budget.js";
import type { Job } from "../core/job.js";
import type { Finding } from "../core/strategy.js";
import type { Scheduler } from "./scheduler.js";

/** The plans that run in other threads. */
export class Workers {
  /** Findings not yet looked at, with the strategy that made each. */
  readonly inbox: [strategy: string, finding: Finding][] = [];
  /** The latest from each thread. */
  readonly reports: { readonly statistics: Statistics; readonly diagnostics: readonly string[] }[] = [];
  fault: string | undefined = undefined;
  busy = 0;
  private readonly stops: (() => void)[] = [];

  /**
   * Deals the scheduler's plans out in turn. The favourite stays, with all that it has learnt; those that leave start
   * afresh.
   */
  start(host: Host, scheduler: Scheduler, job: Omit<Job, "plans">): void {
    const { runs } = scheduler;
    const running = scheduler.running.toSorted((left, right) => Number(right.plan.isExact) - Number(left.plan.isExact));
    const threads = Math.min(running.length, 1 + (host.workers ?? 0));
    for (let thread = 1; thread < threads; thread++) {
      const dealt = running.filter((_, i) => i % threads === thread);
      for (const run of dealt) scheduler.end(run, undefined);
      this.busy++;
      const stop = host.startWorker!({ ...job, plans: dealt.map((run) => runs.indexOf(run)) }, (message) => {
        if (message.kind === "finding") this.inbox.push([message.strategy, message.finding]);
        else if (message.kind === "progress") this.reports[thread - 1] = message;
        else if (message.kind === "fault") this.fault = message.message;
        else this.busy = Math.max(0, this.busy - 1);
      });
      this.stops.push(stop);
    }
  }

  stop(): void {
    for (const stop of this.stops.splice(0)) stop();
    this.busy = 0;
  }
}

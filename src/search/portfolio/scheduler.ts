import type { Finding, Search, Statistics, Task } from "../strategy.js";
import type { Plan } from "./plans.js";

export interface Run {
  readonly plan: Plan;
  search?: Search;
  /** Milliseconds spent on it, over its share. */
  served: number;
  /** Why it ended with queries undecided. */
  reason?: string;
}

const MILLISECONDS_PER_SLICE = 5;

/** Interleaves plans in one thread, giving each its share of the time. */
export class Scheduler {
  readonly runs: readonly Run[];
  running: readonly Run[];
  private elapsed = 0;

  constructor(
    plans: readonly Plan[],
    private readonly task: Omit<Task, "options">,
  ) {
    this.running = this.runs = plans.map((plan) => ({ plan, served: 0 }));
  }

  get statistics(): Statistics {
    const total = (field: keyof Statistics): number => this.runs.reduce((sum, { search }) => sum + (search?.statistics[field] ?? 0), 0);
    return { made: total("made"), kept: total("kept") };
  }

  /** Runs the plan that is furthest behind for one slice, or until it finds something. */
  slice(): { run: Run; finding: Finding | undefined } {
    this.elapsed = Math.max(this.elapsed, Math.min(...this.running.map(({ plan }) => plan.delay)));
    const due = this.running.filter(({ plan }) => plan.delay <= this.elapsed);
    const run = due.reduce((least, other) => (other.served < least.served ? other : least));
    const start = performance.now();
    const finding = this.advance(run, start + MILLISECONDS_PER_SLICE);
    const spent = performance.now() - start;
    this.elapsed += spent;
    run.served += spent / run.plan.share;
    return { run, finding };
  }

  private advance(run: Run, until: number): Finding | undefined {
    try {
      const { steps } = (run.search ??= run.plan.start(this.task));
      do {
        const { done, value } = steps.next();
        if (done) return this.end(run, value);
        if (value) return value;
      } while (performance.now() < until);
      return undefined;
    } catch (error) {
      // The engine's own limits on stack depth and on the size of a collection.
      if (error instanceof RangeError) return this.end(run, `the search outgrew the runtime: ${error.message}`);
      throw error;
    }
  }

  end(run: Run, reason: string | undefined): undefined {
    run.reason = reason;
    this.running = this.running.filter((other) => other !== run);
  }
}

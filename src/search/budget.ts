import type { Job, WorkerMessage } from "./portfolio/job.js";
import type { Statistics } from "./strategy.js";

export interface Progress extends Statistics {
  readonly seconds: number;
  readonly decided: number;
  readonly queries: number;
}

/** What only the surrounding platform can do. */
export interface Host {
  /** Says which memory limit has been reached, if one has. */
  memoryExhausted?(): string | undefined;
  /** Whether half of the memory allowed is in use. */
  memoryTight?(): boolean;
  /** How many threads `startWorker` may be asked for. */
  readonly workers?: number;
  /** Runs the job in another thread, and returns a function that stops it. */
  startWorker?(job: Job, receive: (message: WorkerMessage) => void): () => void;
}

export interface Limits {
  /** Seconds for the whole problem; 60 unless given. */
  readonly timeout?: number;
  /** Seconds of that which have passed before the call. */
  readonly elapsed?: number;
  /** Aborting ends the search with the verdicts so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly host?: Host;
}

/** What ended a search early. */
export interface Stop {
  readonly limit: "time" | "memory" | "interrupt";
  readonly reason: string;
}

export const DEFAULT_TIMEOUT = 60;
const MILLISECONDS_PER_BREATH = 50;

/** The time, memory and patience left for a problem, shared by all searches on it. */
export class Budget {
  private lastBreath = performance.now();

  constructor(
    readonly limits: Limits,
    readonly start = performance.now(),
    private readonly deadline = start + 1000 * ((limits.timeout ?? DEFAULT_TIMEOUT) - (limits.elapsed ?? 0)),
    /** Clauses made and kept by all searches so far. */
    readonly statistics: Statistics = { made: 0, kept: 0 },
  ) {}

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  /** A budget that ends after this share of the time left, or after `mostSeconds`. */
  part(share: number, mostSeconds = Infinity): Budget {
    const now = performance.now();
    const deadline = now + Math.min(share * (this.deadline - now), 1000 * mostSeconds);
    return new Budget(this.limits, this.start, deadline, this.statistics);
  }

  /** Why the search must stop, if it must. */
  exhausted(): Stop | undefined {
    const { signal, timeout = DEFAULT_TIMEOUT, host } = this.limits;
    if (signal?.aborted) return { limit: "interrupt", reason: "interrupted" };
    if (performance.now() >= this.deadline)
      return { limit: "time", reason: `the time limit of ${timeout} s was reached` };
    const reason = host?.memoryExhausted?.();
    return reason ? { limit: "memory", reason } : undefined;
  }

  get needsBreath(): boolean {
    return performance.now() - this.lastBreath > MILLISECONDS_PER_BREATH;
  }

  /** Lets the event loop run, so that signals and messages arrive. */
  async breathe(milliseconds = 0): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    this.lastBreath = performance.now();
  }

  /** Runs the steps to their result; nothing if the budget ends first. */
  async run<Result>(steps: Iterator<undefined, Result>): Promise<Result | undefined> {
    for (let checked = 0; ;) {
      const { done, value } = steps.next();
      if (done) return value;
      if (performance.now() - checked < 2) continue;
      checked = performance.now();
      if (this.needsBreath) await this.breathe();
      if (this.exhausted()) return undefined;
    }
  }
}

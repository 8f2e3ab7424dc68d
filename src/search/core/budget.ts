import { INTERRUPTED, LimitReached, type Stop, timeLimit, watched } from "../../base/limits.js";
import type { Statistics } from "../../evidence/result.js";
import type { Job, WorkerMessage } from "./job.js";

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
  /** Whether the user has asked to stop. */
  isInterrupted?(): boolean;
  /** Runs work that does not yield, and breaks it off by force after so many milliseconds or on the user's interrupt. */
  preemptibly?<Result>(work: () => Result, milliseconds: number): { value: Result } | "time" | "interrupt";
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

export const DEFAULT_TIMEOUT = 60;
const MILLISECONDS_PER_YIELD = 50;
/** Work that cannot pause may overrun the time limit by this much, so that a verdict found at the limit is checked. */
const MILLISECONDS_OF_GRACE = 300;

/** What a budget shares with its parts. */
interface Account {
  readonly start: number;
  readonly deadline: number;
  readonly statistics: Statistics;
  lastYield: number;
  /** The limit that broke work off. Nothing goes on after that, since the work may have been left half done. */
  stop?: Stop;
}

/** The time, memory and patience left for a problem, shared by all searches on it. */
export class Budget {
  constructor(
    readonly limits: Limits,
    private readonly account: Account = openAccount(limits),
    private readonly deadline = account.deadline,
  ) {}

  get seconds(): number {
    return (performance.now() - this.account.start) / 1000;
  }

  /** Clauses made and kept by all searches so far. */
  get statistics(): Statistics {
    return this.account.statistics;
  }

  /** A budget that ends after this share of the time left, or after `maxSeconds`. */
  part(share: number, maxSeconds = Infinity): Budget {
    const now = performance.now();
    return new Budget(this.limits, this.account, now + Math.min(share * (this.deadline - now), 1000 * maxSeconds));
  }

  /** The same budget, for a search whose progress is not the problem's. */
  quiet(): Budget {
    return new Budget({ ...this.limits, onProgress: undefined }, this.account, this.deadline);
  }

  /** Why the search must stop, if it must. */
  exhausted(): Stop | undefined {
    return this.account.stop ?? limitAt(this.deadline, this.limits);
  }

  /** Runs work that cannot pause. It gives nothing if a limit on the whole problem, not on a part, ends it. */
  guard<Result>(work: () => Result): Result | undefined {
    const { account, limits } = this;
    if (account.stop) return undefined;
    try {
      return withinLimitsOf(limits, account.deadline + MILLISECONDS_OF_GRACE, work);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      account.stop = error.stop;
      return undefined;
    }
  }

  get shouldYield(): boolean {
    return performance.now() - this.account.lastYield > MILLISECONDS_PER_YIELD;
  }

  /** Lets signals and messages arrive. */
  async yieldToEventLoop(milliseconds = 0): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    this.account.lastYield = performance.now();
  }

  /** Runs the steps to their result; nothing if the budget ends first. They can be resumed unless the whole has. */
  async run<Result>(steps: Iterator<undefined, Result>): Promise<Result | undefined> {
    for (;;) {
      const last = this.guard(() => {
        let next = steps.next();
        while (!next.done && !this.shouldYield && performance.now() < this.deadline) next = steps.next();
        return next;
      });
      if (last?.done) return last.value;
      if (this.shouldYield) await this.yieldToEventLoop();
      if (this.exhausted()) return undefined;
    }
  }
}

function openAccount({ timeout = DEFAULT_TIMEOUT, elapsed = 0 }: Limits): Account {
  const start = performance.now();
  return { start, deadline: start + 1000 * (timeout - elapsed), statistics: { made: 0, kept: 0 }, lastYield: start };
}

function limitAt(deadline: number, { signal, timeout = DEFAULT_TIMEOUT, host }: Limits): Stop | undefined {
  if (signal?.aborted || host?.isInterrupted?.()) return INTERRUPTED;
  if (performance.now() >= deadline) return timeLimit(timeout);
  const reason = host?.memoryExhausted?.();
  return reason ? { limit: "memory", reason } : undefined;
}

/** Runs work that cannot pause, which throws a LimitReached at the deadline or at another of the limits. */
export function withinLimitsOf<Result>(limits: Limits, deadline: number, work: () => Result): Result {
  const { host, timeout = DEFAULT_TIMEOUT } = limits;
  // Force is for work that reaches no checkpoint.
  const patience = Math.max(0, deadline - performance.now()) + MILLISECONDS_OF_GRACE;
  const outcome = watched(
    () => limitAt(deadline, limits),
    () => host?.preemptibly?.(work, patience) ?? { value: work() },
  );
  if (typeof outcome === "object") return outcome.value;
  throw new LimitReached(outcome === "time" ? timeLimit(timeout) : INTERRUPTED);
}

import { isTooLarge } from "../../base/limits.js";
import type { Statistics } from "../../evidence/result.js";
import { countClauses } from "../../logic/rows/rows.js";
import type { Finding, Search, Task } from "../core/strategy.js";
import type { Plan } from "./plans.js";

export interface Run {
  readonly plan: Plan;
  search?: Search;
  /** Milliseconds spent on it. */
  spent: number;
  /** Why it ended with queries undecided. */
  reason?: string;
}

/** Short enough that a plan which would end at once hardly waits, and long enough that switching costs nothing. */
const MILLISECONDS_PER_SLICE = 5;
/** Approximations seldom win, so a problem that the exact plans decide quickly never builds them. */
const MILLISECONDS_BEFORE_LATE_PLANS = 600;
/** The favourite usually wins, and with this part of a thread it takes under one and a half times its own time. */
const FAVOURITE_PART = 0.75;
/** Clauses that keep growing mark a search that will not end, so large ones count as several. */
const SYMBOLS_PER_CLAUSE = 8;
/** An opening turn lasts for this many clauses and two for each input, or this long and a little for each input. */
const OPENING_CLAUSES = 1000;
const OPENING_MILLISECONDS = 400;

/**
 * Interleaves plans in one thread. The first exact one that is running is the favourite, together with the guaranteed
 * one if there is one, and the others share what is left. Each gets a fixed part of the time for as long as it runs, so
 * one that would end alone ends here too.
 */
export class Scheduler {
  readonly runs: Run[] = [];
  running: readonly Run[] = [];
  /** What the searches that were let go had counted and learnt. */
  private readonly past = { made: 0, kept: 0, diagnostics: [] as string[] };
  private elapsed = 0;

  constructor(
    private readonly task: Omit<Task, "options">,
    /** Whether this is the first thread. In another, no plan is the favourite. */
    private readonly hasFavourite: boolean,
  ) {}

  add(plans: readonly Plan[]): void {
    const runs = plans.map((plan) => ({ plan, spent: 0 }));
    this.runs.push(...runs);
    this.running = [...this.running, ...runs];
  }

  /** Whether some opener's turn has yet to end. */
  get isOpening(): boolean {
    return this.running.some((run) => this.opens(run));
  }

  get statistics(): Statistics {
    const total = (field: keyof Statistics): number =>
      this.runs.reduce((sum, { search }) => sum + (search?.statistics[field] ?? 0), this.past[field]);
    return { made: total("made"), kept: total("kept") };
  }

  /** What the searches on the problem itself have learnt. */
  diagnostics(): string[] {
    return [...this.past.diagnostics, ...this.runs.flatMap(diagnosticsOf)];
  }

  /** Runs the plan whose turn it is for one slice, or until it finds something. */
  slice(): { run: Run; finding: Finding | undefined } {
    const run = this.running.find((candidate) => this.opens(candidate)) ?? this.furthestBehind();
    const start = performance.now();
    const finding = this.advance(run, start + MILLISECONDS_PER_SLICE);
    const spent = performance.now() - start;
    this.elapsed += spent;
    run.spent += spent;
    return { run, finding };
  }

  /**
   * An opener keeps the thread while its work stays in proportion to the problem, so easy problems pay for nothing
   * else.
   */
  private opens({ plan, search, spent }: Run): boolean {
    const length = countClauses(this.task.problem);
    const { made = 0, symbols = 0 } = search?.statistics ?? {};
    const work = Math.max(made, symbols / SYMBOLS_PER_CLAUSE);
    return plan.stage === "opener" && work < OPENING_CLAUSES + 2 * length && spent < OPENING_MILLISECONDS + length / 3;
  }

  private furthestBehind(): Run {
    const isDue = ({ plan }: Run): boolean => plan.stage !== "late" || this.elapsed > MILLISECONDS_BEFORE_LATE_PLANS;
    const due = this.running.some(isDue) ? this.running.filter(isDue) : this.running;
    const first = due.find(({ plan }) => plan.isExact);
    const favourites = this.hasFavourite ? due.filter((run) => run === first || run.plan.isGuaranteed) : [];
    const others = due.filter((run) => !favourites.includes(run));
    const isTheirTurn = favourites.reduce((sum, { spent }) => sum + spent, 0) < FAVOURITE_PART * this.elapsed;
    return (others.length === 0 || (isTheirTurn && favourites.length > 0) ? favourites : others).reduce((least, run) =>
      run.spent / run.plan.share < least.spent / least.plan.share ? run : least,
    );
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
      if (isTooLarge(error)) return this.end(run, `the terms grew too large for ${run.plan.strategy}`);
      throw error;
    }
  }

  /** Ends the plan and frees its search. */
  end(run: Run, reason: string | undefined): undefined {
    this.past.made += run.search?.statistics.made ?? 0;
    this.past.kept += run.search?.statistics.kept ?? 0;
    if (reason !== undefined) this.past.diagnostics.push(...diagnosticsOf(run));
    run.reason = reason;
    run.search = undefined;
    this.running = this.running.filter((other) => other !== run);
  }
}

function diagnosticsOf({ plan, search }: Run): string[] {
  return plan.isExact ? (search?.explain?.() ?? []).map((line) => `${plan.strategy}: ${line}`) : [];
}

import { algebraNotes } from "../../algebra/equations/notes.js";
import type { Stop } from "../../base/limits.js";
import { checkEvidence, type CheckResult } from "../../check/check.js";
import type { QueryResult, Statistics } from "../../evidence/result.js";
import type { Problem } from "../../logic/problem.js";
import { classify } from "../classes/classify.js";
import type { Budget } from "../core/budget.js";
import type { Finding } from "../core/strategy.js";
import { packProblem } from "./job.js";
import { plansFor } from "./plans.js";
import { Scheduler } from "./scheduler.js";
import { Workers } from "./workers.js";

export interface Request {
  /** As `--strategy` takes it. */
  readonly strategy: string;

  /** Whether to go on after a proof of secrecy without evidence, in the hope of one with. */
  readonly certify: boolean;
  readonly onResult?: (query: number, result: QueryResult) => void;
  /** For a search that takes turns with others, whose threads would go on between its turns. */
  readonly singleThreaded?: boolean;
}

/** Threads take some tenths of a second to start, so only a problem that has lasted gets them. */
const SECONDS_BEFORE_WORKERS = 1;
/** The search for a certificate may take this long, or this many times what the verdict took. */
const CERTIFY_SECONDS = 5;
const CERTIFY_FACTOR = 10;

/** Decides the queries of a clause problem. No evidence becomes a verdict before the checker has accepted it. */
export async function decide(problem: Problem, request: Request, budget: Budget): Promise<QueryResult[]> {
  const decision = new Decision(problem, request, budget);
  try {
    return await decision.resume(budget);
  } finally {
    decision.close();
  }
}

/** A search that can be cut off by a part of its budget, and go on in another. It must be closed in the end. */
export class Decision {
  private readonly open: Set<number>;
  private readonly decided = new Map<number, QueryResult>();
  private readonly scheduler: Scheduler;
  private readonly workers = new Workers();
  private readonly began: number;
  /** The classifier's guarantee, which decides what goes first. */
  private readonly terminates: boolean;
  private settled: Uint8Array | undefined = undefined;
  private certifyUntil = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly request: Request,
    private readonly budget: Budget,
  ) {
    this.open = new Set(problem.queries.keys());
    this.terminates = classify(problem).terminates;
    const plans = plansFor(problem, request.strategy, this.terminates);
    this.scheduler = new Scheduler(plans, { problem, open: this.open });
    this.began = budget.seconds;
  }

  /** Searches on until the part of the budget ends, and returns the verdicts so far. */
  async resume(part: Budget): Promise<QueryResult[]> {
    return this.results(await this.search(part));
  }

  /** Spends no more time on the query. */
  drop(query: number): void {
    this.open.delete(query);
    if (this.settled) this.settled[query] = 1;
  }

  /** Returns the limit that ended the search, if one did. */
  private async search(budget: Budget): Promise<Stop | undefined> {
    const { scheduler, workers } = this;
    while (this.open.size > 0 && budget.seconds < this.certifyUntil) {
      const stop = budget.exhausted();
      if (stop) return stop;
      if (this.terminates && budget.limits.host?.memoryTight?.()) this.keepOnlyOrdered();
      if (scheduler.running.length > 0) budget.guard(() => this.work(budget));
      else if (workers.busy === 0) break;
      if (this.open.size === 0 || (scheduler.running.length > 0 && !budget.shouldYield)) continue;

      await budget.yieldToEventLoop(scheduler.running.length > 0 ? 0 : 10);
      if (workers.fault) throw new Error(workers.fault);
      for (const [strategy, finding] of workers.inbox.splice(0)) budget.guard(() => this.accept(strategy, finding));
      if (!this.settled && budget.seconds - this.began > SECONDS_BEFORE_WORKERS) this.startWorkers();
      const counts = { decided: this.decided.size, queries: this.problem.queries.length };
      budget.limits.onProgress?.({ seconds: budget.seconds, ...counts, ...this.statistics() });
    }
    return undefined;
  }

  private work(budget: Budget): void {
    const { scheduler } = this;
    do {
      const { run, finding } = scheduler.slice();
      if (finding) this.accept(run.plan.strategy, finding);
    } while (this.open.size > 0 && scheduler.running.length > 0 && !budget.shouldYield && !budget.exhausted());
  }

  private startWorkers(): void {
    const { host } = this.budget.limits;
    const { running } = this.scheduler;
    if (
      !host?.workers ||
      this.request.singleThreaded ||
      running.length < 2 ||
      this.open.size === 0 ||
      running.some((run) => this.scheduler.isOpening(run))
    )
      return;
    const settled = (this.settled = new Uint8Array(new SharedArrayBuffer(this.problem.queries.length)).fill(1));
    for (const query of this.open) settled[query] = 0;
    const [{ strategy }, { terminates }] = [this.request, this];
    this.workers.start(host, this.scheduler, { ...packProblem(this.problem), strategy, terminates, settled });
  }

  /** The guaranteed strategy must not run out of memory for the sake of the others. */
  private keepOnlyOrdered(): void {
    const { running } = this.scheduler;
    const guaranteed = running.find(({ plan }) => plan.strategy === "ordered" && plan.isExact);
    if (!guaranteed) return;
    this.workers.stop();
    for (const run of running) if (run !== guaranteed) this.scheduler.end(run, undefined);
  }

  private accept(strategy: string, finding: Finding): void {
    const { query, verdict } = finding;
    const earlier = this.decided.get(query);
    if (earlier && earlier.verdict !== verdict)
      throw new Error(`${earlier.strategy} and ${strategy} disagree on query ${query + 1}`);
    if (!this.open.has(query) || (earlier && !finding.evidence)) return;
    const check = this.check(finding);
    if (check && !check.ok) throw new Error(`the checker refused the evidence that ${strategy} found: ${check.reason}`);
    const notes = finding.verdict === "secure" ? [...algebraNotes(this.problem), ...(finding.notes ?? [])] : [];
    this.decided.set(query, {
      ...this.heading(query),
      verdict,
      strategy,
      checked: !!check,
      notes,
      evidence: check?.evidence,
    });
    this.request.onResult?.(query, this.decided.get(query)!);
    if (check || !this.request.certify) this.drop(query);
    if (this.request.certify && this.decided.size === this.problem.queries.length) this.seekCertificates();
  }

  private check({ query, verdict, evidence }: Finding): CheckResult | undefined {
    return evidence && checkEvidence(this.problem, query, verdict, evidence);
  }

  private seekCertificates(): void {
    const { seconds } = this.budget;
    this.certifyUntil = Math.min(
      this.certifyUntil,
      seconds + Math.max(CERTIFY_SECONDS, CERTIFY_FACTOR * (seconds - this.began)),
    );
    for (const run of this.scheduler.running) if (!run.plan.certifies) this.scheduler.end(run, undefined);
  }

  private results(stop: Stop | undefined): QueryResult[] {
    const exact = this.scheduler.runs.filter(({ plan }) => plan.isExact);
    const isComplete = this.decided.size === this.problem.queries.length;
    const reasons = [...new Set(exact.flatMap(({ reason }) => reason ?? []))];
    const reason = stop?.reason ?? (reasons.join("; ") || "every search ended without a verdict");
    const diagnostics = isComplete
      ? []
      : [...this.scheduler.diagnostics(), ...this.workers.reports.flatMap((report) => report.diagnostics)];
    const notes = [...new Set([...(stop ? reasons : []), ...diagnostics])];
    const strategy = this.request.strategy.split(":")[0];
    return this.problem.queries.map(
      (_, query) =>
        this.decided.get(query) ?? {
          ...this.heading(query),
          verdict: "unknown",
          strategy,
          checked: false,
          reason,
          limit: stop?.limit,
          notes,
        },
    );
  }

  close(): void {
    this.workers.stop();
    Object.assign(this.budget.statistics, this.statistics());
  }

  private heading(query: number): Pick<QueryResult, "query" | "label" | "seconds"> {
    const { text, label } = this.problem.queries[query];
    return { query: text, label, seconds: this.budget.seconds };
  }

  private statistics(): Statistics {
    const parts = [
      this.budget.statistics,
      this.scheduler.statistics,
      ...this.workers.reports.map(({ statistics }) => statistics),
    ];
    return parts.reduce((total, part) => ({
      made: total.made + (part?.made ?? 0),
      kept: total.kept + (part?.kept ?? 0),
    }));
  }
}

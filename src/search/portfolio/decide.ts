import { algebraNotes } from "../../algebra/equations/notes.js";
import { variantTable } from "../../algebra/equations/table.js";
import type { Stop } from "../../base/limits.js";
import { trustedBy } from "../../check/certificate.js";
import { checkEvidence, type CheckResult } from "../../check/check.js";
import type { QueryResult, Ruling, Statistics } from "../../evidence/result.js";
import type { Problem } from "../../logic/problem.js";
import { classify } from "../classes/classify.js";
import type { Budget } from "../core/budget.js";
import type { Finding } from "../core/strategy.js";
import { packProblem } from "./job.js";
import { type Plan, plansFor } from "./plans.js";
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

/** A thread takes about this long to start, so a problem that ends sooner gains nothing by one. */
const SECONDS_BEFORE_WORKERS = 0.1;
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
  private readonly plans: readonly Plan[];
  /** The plans that no thread has yet. None is ever moved, so no search is begun twice. */
  private waiting: Plan[];
  private settled: Uint8Array | undefined = undefined;
  private certifyUntil = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly request: Request,
    private readonly budget: Budget,
  ) {
    this.open = new Set(problem.queries.keys());
    this.terminates = classify(problem).terminates;
    this.plans = plansFor(problem, request.strategy, this.terminates);
    this.waiting = this.plans.filter(({ stage }) => stage !== "opener");
    this.scheduler = new Scheduler({ problem, open: this.open, certify: request.certify }, true);
    this.scheduler.add(this.plans.filter(({ stage }) => stage === "opener"));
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
      if (this.terminates && budget.limits.host?.memoryTight?.()) this.keepOnlyGuaranteed();
      budget.guard(() => this.deal());
      if (scheduler.running.length > 0) budget.guard(() => this.work(budget));
      else if (workers.busy === 0) break;
      const hasWork = scheduler.running.length > 0 || this.waiting.length > 0;
      if (this.open.size === 0 || (hasWork && !budget.shouldYield)) continue;

      await budget.yieldToEventLoop(hasWork ? 0 : 10);
      if (workers.fault) throw new Error(workers.fault);
      for (const [strategy, finding] of workers.inbox.splice(0)) budget.guard(() => this.accept(strategy, finding));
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

  /** Once the opening is over, gives the waiting plans to other threads, or to this one if there is no other. */
  private deal(): void {
    const { scheduler, request, problem, terminates } = this;
    if (this.waiting.length === 0 || scheduler.isOpening) return;
    const { host } = this.budget.limits;
    if (request.singleThreaded || !host?.workers) return scheduler.add(this.waiting.splice(0));
    if (scheduler.running.length === 0) return scheduler.add(this.waiting.splice(0, 1));
    if (this.budget.seconds - this.began < SECONDS_BEFORE_WORKERS) return;
    const settled = new Uint8Array(new SharedArrayBuffer(problem.queries.length)).fill(1);
    for (const query of this.open) settled[query] = 0;
    this.settled = settled;
    const positions = this.waiting.splice(0).map((plan) => this.plans.indexOf(plan));
    const { strategy, certify } = request;
    this.workers.start(host, positions, { ...packProblem(problem), strategy, certify, terminates, settled });
  }

  /** The guaranteed plan must not run out of memory for the sake of the others. */
  private keepOnlyGuaranteed(): void {
    if (!this.scheduler.running.some(({ plan }) => plan.isGuaranteed)) return;
    this.workers.stop();
    this.keepOnly(({ isGuaranteed }) => isGuaranteed);
  }

  private keepOnly(isWanted: (plan: Plan) => boolean): void {
    this.waiting = this.waiting.filter(isWanted);
    for (const run of this.scheduler.running) if (!isWanted(run.plan)) this.scheduler.end(run, undefined);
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
    const trusted = finding.evidence && trustedBy(finding.evidence);
    if (trusted) notes.push(`the check trusts ${trusted}`);
    const ruling: Ruling =
      verdict === "attack"
        ? { verdict, strategy, checked: true, notes, evidence: check!.evidence }
        : { verdict, strategy, checked: !!check, notes, evidence: check?.evidence };
    this.decided.set(query, { ...this.heading(query), ...ruling });
    this.request.onResult?.(query, this.decided.get(query)!);
    if (check || !this.request.certify) this.drop(query);
    if (this.request.certify && this.decided.size === this.problem.queries.length) this.seekCertificates();
  }

  private check({ query, verdict, evidence }: Finding): CheckResult | undefined {
    return evidence && checkEvidence(this.problem, query, verdict, evidence, variantTable);
  }

  private seekCertificates(): void {
    const { seconds } = this.budget;
    this.certifyUntil = Math.min(
      this.certifyUntil,
      seconds + Math.max(CERTIFY_SECONDS, CERTIFY_FACTOR * (seconds - this.began)),
    );
    this.keepOnly(({ certifies }) => certifies);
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

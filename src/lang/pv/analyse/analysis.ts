/* Decides a model's queries: gives the searches their turns, within the limits, and says when to stop. */
import type { QueryResult, Statistics } from "../../../evidence/result.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import type { AnalysisRequest } from "../../common/language.js";
import { certify } from "./certificate.js";
import { Helper } from "./helper.js";
import { Plan } from "./plan.js";
import { addTo, type Turn } from "./tasks.js";
import { Verdicts } from "./verdicts.js";

export interface Findings {
  readonly queries: readonly QueryResult[];
  /** The proved queries whose premises never hold together. */
  readonly vacuous: readonly number[];
}

/** The first search is alone for so long. Most models need less, and at first the compiler uses the second core. */
const SECONDS_ALONE = 1;
/** Once only doubtful queries are left, the searches go on for this long, or for as long again as they have taken. */
const SECONDS_OF_PATIENCE = 3;
const MILLISECONDS_OF_WAITING = 10;

export async function analyse(model: ProcessModel, request: AnalysisRequest, budget: Budget): Promise<Findings> {
  const analysis = new Analysis(model, request, budget);
  const { verdicts, plan } = analysis;
  const lessons = new Map<number, readonly string[]>();
  try {
    await analysis.search();
    for (const query of verdicts.open) lessons.set(query, analysis.lessons(query));
  } finally {
    analysis.close();
  }
  const stop = budget.exhausted();
  if (request.certify) await certify(model, verdicts, budget);
  return {
    queries: model.queries.map((_, query) => verdicts.result(query, plan.strategy, stop, lessons.get(query) ?? [])),
    vacuous: [...verdicts.proofs].flatMap(([query, { isVacuous }]) => (isVacuous ? query : [])),
  };
}

class Analysis {
  readonly verdicts: Verdicts;
  readonly plan: Plan;
  private helper?: Helper;

  constructor(
    private readonly model: ProcessModel,
    private readonly request: AnalysisRequest,
    private readonly budget: Budget,
  ) {
    this.verdicts = new Verdicts(model, budget, request.onResult);
    this.plan = new Plan(model, request, this.verdicts);
  }

  async search(): Promise<void> {
    const { model, verdicts, plan, budget } = this;
    let patience = Infinity;
    plan.start();
    while (verdicts.open.size > 0 && !budget.exhausted() && budget.seconds < patience) {
      plan.adapt();
      this.widen();
      if (plan.hasWork) await plan.advance(budget);
      else if (this.helper?.isBusy) await budget.yieldToEventLoop(MILLISECONDS_OF_WAITING);
      else break;
      if (this.helper) budget.guard(() => this.helper!.exchange());
      if (budget.limits.host?.memoryTight?.()) this.saveMemory();
      const more = Math.max(SECONDS_OF_PATIENCE, budget.seconds);
      patience = this.isLeftWithDoubts ? Math.min(patience, budget.seconds + more) : Infinity;
      const counts = { decided: model.queries.length - verdicts.open.size, queries: model.queries.length };
      budget.limits.onProgress?.({ seconds: budget.seconds, ...counts, ...this.statistics });
    }
  }

  /** What the oldest search that is still at work on the query has learnt. */
  lessons(query: number): string[] {
    const turn = this.plan.tasks.running.find(({ task }) => task.queries.includes(query) && task.explain);
    return turn?.task.explain?.() ?? [];
  }

  close(): void {
    this.helper?.stop();
    this.plan.tasks.end(() => true);
    addTo(this.budget.statistics, this.statistics);
  }

  /** Whether the first search is over, and has a derivation without a run for each open query. */
  private get isLeftWithDoubts(): boolean {
    const { request, verdicts, plan } = this;
    if (request.sessions !== undefined || plan.tasks.running.includes(plan.first!)) return false;
    return [...verdicts.open].every((query) => verdicts.doubts.has(query));
  }

  private get statistics(): Statistics {
    return addTo(this.plan.tasks.statistics, this.helper?.statistics);
  }

  /** Evidence is written from a search's own state, so a certificate keeps all searches in this thread. */
  private widen(): void {
    const { model, request, verdicts, plan } = this;
    const { first } = plan;
    if (!first || this.helper) return;
    if (!plan.tasks.running.includes(first)) return plan.widen();
    if (first.spent < SECONDS_ALONE || plan.isWide) return;
    const { host } = this.budget.limits;
    if (host?.workers && !request.certify)
      this.helper = this.budget.guard(() => new Helper(model, request, verdicts, host));
    else plan.widen();
  }

  /** The oldest search must not run out of memory for the sake of the others. */
  private saveMemory(): void {
    const { tasks } = this.plan;
    const oldest = tasks.running.find(({ task }) => task.statistics);
    const size = (turn: Turn | undefined): number => turn?.task.statistics?.().kept ?? 0;
    if (!oldest) return;
    this.helper?.stop();
    tasks.end((turn) => turn !== oldest && size(turn) > size(oldest) / 10);
  }
}

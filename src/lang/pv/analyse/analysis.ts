/*
 * Decides a model's queries. One saturation for all of them has the time to itself at first. Other searches join it
 * when it has lasted, or has found a derivation that is no run.
 */
import { listAt } from "../../../base/lists.js";
import type { QueryResult } from "../../../evidence/result.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import { chooseStrategy } from "../../../search/strategies/strategies.js";
import type { AnalysisRequest } from "../../common/language.js";
import { eventUse } from "../translate/events.js";
import { isReachability } from "../translate/plain.js";
import type { Abstraction } from "../translate/translation.js";
import { ClauseSearch, type Surroundings } from "./clause-search.js";
import { PortfolioSearch } from "./portfolio-search.js";
import { type Bound, RunSearch } from "./run-search.js";
import type { SpuriousDerivation } from "./spurious.js";
import { Tasks, type Turn } from "./tasks.js";
import { Verdicts } from "./verdicts.js";

export const DEFAULT_SESSIONS = 2;

/** The first search is alone for so long. */
const SECONDS_ALONE = 1;
/** Once only doubtful queries are left, the searches go on for this long, or for as long again as they have taken. */
const SECONDS_OF_PATIENCE = 3;
/** The shares of the time. Searches of one kind divide theirs. */
const SHARES = { first: 6, refined: 3, groups: 2, portfolio: 1, runs: 1, induction: 1, coarse: 0.5 };

export async function analyse(model: ProcessModel, request: AnalysisRequest, budget: Budget): Promise<QueryResult[]> {
  return new Analysis(model, request, budget).results();
}

class Analysis implements Surroundings {
  readonly verdicts: Verdicts;
  private readonly tasks = new Tasks();
  private readonly strategy: string;
  private first?: Turn;
  private isWide = false;
  /** The lemmas that the searches on clauses use. */
  private lemmas: number[] = [];
  /** By query: the steps that its derivations took twice. */
  private readonly precise = new Map<number, Set<number>>();
  /** The queries for which that has grown since a search was started for them. */
  private readonly unrefined = new Set<number>();
  /** The searches for runs that have been started, as text. */
  private readonly bounds = new Set<string>();

  constructor(
    readonly model: ProcessModel,
    private readonly request: AnalysisRequest,
    private readonly budget: Budget,
  ) {
    this.verdicts = new Verdicts(model, budget, request.onResult);
    this.strategy = chooseStrategy(request.strategy).name;
  }

  private get open(): number[] {
    return [...this.verdicts.open];
  }

  async results(): Promise<QueryResult[]> {
    const { model, verdicts, tasks, budget } = this;
    try {
      await this.search();
      const stop = budget.exhausted();
      return model.queries.map((_, query) => {
        const lessons = verdicts.open.has(query) ? this.lessons(query) : [];
        return verdicts.result(query, this.strategy, stop, lessons);
      });
    } finally {
      tasks.end(() => true);
      budget.statistics.made += tasks.statistics.made;
      budget.statistics.kept += tasks.statistics.kept;
    }
  }

  private async search(): Promise<void> {
    const { model, verdicts, tasks, budget } = this;
    let patience = Infinity;
    this.start();
    while (verdicts.open.size > 0 && !budget.exhausted() && budget.seconds < patience) {
      if (this.usesClauses) this.adapt();
      if (tasks.running.length === 0) break;
      await tasks.advance(budget);
      tasks.end(({ task }) => !task.queries.some((query) => verdicts.open.has(query)));
      if (this.request.sessions === undefined && this.open.every((query) => verdicts.doubts.has(query)))
        patience = Math.min(patience, budget.seconds + Math.max(SECONDS_OF_PATIENCE, budget.seconds));
      const counts = { decided: model.queries.length - verdicts.open.size, queries: model.queries.length };
      budget.limits.onProgress?.({ seconds: budget.seconds, ...counts, ...tasks.statistics });
    }
  }

  private get usesClauses(): boolean {
    return this.strategy === "auto" || this.strategy === "selection";
  }

  private start(): void {
    const { model, strategy, open } = this;
    if (this.usesClauses) {
      this.first = this.tasks.add(new ClauseSearch(this, this.abstraction(open)), SHARES.first);
      if (open.some((query) => model.queries[query].isLemma)) this.proveLemmas();
    } else if (strategy === "bounded") {
      const reason = "the strategy bounded proves nothing of a process with replication";
      for (const query of open) this.verdicts.obstacles.set(query, reason);
      this.searchRuns(open);
    } else {
      const reason = `the strategy ${strategy} decides only secrecy and reachability`;
      for (const query of open) if (!isReachability(model.queries[query])) this.verdicts.obstacles.set(query, reason);
      this.usePortfolio();
    }
  }

  /** Starts the searches that what has happened so far calls for. */
  private adapt(): void {
    const { model, verdicts, tasks } = this;
    const lemmas = [...verdicts.proofs.keys()].filter((query) => model.queries[query].isLemma);
    if (lemmas.length > this.lemmas.length) {
      this.lemmas = lemmas;
      tasks.end(({ task }) => task instanceof ClauseSearch);
      for (const query of this.precise.keys()) this.unrefined.add(query);
      this.isWide = false;
      this.start();
    }
    const unrefined = [...this.unrefined].filter((query) => verdicts.open.has(query));
    this.unrefined.clear();
    if (unrefined.length > 0) {
      const precise = new Set(unrefined.flatMap((query) => [...this.precise.get(query)!]));
      tasks.add(new ClauseSearch(this, this.abstraction(unrefined, precise)), SHARES.refined);
    }
    if (!this.isWide && (this.first!.spent > SECONDS_ALONE || !tasks.running.includes(this.first!))) this.widen();
    if (this.budget.limits.host?.memoryTight?.()) this.saveMemory();
  }

  doubt(query: number, derivation: SpuriousDerivation, { precise }: Abstraction): void {
    const { verdicts } = this;
    if (!verdicts.doubts.has(query)) verdicts.doubts.set(query, derivation);
    const known = this.precise.get(query) ?? new Set(precise);
    const wanted = derivation.repeated.length > 0 ? derivation.repeated : derivation.inputs;
    if (wanted.some((point) => !known.has(point))) {
      this.precise.set(query, new Set([...known, ...wanted]));
      this.unrefined.add(query);
    }
    if (this.strategy === "auto" && verdicts.doubts.get(query) === derivation)
      this.addRunSearch(query, [derivation.copies], SHARES.runs);
  }

  private widen(): void {
    const { open, tasks, model } = this;
    this.isWide = true;
    const groups = this.groups(open);
    if (groups.length > 1 || this.groups(this.first!.task.queries).length > 1)
      for (const group of groups)
        tasks.add(new ClauseSearch(this, this.abstraction(group)), SHARES.groups / groups.length);
    if (this.strategy !== "auto") return;
    this.usePortfolio();
    this.searchRuns(open);
    const inductive = open.filter((query) => !model.queries[query].isLemma && !isReachability(model.queries[query]));
    if (inductive.length > 1)
      tasks.add(new ClauseSearch(this, { ...this.abstraction(inductive), byInduction: true }), SHARES.induction);
    for (const query of inductive)
      tasks.add(
        new ClauseSearch(this, { ...this.abstraction([query]), byInduction: true }),
        SHARES.induction / inductive.length,
      );
  }

  /** The queries that need the same events as hypotheses. Each event that a group leaves out makes its clauses smaller. */
  private groups(queries: readonly number[]): number[][] {
    const groups = new Map<string, number[]>();
    for (const position of queries) {
      const query = this.model.queries[position];
      const { begins, counted } = eventUse(query.kind === "correspondence" ? [query] : [], []);
      const key = [...begins]
        .map((event) => `${event.id} ${counted.has(event)}`)
        .sort()
        .join();
      listAt(groups, key).push(position);
    }
    return [...groups.values()];
  }

  /** A lemma is often what makes the saturation end, so it gets clauses of its own, and induction. */
  private proveLemmas(): void {
    const lemmas = this.open.filter((query) => this.model.queries[query].isLemma);
    for (const [rank, lemma] of lemmas.entries())
      for (const byInduction of [false, true])
        this.tasks.add(
          new ClauseSearch(this, { ...this.abstraction([lemma]), byInduction }),
          SHARES.first / (rank + 1) ** 2,
        );
    if (lemmas.length > 1)
      this.tasks.add(new ClauseSearch(this, { ...this.abstraction(lemmas), byInduction: true }), SHARES.induction);
  }

  private usePortfolio(): void {
    const { model, verdicts, tasks } = this;
    const queries = this.open.filter((query) => isReachability(model.queries[query]) && !verdicts.doubts.has(query));
    if (queries.length === 0 || tasks.running.some(({ task }) => task instanceof PortfolioSearch)) return;
    const abstraction = { queries, lemmas: [], precise: [] };
    tasks.add(new PortfolioSearch(model, abstraction, this.request.strategy, verdicts), SHARES.portfolio);
  }

  private searchRuns(queries: readonly number[]): void {
    const bounds = Array.from({ length: this.request.sessions ?? DEFAULT_SESSIONS }, (_, i) => i + 1);
    for (const query of queries) this.addRunSearch(query, bounds, SHARES.runs / queries.length);
  }

  private addRunSearch(query: number, bounds: readonly Bound[], share: number): void {
    const key = JSON.stringify([query, bounds.map((bound) => (typeof bound === "number" ? bound : [...bound]))]);
    if (this.bounds.has(key)) return;
    this.bounds.add(key);
    this.tasks.add(new RunSearch(this.model, query, bounds, this.verdicts), share);
  }

  /** The first search must not run out of memory for the sake of the others. */
  private saveMemory(): void {
    const { tasks, first } = this;
    const size = ({ task }: Turn): number => task.statistics?.().kept ?? 0;
    const largest = tasks.running.filter((turn) => turn !== first).sort((left, right) => size(right) - size(left))[0];
    if (largest && size(largest) > size(first!) / 10) tasks.end((turn) => turn === largest);
  }

  private abstraction(queries: readonly number[], precise: Iterable<number> = []): Abstraction {
    return { queries, lemmas: this.lemmas, precise: [...precise] };
  }

  private lessons(query: number): string[] {
    const task = this.tasks.running.find(({ task }) => task.queries.includes(query) && task.explain)?.task;
    return task?.explain?.() ?? [];
  }
}

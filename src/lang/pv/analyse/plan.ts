/*
 * Which searches run. The first is one saturation for all queries. A derivation that is no run starts a refinement and
 * a search of its sessions. A proved lemma starts the searches on clauses again, with it. The rest join on `widen`.
 */
import { listAt } from "../../../base/lists.js";
import type { Abstraction } from "../../../evidence/process-proof.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import { chooseStrategy } from "../../../search/strategies/strategies.js";
import type { AnalysisRequest } from "../../common/language.js";
import { eventUse } from "../translate/events.js";
import { isReachability } from "../translate/plain.js";
import { firstAbstraction } from "../translate/translate.js";
import { ClauseSearch, type Manner, type Surroundings } from "./clause-search.js";
import { PortfolioSearch } from "./portfolio-search.js";
import { type Bound, RunSearch } from "./run-search.js";
import type { SpuriousDerivation } from "./spurious.js";
import { Tasks, type Turn } from "./tasks.js";
import type { Verdicts } from "./verdicts.js";

const DEFAULT_SESSIONS = 2;
/** The shares of the time. Searches of one kind divide theirs. */
const SHARES = {
  first: 6,
  lemmas: 6,
  refined: 3,
  eventless: 3,
  groups: 2,
  coarse: 2,
  deep: 1,
  wary: 1,
  portfolio: 1,
  runs: 1,
  induction: 1,
};

export class Plan implements Surroundings {
  readonly tasks = new Tasks();
  readonly strategy: string;
  /** The search that all others make way for. A helper thread has none. */
  first?: Turn;
  isWide = false;
  /** The lemmas that the searches on clauses use. */
  private lemmas: readonly number[] = [];
  /** By query: the steps that its derivations took twice. */
  private readonly precise = new Map<number, Set<number>>();
  /** The queries for which that has grown since a search was started for them. */
  private readonly unrefined = new Set<number>();
  /** The sessions of derivations, among which no run has been looked for yet. */
  private readonly unsearched: [query: number, bound: Bound][] = [];
  /** The searches that have been started, as text. */
  private readonly started = new Set<string>();

  constructor(
    readonly model: ProcessModel,
    readonly request: Pick<AnalysisRequest, "strategy" | "sessions" | "certify">,
    readonly verdicts: Verdicts,
  ) {
    this.strategy = chooseStrategy(request.strategy).name;
  }

  get hasWork(): boolean {
    return (
      this.verdicts.open.size > 0 &&
      (this.tasks.running.length > 0 || this.isOutdated || this.unrefined.size + this.unsearched.length > 0)
    );
  }

  private get open(): number[] {
    return [...this.verdicts.open];
  }

  private get provedLemmas(): number[] {
    return [...this.verdicts.proofs.keys()].filter((query) => this.model.queries[query].isLemma);
  }

  private get isOutdated(): boolean {
    return (this.strategy === "auto" || this.strategy === "selection") && this.provedLemmas.length > this.lemmas.length;
  }

  start(): void {
    const { model, strategy, open, verdicts } = this;
    if (strategy === "auto" || strategy === "selection") {
      this.first = this.searchClauses(open, SHARES.first);
      this.proveLemmas();
    } else if (strategy === "bounded") {
      for (const query of open)
        verdicts.obstacles.set(query, "the search for runs found none, which proves nothing here");
      this.searchRuns(open);
    } else {
      const reason = `the strategy ${strategy} decides only secrecy and reachability`;
      for (const query of open) if (!isReachability(model.queries[query])) verdicts.obstacles.set(query, reason);
      this.usePortfolio();
    }
  }

  /** Gives one search a turn, and ends those whose queries are settled. */
  async advance(budget: Budget): Promise<void> {
    if (this.tasks.running.length > 0) await this.tasks.advance(budget);
    this.tasks.end(({ task }) => !task.queries.some((query) => this.verdicts.open.has(query)));
  }

  /** Starts the searches that the latest lemmas and derivations call for. */
  adapt(): void {
    if (this.isOutdated) {
      this.lemmas = this.provedLemmas;
      this.tasks.end(({ task }) => task instanceof ClauseSearch);
      for (const query of this.precise.keys()) this.unrefined.add(query);
      this.isWide = false;
      if (this.first) this.start();
    }
    for (const { task, share } of this.tasks.running)
      if (task instanceof ClauseSearch && task.hasPiledUpEvents)
        this.searchClauses(task.queries, share, task.abstraction, "forgetful");
    const unrefined = [...this.unrefined].filter((query) => this.verdicts.open.has(query));
    this.unrefined.clear();
    const precise = new Set(unrefined.flatMap((query) => [...this.precise.get(query)!]));
    this.searchClauses(unrefined, SHARES.refined, { precise: [...precise] });
    // The refinement has its turn first, since its proof can be certified.
    for (const [query, bound] of this.unsearched.splice(0)) this.searchWithin(query, [bound], SHARES.runs);
  }

  /** Starts the other searches, unless that has been done. */
  widen(): void {
    const { open, model } = this;
    if (this.isWide) return;
    this.isWide = true;
    const groups = this.groups(open);
    if (this.groups(firstAbstraction(model).queries).size > 1)
      for (const [events, group] of groups)
        this.searchClauses(group, events === "" ? SHARES.eventless : SHARES.groups / groups.size);
    if (this.strategy !== "auto") return;
    this.searchClauses(open, SHARES.coarse, { coarseNames: true });
    this.searchClauses(open, SHARES.wary, {}, "wary");
    this.usePortfolio();
    this.searchRuns(open);
    const inductive = open.filter((query) => !model.queries[query].isLemma && !isReachability(model.queries[query]));
    this.searchClauses(inductive, SHARES.induction, { byInduction: true });
    for (const query of inductive)
      this.searchClauses([query], SHARES.induction / inductive.length, { byInduction: true });
  }

  doubt(query: number, derivation: SpuriousDerivation, { queries, precise, byInduction }: Abstraction): void {
    const { verdicts } = this;
    if (byInduction) {
      const rest = queries.filter((other) => other !== query && verdicts.open.has(other));
      this.searchClauses(rest, SHARES.induction, { byInduction });
    }
    if (!verdicts.open.has(query)) return;
    if (!verdicts.doubts.has(query)) {
      verdicts.doubts.set(query, derivation);
      if (this.strategy === "auto") this.unsearched.push([query, derivation.copies]);
    }
    const known = this.precise.get(query) ?? new Set(precise);
    const wanted = derivation.repeated.length > 0 ? derivation.repeated : derivation.inputs;
    if (wanted.every((point) => known.has(point))) return;
    this.precise.set(query, new Set([...known, ...wanted]));
    this.unrefined.add(query);
  }

  deepen(search: ClauseSearch): void {
    if (this.isNew(["deep", search.queries, this.lemmas])) this.tasks.add(search, SHARES.deep);
  }

  /** The queries that need the same events as hypotheses. Each event that a group leaves out makes its clauses smaller. */
  private groups(queries: readonly number[]): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    for (const position of queries) {
      const query = this.model.queries[position];
      const { begins, counted } = eventUse(query.kind === "correspondence" ? [query] : [], []);
      const events = [...begins].map((event) => `${event.id} ${counted.has(event)}`);
      listAt(groups, events.sort().join()).push(position);
    }
    return groups;
  }

  /** A lemma is often what makes the saturation end, so it gets clauses of its own, and induction. The first gets most. */
  private proveLemmas(): void {
    const lemmas = this.open.filter((query) => this.model.queries[query].isLemma);
    for (const [rank, lemma] of lemmas.entries()) {
      this.searchClauses([lemma], SHARES.lemmas / (rank + 1) ** 2);
      this.searchClauses([lemma], SHARES.lemmas / (rank + 1) ** 2, { byInduction: true });
    }
    this.searchClauses(lemmas, SHARES.induction, { byInduction: true });
  }

  private searchClauses(
    queries: readonly number[],
    share: number,
    choices: Partial<Abstraction> = {},
    manner?: Manner,
  ): Turn | undefined {
    const abstraction = { queries, lemmas: this.lemmas, precise: [], ...choices };
    if (queries.length === 0 || !this.isNew([abstraction, manner])) return undefined;
    return this.tasks.add(new ClauseSearch(this, abstraction, manner), share);
  }

  /** The plain clauses are coarser, so they cannot prove what has a derivation. */
  private usePortfolio(): void {
    const { model, verdicts, request } = this;
    const queries = this.open.filter((query) => isReachability(model.queries[query]) && !verdicts.doubts.has(query));
    if (queries.length > 0 && this.isNew("portfolio"))
      this.tasks.add(
        new PortfolioSearch(model, { queries, lemmas: [], precise: [] }, request, verdicts),
        SHARES.portfolio,
      );
  }

  private searchRuns(queries: readonly number[]): void {
    const bounds = Array.from({ length: this.request.sessions ?? DEFAULT_SESSIONS }, (_, i) => i + 1);
    for (const query of queries) this.searchWithin(query, bounds, SHARES.runs / queries.length);
  }

  private searchWithin(query: number, bounds: readonly Bound[], share: number): void {
    if (this.isNew([query, bounds.map((bound) => (typeof bound === "number" ? bound : [...bound]))]))
      this.tasks.add(new RunSearch(this.model, query, bounds, this.verdicts), share);
  }

  private isNew(search: unknown): boolean {
    const key = JSON.stringify(search);
    return !this.started.has(key) && !!this.started.add(key);
  }
}

/*
 * Decides a protocol's goals: the clauses prove secrecy, the solver finds runs, and both get more time in each round.
 */
import { counted } from "../../base/wording.js";
import { checkGoal } from "../../check/check.js";
import type { Candidate, QueryResult } from "../../evidence/result.js";
import type { Problem } from "../../logic/problem.js";
import { cbcCuts, commutingBases } from "../../model/protocol-algebra.js";
import type { Protocol } from "../../model/protocol.js";
import { type Budget, DEFAULT_TIMEOUT } from "../../search/core/budget.js";
import { decide } from "../../search/portfolio/decide.js";
import { BoundedSearch, boundFrom } from "./bounded-search.js";
import { type Abstraction, abstractionsFor, COARSE, secrecyGoals, translate } from "./translate.js";

export const DEFAULT_SESSIONS = 2;

interface Request {
  readonly strategy: string;
  readonly certify: boolean;
  readonly sessions: number;
}

/** Most attacks take the solver fewer rules than this, so it has a go before any clause is looked at. */
const RULES_AT_FIRST = 60;
/** Where the clauses bound the algebra, the solver, which does not, looks harder before a proof is believed. */
const RULES_BEYOND_THE_ALGEBRA = 250;
/** A derivation may suggest many sessions, and they are not searched to the end. */
const RULES_FOR_A_DERIVATION = 30_000;
const SECONDS_IN_FIRST_ROUND = 4;

type Outcome = Pick<QueryResult, "verdict" | "strategy" | "notes"> & Partial<QueryResult>;

interface Inquiry {
  readonly goal: number;
  /** Its position among a translation's queries. */
  readonly query: number;
  /** The first is the one within the sessions asked for. */
  readonly searches: BoundedSearch[];
  /** The abstractions that cannot prove the goal. */
  readonly spent: Set<Abstraction>;
  candidate?: Candidate;
  trouble?: QueryResult;
  provedBy?: Abstraction;
  outcome?: Outcome;
}

/** One result for each goal. `coarse` is the protocol's coarse translation. */
export async function analyse(
  protocol: Protocol,
  coarse: Problem,
  request: Request,
  budget: Budget,
): Promise<QueryResult[]> {
  const analysis = new Analysis(protocol, coarse, request, budget);
  await analysis.search();
  if (request.certify) await analysis.certify();
  return protocol.goals.map((_, goal) => analysis.result(goal));
}

class Analysis {
  private readonly inquiries: readonly Inquiry[];
  private readonly translations: Map<Abstraction, Problem>;

  constructor(
    private readonly protocol: Protocol,
    coarse: Problem,
    private readonly request: Request,
    private readonly budget: Budget,
  ) {
    this.translations = new Map([[COARSE, coarse]]);
    this.inquiries = secrecyGoals(protocol).map((goal, query) => ({
      goal,
      query,
      searches: [new BoundedSearch(protocol, goal, () => request.sessions)],
      spent: new Set(),
    }));
  }

  private get open(): Inquiry[] {
    return this.inquiries.filter(({ outcome }) => !outcome);
  }

  async search(): Promise<void> {
    const { protocol, budget } = this;
    const abstractions = this.request.strategy === "bounded" ? [] : abstractionsFor(protocol);
    const bases = commutingBases(protocol);
    const isAlgebraBounded =
      (bases !== "any" && bases.length > 0) || (protocol.theories.includes("cbc") && cbcCuts(protocol).isBounded);
    let seconds = Math.min(SECONDS_IN_FIRST_ROUND, (budget.limits.timeout ?? DEFAULT_TIMEOUT) / 3);
    await this.searchRuns(seconds, isAlgebraBounded ? RULES_BEYOND_THE_ALGEBRA : RULES_AT_FIRST);
    const hasWork = ({ searches, spent }: Inquiry): boolean =>
      spent.size < abstractions.length || searches.some(({ isOver }) => !isOver);
    for (; this.open.some(hasWork) && !budget.exhausted(); seconds *= 3) {
      for (const abstraction of abstractions) {
        const inquiries = this.open.filter(({ spent }) => !spent.has(abstraction));
        if (inquiries.length === 0) continue;
        await this.prove(abstraction, inquiries, budget.part(1, seconds), false);
        await this.searchRuns(seconds / 10);
      }
      await this.searchRuns(seconds);
    }
  }

  /** Proves again what was proved without evidence. */
  async certify(): Promise<void> {
    for (const abstraction of this.translations.keys()) {
      const inquiries = this.inquiries.filter(
        ({ provedBy, outcome }) => provedBy === abstraction && !outcome!.evidence,
      );
      if (inquiries.length > 0) await this.prove(abstraction, inquiries, this.budget, true);
    }
  }

  result(goal: number): QueryResult {
    const { text, unchecked } = this.protocol.goals[goal];
    const inquiry = this.inquiries.find((candidate) => candidate.goal === goal);
    const heading = { query: text, checked: false, seconds: this.budget.seconds };
    if (!inquiry)
      return {
        ...heading,
        verdict: "unchecked",
        strategy: "none",
        seconds: 0,
        reason: `${unchecked} goals are not analysed`,
        notes: [],
      };
    const outcome = inquiry.outcome ?? this.undecided(inquiry);
    const half = unchecked ? [`this is about secrecy only: the ${unchecked} half of the goal is unchecked`] : [];
    return { ...heading, ...outcome, notes: [...half, ...outcome.notes] };
  }

  private undecided({ searches, candidate, trouble }: Inquiry): Outcome {
    const strategy = this.request.strategy.split(":")[0];
    const sessions = counted(this.request.sessions, "session");
    const stop = this.budget.exhausted();
    const searched = searches[0].isOver ? `no attack in ${sessions}` : `${stop?.reason} while searching ${sessions}`;
    if (candidate) {
      const notes = [
        "the clauses forget the order of steps and that each is taken once, so the derivation may be false; try more --sessions",
      ];
      return {
        verdict: "possible-attack",
        strategy,
        reason: `derivable from the clauses, but ${searched}`,
        notes,
        candidate,
      };
    }
    const reason = trouble && searches[0].isOver ? `${trouble.reason}; ${searched}` : searched;
    const limit = (searches[0].isOver ? trouble : stop)?.limit;
    return { verdict: "unknown", strategy, reason, limit, notes: trouble?.notes ?? [] };
  }

  /** Shares the time among the searches for runs. */
  private async searchRuns(seconds: number, rules?: number): Promise<void> {
    const searches = this.open.flatMap((inquiry) =>
      inquiry.searches.filter(({ isOver }) => !isOver).map((search) => ({ inquiry, search })),
    );
    for (const { inquiry, search } of searches) {
      const evidence = inquiry.outcome
        ? undefined
        : await this.budget.part(1, seconds / searches.length).run(search.resume(rules));
      if (evidence)
        inquiry.outcome = {
          verdict: "attack",
          strategy: "bounded",
          checked: true,
          seconds: this.budget.seconds,
          notes: [],
          evidence,
        };
    }
  }

  private async prove(
    abstraction: Abstraction,
    inquiries: readonly Inquiry[],
    budget: Budget,
    certify: boolean,
  ): Promise<void> {
    if (!this.translations.has(abstraction)) this.translations.set(abstraction, translate(this.protocol, abstraction));
    const whole = this.translations.get(abstraction)!;
    const problem = { ...whole, queries: inquiries.map(({ query }) => whole.queries[query]) };
    const results = await decide(problem, { strategy: this.request.strategy, certify }, budget);
    results.forEach((result, position) => {
      const inquiry = inquiries[position];
      const { verdict, strategy, checked, seconds, evidence } = result;
      if (verdict === "secure") {
        const proof = { kind: "translation", abstraction: abstraction.name, proof: evidence };
        const check =
          evidence &&
          checkGoal(this.protocol, inquiry.goal, verdict, proof, () => ({
            ...whole,
            queries: [problem.queries[position]],
          }));
        if (check && !check.ok)
          throw new Error(`the checker refused the evidence that ${strategy} found: ${check.reason}`);
        const notes = [
          `for any number of sessions and agents, by the translation "${abstraction.name}": ${abstraction.summary}`,
        ];
        inquiry.outcome = { verdict, strategy, checked, seconds, notes, evidence: check?.evidence };
        inquiry.provedBy = abstraction;
      } else if (evidence?.kind === "derivation") {
        inquiry.candidate = { problem, query: position, derivation: evidence };
        const bound = boundFrom(problem, evidence);
        const isWider = this.protocol.roles.some((role) => bound(role) > this.request.sessions);
        if (isWider)
          inquiry.searches[1] = new BoundedSearch(this.protocol, inquiry.goal, bound, RULES_FOR_A_DERIVATION);
      } else inquiry.trouble = result;
      if (verdict === "attack" || !budget.exhausted()) inquiry.spent.add(abstraction);
    });
  }
}

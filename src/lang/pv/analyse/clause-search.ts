/* Judges queries on the clauses of one abstraction. Their searches share a saturation, and go on side by side. */
import { isTooLarge } from "../../../base/limits.js";
import { listed } from "../../../base/wording.js";
import type { Abstraction } from "../../../evidence/process-proof.js";
import type { Statistics } from "../../../evidence/result.js";
import { nameOfStatement } from "../../../logic/problem.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import {
  CorrespondenceProver,
  type CorrespondenceOutcome,
  type Violation,
} from "../../../search/correspondence/prover.js";
import { HornEngine } from "../../../search/horn/engine.js";
import type { AnalysisRequest } from "../../common/language.js";
import { areUnfinished, replayProofs } from "../replay/replay.js";
import { avoidingLoops } from "../translate/loops.js";
import { translate } from "../translate/translate.js";
import type { Translation } from "../translate/translation.js";
import { type SpuriousDerivation, spuriousDerivation } from "./spurious.js";
import type { Task } from "./tasks.js";
import type { Certifier, Verdicts } from "./verdicts.js";

export interface Surroundings {
  readonly model: ProcessModel;
  readonly request: Pick<AnalysisRequest, "certify">;
  readonly verdicts: Verdicts;
  /** Tells of a derivation that no run follows. */
  doubt(query: number, derivation: SpuriousDerivation, abstraction: Abstraction): void;
  /** Gives turns to a deep search. */
  deepen(search: ClauseSearch): void;
}

/**
 * `forgetful` drops the distant events that a loop piles up. `wary` selects no hypothesis that seems to feed a loop.
 * `deep` follows a loop further, for a query whose derivations all stopped partway through one.
 */
export type Manner = "usual" | "forgetful" | "wary" | "deep";

type Holds = Extract<CorrespondenceOutcome, { kind: "holds" }>;

/** After so many derivations without a run, the rest are left to other searches. */
const MAX_VIOLATIONS = 30;
/** A query waits for this many times as long as its failed replay took. */
const REST = 5;
const STRATEGY = "selection";

export class ClauseSearch implements Task {
  private readonly steps = this.search();
  /** By query: the time until which it waits. */
  private readonly rests = new Map<number, number>();
  private readonly proved = new Map<number, readonly Holds[]>();
  /** By query: whether each of its derivations without a run took some state for granted. */
  private readonly isUnfinished = new Map<number, boolean>();
  private prover?: CorrespondenceProver;

  /** A deep search is given the work of the search that it takes over from, and so shares its saturation. */
  constructor(
    private readonly surroundings: Surroundings,
    readonly abstraction: Abstraction,
    private readonly manner: Manner = "usual",
    readonly queries: readonly number[] = abstraction.queries,
    private readonly inherited?: readonly [Translation, CorrespondenceProver],
  ) {}

  async resume(part: Budget): Promise<boolean> {
    return (await part.run(this.steps)) ?? false;
  }

  statistics(): Statistics {
    return this.prover && !this.inherited ? this.prover.engine.statistics : { made: 0, kept: 0 };
  }

  /** Whether a loop through some state keeps adding events to the clauses. */
  get hasPiledUpEvents(): boolean {
    return this.manner === "usual" && !!this.prover?.engine.hasPiledUpEvents;
  }

  /** Whether it may offer derivations that the usual search would not, so that one without a run says nothing. */
  private get isCoarse(): boolean {
    return !!this.abstraction.coarseNames || this.manner !== "usual";
  }

  explain(): string[] {
    return this.prover?.engine.explain() ?? [];
  }

  private *search(): Generator<undefined, true> {
    const { model, verdicts } = this.surroundings;
    const { byInduction } = this.abstraction;
    try {
      const translation = this.inherited?.[0] ?? translate(model, this.abstraction);
      yield;
      const problem = this.manner === "wary" ? avoidingLoops(translation) : translation.problem;
      if (!problem) return true;
      const prover =
        this.inherited?.[1] ??
        new CorrespondenceProver(
          problem,
          translation.runs,
          translation.assumed,
          translation.induced,
          this.manner === "forgetful" ? (clauses) => new HornEngine(clauses, { forgetsEvents: true }) : undefined,
        );
      this.prover = prover;
      const searches = new Map(this.queries.map((query) => [query, this.judge(query, translation, prover)]));
      while (searches.size > 0) {
        for (const [query, search] of searches) {
          if (this.isResting(query, searches.keys())) continue;
          const { done, value } = byInduction || verdicts.open.has(query) ? search.next() : search.return(undefined);
          if (done) searches.delete(query);
          if (value) this.proved.set(query, value);
          // An induction has assumed all its queries, so it proves all or none.
          if (done && !value && byInduction) return true;
          if (value && !byInduction) this.conclude(query, translation);
          if (done && verdicts.open.has(query) && this.isUnfinished.get(query))
            this.surroundings.deepen(
              new ClauseSearch(this.surroundings, this.abstraction, "deep", [query], [translation, prover]),
            );
          yield;
        }
      }
      if (byInduction) for (const query of this.queries) this.conclude(query, translation);
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      for (const query of this.queries) verdicts.obstacles.set(query, "the terms grew too large");
    }
    return true;
  }

  /** Returns why the query holds of the clauses, if it does. */
  private *judge(
    query: number,
    translation: Translation,
    prover: CorrespondenceProver,
  ): Generator<undefined, Holds[] | undefined> {
    const reasons: Holds[] = [];
    let violations = 0;
    for (const correspondence of translation.correspondencesOf(query)) {
      const search = prover.search(correspondence, this.manner === "deep");
      try {
        let outcome = yield* search.next();
        for (; outcome.kind === "violation"; outcome = yield* search.next()) {
          violations++;
          const isAttack = this.replay(query, translation, outcome);
          if (isAttack || this.isCoarse || this.abstraction.byInduction || violations === MAX_VIOLATIONS)
            return undefined;
          yield;
        }
        if (outcome.kind === "holds") reasons.push(outcome);
        if (outcome.kind !== "unsupported") continue;
        this.surroundings.verdicts.obstacles.set(query, outcome.reason);
        return undefined;
      } finally {
        search.close();
      }
    }
    return reasons.length === translation.correspondencesOf(query).length ? reasons : undefined;
  }

  /** A failed replay can cost as much as the whole saturation, so the other queries then get their time first. */
  private isResting(query: number, others: Iterable<number>): boolean {
    const until = this.rests.get(query);
    if (until === undefined) return false;
    if (performance.now() < until && [...others].some((other) => (this.rests.get(other) ?? 0) < until)) return true;
    this.rests.delete(query);
    return false;
  }

  private replay(query: number, translation: Translation, { derivations, constraints }: Violation): boolean {
    const began = performance.now();
    const replay = replayProofs(translation, query, [...derivations, ...constraints.map((atom) => ({ atom }))]);
    if (replay.ok) this.surroundings.verdicts.attack(query, STRATEGY, replay.run);
    else if (!this.isCoarse) {
      this.surroundings.doubt(query, spuriousDerivation(translation, derivations, replay), this.abstraction);
      this.isUnfinished.set(query, this.isUnfinished.get(query) !== false && areUnfinished(translation, derivations));
    }
    this.rests.set(query, performance.now() + REST * (performance.now() - began));
    return replay.ok;
  }

  private conclude(query: number, { model, incompleteness }: Translation): void {
    const { verdicts, request } = this.surroundings;
    if (incompleteness) return void verdicts.obstacles.set(query, incompleteness);
    const lemmas = this.abstraction.lemmas.map((lemma) => nameOfStatement(model.queries[lemma]));
    const notes = [
      ...(this.abstraction.byInduction ? ["proved by induction on the length of the run"] : []),
      ...(lemmas.length > 0 ? [`with the ${lemmas.length > 1 ? "lemmas" : "lemma"} at ${listed(lemmas)}`] : []),
    ];
    const isVacuous = this.proved.get(query)!.every((reason) => reason.isVacuous);
    verdicts.secure(query, {
      strategy: STRATEGY,
      notes,
      isVacuous,
      certifier: request.certify ? this.certifier : undefined,
    });
  }

  private readonly certifier: Certifier = async (budget) => {
    const found = [...this.proved.values()].flat().map(({ argument }) => argument);
    const cases = await budget.run(this.prover!.certificate(found));
    return cases && { abstraction: this.abstraction, proves: [...this.proved.keys()], cases };
  };
}

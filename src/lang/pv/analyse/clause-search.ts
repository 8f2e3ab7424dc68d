/* Judges queries on the clauses of one abstraction. Their searches share a saturation, and go on side by side. */
import { TermTooLarge } from "../../../base/limits.js";
import { listed } from "../../../base/wording.js";
import type { Statistics } from "../../../evidence/result.js";
import { nameOfStatement } from "../../../logic/problem.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import { CorrespondenceProver, type Violation } from "../../../search/correspondence/prover.js";
import { replayProofs } from "../replay/replay.js";
import { translate } from "../translate/translate.js";
import type { Abstraction, Translation } from "../translate/translation.js";
import { type SpuriousDerivation, spuriousDerivation } from "./spurious.js";
import type { Task } from "./tasks.js";
import type { Verdicts } from "./verdicts.js";

export interface Surroundings {
  readonly model: ProcessModel;
  readonly verdicts: Verdicts;
  /** Tells of a derivation that no run follows. */
  doubt(query: number, derivation: SpuriousDerivation, abstraction: Abstraction): void;
}

/** After so many derivations without a run, the rest are left to other searches. */
const MAX_VIOLATIONS = 30;
/** A query waits for this many times as long as its failed replay took. */
const REST = 5;
const STRATEGY = "selection";

export class ClauseSearch implements Task {
  private readonly steps = this.search();
  /** By query: the time until which it waits. */
  private readonly rests = new Map<number, number>();
  private prover?: CorrespondenceProver;
  queries: readonly number[];

  constructor(
    private readonly surroundings: Surroundings,
    private readonly abstraction: Abstraction,
  ) {
    this.queries = abstraction.queries;
  }

  async resume(part: Budget): Promise<boolean> {
    return (await part.run(this.steps)) ?? false;
  }

  statistics(): Statistics {
    return this.prover?.engine.statistics ?? { made: 0, kept: 0 };
  }

  explain(): string[] {
    return this.prover?.engine.explain() ?? [];
  }

  private *search(): Generator<undefined, true> {
    const { model, verdicts } = this.surroundings;
    try {
      const translation = translate(model, this.abstraction);
      yield;
      const open = this.queries.filter((query) => verdicts.open.has(query));
      const group = this.abstraction.byInduction ? open.flatMap((query) => translation.correspondencesOf(query)) : [];
      this.prover = new CorrespondenceProver(translation.problem, translation.runs, translation.assumed, group);
      const searches = new Map(open.map((query) => [query, this.judge(query, translation, this.prover!)]));
      const proved: number[] = [];
      while (searches.size > 0) {
        for (const [query, search] of searches) {
          if (this.isResting(query, searches.keys())) continue;
          const isWanted = verdicts.open.has(query) || this.abstraction.byInduction;
          const { done, value } = isWanted ? search.next() : search.return(false);
          if (done) searches.delete(query);
          if (done && !value && this.abstraction.byInduction) return true;
          if (value && this.abstraction.byInduction) proved.push(query);
          else if (value) this.conclude(query, translation);
          yield;
        }
      }
      for (const query of proved) this.conclude(query, translation);
    } catch (error) {
      if (!(error instanceof TermTooLarge)) throw error;
      for (const query of this.queries) verdicts.obstacles.set(query, error.message);
    }
    return true;
  }

  /** Returns whether the query holds of the clauses. */
  private *judge(query: number, translation: Translation, prover: CorrespondenceProver): Generator<undefined, boolean> {
    let violations = 0;
    for (const correspondence of translation.correspondencesOf(query)) {
      const search = prover.search(correspondence);
      try {
        for (let outcome = yield* search.next(); outcome.kind !== "holds"; outcome = yield* search.next()) {
          if (outcome.kind === "unsupported") {
            this.surroundings.verdicts.obstacles.set(query, outcome.reason);
            return false;
          }
          if (outcome.kind === "exhausted") break;
          if (
            this.replay(query, translation, outcome) ||
            this.abstraction.byInduction ||
            ++violations === MAX_VIOLATIONS
          )
            return false;
          yield;
        }
      } finally {
        search.close();
      }
    }
    return violations === 0;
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
    else this.surroundings.doubt(query, spuriousDerivation(translation, derivations, replay), this.abstraction);
    this.rests.set(query, performance.now() + REST * (performance.now() - began));
    return replay.ok;
  }

  private conclude(query: number, { model, incompleteness }: Translation): void {
    const { verdicts } = this.surroundings;
    if (incompleteness) return void verdicts.obstacles.set(query, incompleteness);
    const lemmas = this.abstraction.lemmas.map((lemma) => nameOfStatement(model.queries[lemma]));
    const notes = [
      ...(this.abstraction.byInduction ? ["proved by induction on the length of the run"] : []),
      ...(lemmas.length > 0 ? [`with the ${lemmas.length > 1 ? "lemmas" : "lemma"} at ${listed(lemmas)}`] : []),
    ];
    verdicts.secure(query, { strategy: STRATEGY, notes });
  }
}

/*
 * The given-clause loop, for calculi that split clauses. Invariant: every inference between two active clauses has been
 * made, and its result is fresh, passive, frozen, active, split, or subsumed by a kept clause.
 *
 * So once none is fresh or passive, the active clauses are saturated, and with the calculus's completeness the tableau's
 * model extends to one of all the clauses. A frozen clause is true in that model already. Each deletion is safe: a
 * tautology and a clause with a proved alternative are true, and a subsumed clause is implied by a smaller one that
 * depends on no more names. The queue is fair, so a contradiction is found if there is one.
 */
import { TermTooLarge } from "../../base/limits.js";
import type { Effort } from "../core/strategy.js";
import { type Derived, isTautology } from "./derived.js";
import { PassiveQueue } from "./passive.js";
import { isGroundUnit, Splitter } from "./splitter.js";
import { type Matching, Subsumer } from "./subsumer.js";
import { SubsumptionIndex } from "./subsumption.js";

/** The rules that plug into the loop. */
export interface Calculus {
  /** Makes the inferences between the given clause and those activated before, and adds them to the saturation. */
  activate(given: Derived): void;
  /** Clauses that make a new one redundant, or nothing if it should stay. They are simplified in their turn. */
  simplify?(clause: Derived): readonly Derived[] | undefined;
  /** Replaces syntactic matching in subsumption. */
  readonly matchers?: Matching;
  /** Replaces the number of symbols as the clause's weight. */
  weigh?(clause: Derived): number;
  /** Called whenever the tableau has a model, to add ground clauses that the model violates. */
  inspectModel?(): void;
  /** Replaces the description of what kept growing. */
  explain?(): string[];
  /** Why an exhausted search proves nothing, if that is so. */
  readonly incompleteness?: string;
}

export interface LoopSettings {
  /** How many clauses are picked by weight for each one picked by age. */
  readonly ratio: number;
  readonly splitting: boolean;
  readonly subsumption: "forward" | "both";
}

export type Status = "working" | "saturated" | "refuted";

/** Work is counted in symbols, so that steps stay short as clauses grow. */
const WORK_PER_STEP = 3000;
/** Terms are walked as trees, so one step on a larger clause could outlast any time limit. */
const MAX_SYMBOLS = 1_000_000;
/** Clauses set aside under one model are looked at again after this many turns at the latest, for fairness. */
const TURNS_PER_THAW = 100;

export class Saturation {
  readonly splitter = new Splitter((clause) => this.fresh.push(clause));
  readonly calculus: Calculus;
  /** Every clause that has been activated, oldest first; some have been deleted since. */
  readonly active: Derived[] = [];
  private readonly passive: PassiveQueue;
  private readonly kept: SubsumptionIndex;
  private fresh: Derived[] = [];
  private admitted = 0;
  /** Clauses that the tableau's present model does not call for. */
  private frozen: Derived[] = [];
  private turns = 0;

  constructor(
    calculus: (saturation: Saturation) => Calculus,
    readonly settings: LoopSettings,
    private readonly statistics: Required<Effort>,
  ) {
    this.calculus = calculus(this);
    this.passive = new PassiveQueue(settings.ratio);
    this.kept = new SubsumptionIndex(new Subsumer(this.calculus.matchers));
  }

  /** At some moment, all lighter clauses had been activated. */
  get lightestReached(): number {
    return this.passive.lightestReached;
  }

  add(clause: Derived): void {
    this.statistics.made++;
    this.fresh.push(clause);
  }

  /** Does a bounded amount of work. */
  step(): Status {
    for (let work = 0; work < WORK_PER_STEP; work += 10) {
      if (this.admitted < this.fresh.length) {
        const clause = this.fresh[this.admitted++];
        work += symbolCount(clause);
        this.admit(clause);
        continue;
      }
      this.fresh = [];
      this.admitted = 0;

      const outcome = this.splitter.tableau.settle(20);
      if (outcome !== "model") return outcome === "refuted" ? "refuted" : "working";
      this.calculus.inspectModel?.();
      if (this.fresh.length > 0) continue;

      if (this.frozen.length > 0 && (this.passive.size === 0 || ++this.turns % TURNS_PER_THAW === 0)) this.thaw();
      const given = this.passive.pop();
      if (!given) return "saturated";
      this.select(given);
    }
    return "working";
  }

  /** Whether the clause can still matter: it is not deleted, and none of its alternatives is proved. */
  isLive(clause: Derived): boolean {
    const { alternatives } = clause;
    for (let i = 0; i < alternatives.length; i++) if (this.splitter.tableau.isProved(alternatives[i])) return false;
    return clause.state !== "deleted";
  }

  /** Simplifies, splits or discards a new clause, or else queues it. */
  private admit(clause: Derived): void {
    if (!this.isLive(clause) || isTautology(clause)) return;
    this.dropProvedNeeds(clause);
    const simpler = this.calculus.simplify?.(clause);
    if (simpler) {
      for (const replacement of simpler) this.fresh.push(replacement);
      return;
    }
    if (!isGroundUnit(clause)) {
      const isEmpty = clause.hypotheses.length + clause.conclusions.length === 0;
      if ((this.settings.splitting || isEmpty) && this.splitter.split(clause)) return;
      if (symbolCount(clause) > MAX_SYMBOLS) throw new TermTooLarge("a clause is too large");
      if (this.kept.isSubsumed(clause)) return;
      this.kept.insert(clause);
    }
    this.statistics.kept++;
    if (clause.origin.kind === "inference") this.statistics.symbols += symbolCount(clause);
    clause.weight = this.calculus.weigh?.(clause) ?? symbolCount(clause);
    this.passive.push(clause);
  }

  private select(given: Derived): void {
    if (!this.isLive(given)) return this.passive.delete(given);
    if (!this.isCalledFor(given)) return void this.frozen.push(given);
    this.dropProvedNeeds(given);
    if (this.settings.subsumption === "both" && !isGroundUnit(given)) {
      for (const redundant of this.kept.subsumedBy(given)) this.passive.delete(redundant);
    }
    given.state = "active";
    this.active.push(given);
    this.calculus.activate(given);
  }

  private thaw(): void {
    const frozen = this.frozen.filter((clause) => this.isLive(clause));
    this.frozen = [];
    for (const clause of frozen) {
      if (this.isCalledFor(clause)) this.passive.push(clause);
      else this.frozen.push(clause);
    }
  }

  private isCalledFor({ needs, alternatives }: Derived): boolean {
    const { tableau } = this.splitter;
    for (let i = 0; i < needs.length; i++) if (!tableau.isTrue(needs[i])) return false;
    for (let i = 0; i < alternatives.length; i++) if (tableau.isTrue(alternatives[i])) return false;
    return true;
  }

  private dropProvedNeeds(clause: Derived): void {
    if (clause.needs.length > 0) clause.needs = clause.needs.filter((name) => !this.splitter.tableau.isProved(name));
  }
}

function symbolCount({ hypotheses, conclusions }: Derived): number {
  let count = 0;
  for (let i = 0; i < hypotheses.length; i++) count += hypotheses[i].size;
  for (let i = 0; i < conclusions.length; i++) count += conclusions[i].size;
  return count;
}

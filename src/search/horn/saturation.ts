/*
 * The given-clause loop for Horn clauses. Invariant: each input that has been read, and each resolvent of two active
 * clauses, is subsumed by a kept clause, or its conclusion follows from its hypotheses by rules (see rules.ts).
 *
 * So when no clause is passive, the solved clauses alone derive all that the inputs do. Take an instance of a kept
 * clause whose hypotheses they derive. If it selects one, resolving with the last clause of that one's derivation gives
 * an instance with smaller derivations in all, and the invariant carries the conclusion down to a solved clause.
 *
 * A goal is a clause that concludes a predicate of its own, so the same loop searches backwards from it.
 */
import { checkpoint } from "../../base/limits.js";
import type { Effort } from "../core/strategy.js";
import { AtomIndex, Wanted } from "./atom-index.js";
import { Clause, type Draft, NONE, sourceOf, State } from "./clause.js";
import type { Context } from "./context.js";
import { Lookahead } from "./lookahead.js";
import { pilesUpEvents, withoutDistantEvents } from "./widening.js";
import { Pool } from "./pool.js";
import { Postponed } from "./postponed.js";
import { resolve } from "./resolution.js";
import { Rules } from "./rules.js";
import { Selection } from "./selection.js";
import { Shortening } from "./shortening.js";
import { simplify } from "./simplification.js";
import { Subsumption } from "./subsumption.js";
import { Unifier } from "./unifier.js";

export interface Settings {
  readonly prefers: "largest" | "smallest";
  /** Clauses picked by weight for each one picked by age. */
  readonly ratio: number;
  readonly subsumption: "both" | "forward";
  /** See widening.ts. A solution may then lack blocking atoms that its derivation has. */
  readonly forgetsEvents: boolean;
}

/** A step reads this many inputs, or tries this many partners of the given clause. */
const INFERENCES_PER_STEP = 32;
const STEPS_PER_INFERENCE = 50;

export class Saturation {
  readonly base: Pool;
  readonly postponed: Postponed;
  readonly selection: Selection;
  hasPiledUpEvents = false;
  /** By the predicate that the goal's clauses conclude. */
  private readonly goals = new Map<number, Pool>();
  private readonly unifier: Unifier;
  private readonly subsumption: Subsumption;
  private readonly lookahead: Lookahead;
  private readonly rules: Rules;
  private readonly shortening: Shortening;
  /** The active clauses, by conclusion and by selected hypothesis. */
  private readonly solved: AtomIndex<Clause>;
  private readonly selecting: AtomIndex<Clause>;
  /** Inputs and postponed clauses still to be read, the next one last. */
  private readonly unread: Draft[];
  private given: Clause | undefined = undefined;
  private partners: Clause[] = [];
  private tried = 0;
  /** Only what a clause weighs beyond this is a sign of growth. */
  private heaviestInput = 0;

  constructor(
    private readonly context: Context,
    private readonly settings: Settings,
    private readonly statistics: Required<Effort>,
  ) {
    const { terms, vocabulary, constraints, problem } = context;
    this.base = new Pool(settings.ratio);
    this.postponed = new Postponed(context);
    this.selection = new Selection(vocabulary, context.inputs, problem.hints?.selection ?? [], settings.prefers);
    this.unifier = new Unifier(terms);
    this.subsumption = new Subsumption(vocabulary, constraints);
    this.rules = new Rules(vocabulary, constraints);
    this.shortening = new Shortening(vocabulary, constraints, this.rules, context.witnesses);
    this.solved = new AtomIndex(terms);
    this.lookahead = new Lookahead(vocabulary, this.solved);
    this.selecting = new AtomIndex(terms);
    this.unread = context.inputs.filter((input) => !this.postponed.unasked.has(input)).reverse();
    for (const { composition, projections } of context.data.symbols) this.addData(composition, projections);
  }

  /** Whether an inference is under way or an input unread, which any pool may gain from. */
  get isBusy(): boolean {
    return this.given !== undefined || this.unread.length > 0;
  }

  /** Goes on with what is under way, or else activates a clause of the pool, which must have a passive one. */
  step(pool: Pool): void {
    this.context.terms.renewStamps();
    if (!this.isBusy) this.activate(pool.pop(), pool);
    for (let i = 0; i < INFERENCES_PER_STEP && this.isBusy; i++) {
      checkpoint(STEPS_PER_INFERENCE);
      if (this.given !== undefined) this.infer(this.given);
      else this.add(this.unread.pop()!);
    }
  }

  /** The clauses must all conclude this predicate, which no other clause has. */
  addGoal(predicate: number, clauses: readonly Draft[]): Pool {
    const pool = new Pool(this.settings.ratio);
    this.goals.set(predicate, pool);
    for (const clause of clauses) {
      for (const atom of clause.hypotheses) this.reread(this.postponed.ask(atom));
      this.add(clause);
    }
    return pool;
  }

  removeGoal(predicate: number): void {
    const pool = this.goals.get(predicate)!;
    for (const clause of pool.clauses) this.delete(clause, pool);
    this.goals.delete(predicate);
  }

  isSubsumed(clause: Clause): boolean {
    return this.subsumption.isSubsumed(clause);
  }

  /** Makes the clause part of the pool. A goal's solved clause has no inferences to wait for. */
  keep(clause: Clause, pool: Pool): void {
    const { statistics, context } = this;
    if (clause.selected === 0 && pool === this.base) this.makeRule(clause);
    if (this.settings.subsumption === "both") {
      // A clause that was dropped as derivable must stay so, and only a rule can stand in for a rule.
      for (const other of this.subsumption.subsumedBy(clause))
        if (clause.isRule || !other.isRule) this.delete(other, pool);
    }
    this.subsumption.insert(clause);
    pool.clauses.add(clause);
    clause.age = ++statistics.kept;
    clause.weight = context.terms.size(clause.conclusion);
    for (let i = 0; i < clause.hypotheses.length; i++) clause.weight += context.terms.size(clause.hypotheses[i]);
    if (sourceOf(clause.origin).kind === "input") this.heaviestInput = Math.max(this.heaviestInput, clause.weight);
    else statistics.symbols += Math.max(0, clause.weight - this.heaviestInput);
    if (clause.selected !== 0) pool.unsolved++;
    if (clause.selected !== 0 || pool === this.base) pool.push(clause);
  }

  /** These clauses are active from the start and for good. Simplifying them by themselves would lose them. */
  private addData(composition: Draft, projections: readonly Draft[]): void {
    const activeCopy = ({ conclusion, hypotheses, variableCount, origin }: Draft): Clause => {
      const clause = new Clause(conclusion, hypotheses, NONE, variableCount, origin);
      clause.state = State.Active;
      return clause;
    };
    const rule = activeCopy(composition);
    this.selection.noticeLoops(rule);
    this.reread(this.postponed.doubt(rule.conclusion));
    this.solved.insert(rule.conclusion, rule);
    this.rules.insert(rule);
    for (const projection of projections.map(activeCopy)) {
      projection.selected = projection.hypotheses[0];
      this.selecting.insert(projection.selected, projection);
    }
  }

  private activate(clause: Clause, pool: Pool): void {
    if (clause.isRule) this.rules.remove(clause);
    if (pool === this.base && this.isDerivable(clause)) return this.delete(clause, pool);
    if (clause.isRule) this.rules.insert(clause);
    if (clause.selected !== 0) {
      const shorter = this.shortening.withoutDerivable(clause);
      if (shorter !== clause) {
        this.delete(clause, pool);
        return this.admit(shorter, pool);
      }
    }
    if (clause.selected !== 0 && pool === this.base) {
      // Loops may have been noticed since it was kept.
      clause.selected = this.selection.select(clause, false);
      if (clause.selected === 0) {
        pool.unsolved--;
        this.makeRule(clause);
      }
    }
    const choices = clause.selected === 0 ? NONE : this.selection.unhinted(clause.hypotheses);
    if (choices.length > 1 && choices.some((atom) => atom === clause.selected))
      clause.selected = this.lookahead.firstUnmet(choices) ?? clause.selected;
    clause.state = State.Active;
    if (clause.selected === 0) {
      if (this.postponed.claims.size > 0) this.reread(this.postponed.doubt(clause.conclusion));
      const looping = this.selection.noticeRecurrence(clause);
      if (looping !== undefined) this.reselect(looping);
      this.solved.insert(clause.conclusion, clause);
      this.partners = this.selecting.candidates(clause.conclusion, Wanted.Unifiable);
    } else {
      this.selecting.insert(clause.selected, clause);
      this.partners = this.solved.candidates(clause.selected, Wanted.Unifiable);
    }
    this.tried = 0;
    this.given = clause;
  }

  /** Sends back to the queue the clauses that select such an atom and no longer would. They meet all partners anew. */
  private reselect(atom: number): void {
    for (const clause of this.selecting.candidates(atom, Wanted.Instances)) {
      if (!this.base.clauses.has(clause) || this.selection.select(clause, false) === clause.selected) continue;
      this.selecting.remove(clause.selected, clause);
      this.base.push(clause);
    }
  }

  /** Resolves the given clause with its next partner. The terms of a resolvent that is not kept are freed at once. */
  private infer(given: Clause): void {
    if (this.tried === this.partners.length || given.state !== State.Active) {
      this.given = undefined;
      return;
    }
    const partner = this.partners[this.tried++];
    if (partner.state !== State.Active) return;
    const { terms } = this.context;
    const mark = terms.top;
    const resolvent =
      given.selected === 0
        ? resolve(this.unifier, given, partner, partner.selected)
        : resolve(this.unifier, partner, given, given.selected);
    if (resolvent === undefined) return;
    this.statistics.made++;
    if (!this.add(resolvent)) terms.release(mark);
  }

  /** Returns whether any of the clause was kept or put aside. */
  private add(draft: Draft): boolean {
    const pool = this.goals.get(this.context.terms.head(draft.conclusion)) ?? this.base;
    const clauses: Clause[] = [];
    if (!simplify(this.context, draft, clauses)) pool.isIncomplete = true;
    let isUsed = false;
    for (let i = 0; i < clauses.length; i++) {
      const clause = clauses[i];
      this.subsumption.describe(clause);
      if (this.subsumption.isSubsumed(clause) || (pool === this.base && this.isDerivable(clause))) continue;
      isUsed = true;
      if (pool === this.base && this.postponed.takes(clause)) continue;
      // A goal keeps its own atoms, so that each way of deriving them gives a solution.
      this.admit(clause.origin.kind === "goal" ? clause : this.shortening.withoutDerivable(clause), pool);
    }
    return isUsed;
  }

  private admit(draft: Draft, pool: Pool): void {
    let short = this.shortening.withoutUnused(draft);
    if (pool === this.base && pilesUpEvents(this.context, short) && this.selection.select(short, false) === 0) {
      this.hasPiledUpEvents = true;
      if (this.settings.forgetsEvents) short = this.shortening.withoutUnused(withoutDistantEvents(this.context, short));
    }
    const clause = new Clause(short.conclusion, short.hypotheses, short.constraints, short.variableCount, short.origin);
    this.subsumption.describe(clause);
    this.selection.noticeLoops(clause);
    clause.selected = this.selection.select(clause, pool !== this.base);
    if (clause.selected === 0 && pool !== this.base) pool.solutions.push(clause);
    else this.keep(clause, pool);
  }

  /** A lemma holds only of what happens in a run, and such a derivation may go through facts that did not. */
  private isDerivable(clause: Clause): boolean {
    return this.context.lemmas.areBlocking && this.rules.derive(clause.conclusion, clause.hypotheses, clause);
  }

  /** Data is derived by composition alone, so a clause that might conclude some is no rule. */
  private makeRule(solved: Clause): void {
    solved.isRule = !this.context.data.mayBeData(solved.conclusion);
    if (solved.isRule) this.rules.insert(solved);
  }

  private delete(clause: Clause, pool: Pool): void {
    if (clause.state === State.Passive) pool.passive--;
    else if (clause.state === State.Active && clause.selected === 0) this.solved.remove(clause.conclusion, clause);
    else if (clause.state === State.Active) this.selecting.remove(clause.selected, clause);
    if (clause.selected !== 0) pool.unsolved--;
    if (clause.isRule) this.rules.remove(clause);
    this.subsumption.remove(clause);
    pool.clauses.delete(clause);
    clause.state = State.Deleted;
  }

  private reread(clauses: readonly Draft[]): void {
    for (let i = clauses.length - 1; i >= 0; i--) this.unread.push(clauses[i]);
  }
}

/* Unification and evaluation modulo a compiled theory, for constraints, lemmas and goals. Clauses never need it. */
import { listAt } from "../../base/lists.js";
import type { CompiledTheory } from "../../logic/problem.js";
import { AtomIndex, Wanted } from "./atom-index.js";
import { Matcher } from "./matcher.js";
import { Flag, type Terms, variableAt } from "./terms.js";
import { Unifier } from "./unifier.js";
import type { Vocabulary } from "./vocabulary.js";

/** Unification gives up after trying this many rules. */
const MAX_NARROWINGS = 2000;

export class Equations {
  private readonly terms: Terms;
  private readonly unifier: Unifier;
  private readonly matcher: Matcher;
  private readonly rules = new Map<number, { readonly left: number; readonly right: number }[]>();
  private readonly reducible: AtomIndex<number>;
  private narrowings = 0;

  constructor(vocabulary: Vocabulary, theory: CompiledTheory | undefined) {
    this.terms = vocabulary.terms;
    this.unifier = new Unifier(this.terms);
    this.matcher = new Matcher(this.terms);
    this.reducible = new AtomIndex(this.terms);
    for (const rule of theory?.variants ?? []) {
      const [left, right] = vocabulary.ownAll([rule.left, rule.right]);
      listAt(this.rules, this.terms.head(left)).push({ left, right });
    }
    for (const pattern of vocabulary.ownAll(theory?.reducible ?? [])) this.reducible.insert(pattern, pattern);
  }

  isReducible(term: number): boolean {
    const { terms, matcher } = this;
    if (!terms.has(term, Flag.Suspect)) return false;
    for (let i = 0; i < terms.arity(term); i++) if (this.isReducible(terms.arg(term, i))) return true;
    if ((terms.flagsOfSymbols[terms.head(term)] & Flag.Suspect) !== 0) {
      for (const pattern of this.reducible.candidates(term, Wanted.Generalisations)) {
        matcher.reset(terms.bound(pattern));
        if (matcher.match(pattern, term)) return true;
      }
    }
    terms.clear(term, Flag.Suspect);
    return false;
  }

  /**
   * The `carried` terms under each of a complete set of unifiers, or nothing if there are too many to find. Variables
   * from `free` on are unused. Rules are tried only where plain unification meets a symbol that has some.
   */
  unifiers(left: number, right: number, carried: readonly number[], free: number): number[][] | undefined {
    const { unifier } = this;
    const deferred: number[] = [];
    unifier.reset(free);
    unifier.deferred = this.rules.size > 0 ? deferred : undefined;
    const isUnified = unifier.unify(left, right);
    unifier.deferred = undefined;
    if (!isUnified) return [];
    if (deferred.length === 0) return [this.instances(carried)];
    const found: number[][] = [];
    this.narrowings = MAX_NARROWINGS;
    this.narrow(this.instances(deferred), free, (sides) => {
      if (this.unifyPairs(sides)) found.push(this.instances(carried));
    });
    return this.narrowings < 0 ? undefined : found;
  }

  /** For each way to evaluate the terms so that the `pairs` become the same, the `evaluated` and `carried` ones. */
  variants(
    pairs: readonly number[],
    evaluated: readonly number[],
    carried: readonly number[],
    free: number,
  ): number[][] {
    const found: number[][] = [];
    this.unifier.reset(free);
    this.narrowings = Infinity;
    this.narrow([...pairs, ...evaluated], free, (results) => {
      if (!this.unifyPairs(results.slice(0, pairs.length))) return;
      found.push(this.instances([...results.slice(pairs.length), ...carried]));
    });
    return found;
  }

  /** Applies one rule to each subterm with a defined head, from the inside out and in every way. */
  private narrow(roots: readonly number[], free: number, emit: (results: readonly number[]) => void): void {
    const { terms, unifier } = this;
    const calls: number[] = [];
    const named = new Map<number, number>();
    const name = (term: number): number => {
      if (!terms.has(term, Flag.Defined)) return term;
      if (!named.has(term)) {
        const call = terms.make(terms.head(term), terms.args(term).map(name));
        named.set(term, this.rules.has(terms.head(term)) ? variableAt(free + calls.push(call) - 1) : call);
      }
      return named.get(term)!;
    };
    const results = roots.map(name);
    const evaluate = (next: number, unused: number): void => {
      if (next === calls.length) return emit(results);
      for (const { left, right } of this.rules.get(terms.head(calls[next]))!) {
        if (this.narrowings-- <= 0) return;
        const { mark } = unifier;
        const apart = (term: number): number => terms.substitute(term, (index) => variableAt(unused + index));
        const limit = unused + Math.max(terms.bound(left), terms.bound(right));
        unifier.reserve(limit);
        if (unifier.unify(apart(left), calls[next]) && unifier.unify(variableAt(free + next), apart(right)))
          evaluate(next + 1, limit);
        unifier.undo(mark);
      }
    };
    evaluate(0, free + calls.length);
  }

  private unifyPairs(sides: readonly number[]): boolean {
    for (let i = 0; i < sides.length; i += 2) if (!this.unifier.unify(sides[i], sides[i + 1])) return false;
    return true;
  }

  private instances(terms: readonly number[]): number[] {
    this.unifier.startInstances(false);
    return terms.map((term) => this.unifier.instance(term));
  }
}

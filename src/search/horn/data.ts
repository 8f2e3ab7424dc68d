/*
 * Data symbols, recognised from clauses such as `P(X), P(Y) -> P(f(X, Y))` together with `P(f(X, Y)) -> P(X)` and
 * `P(f(X, Y)) -> P(Y)`. The atom `P(f(s, t))` then means `P(s), P(t)`, and every other clause is written that way.
 */
import { listAt } from "../../base/lists.js";
import type { Draft } from "./clause.js";
import { Matcher } from "./matcher.js";
import { type Terms } from "./terms.js";

export interface DataSymbol {
  readonly composition: Draft;
  /** For each hypothesis of the composition, the clause that gets it back. */
  readonly projections: readonly Draft[];
}

export class Data {
  readonly symbols: DataSymbol[] = [];
  private readonly matcher: Matcher;
  /** By predicate, and by the head of the first argument that is not a variable. */
  private readonly byPredicate: (
    { readonly position: number; readonly byHead: Map<number, DataSymbol> } | undefined
  )[] = [];

  constructor(
    private readonly terms: Terms,
    inputs: readonly Draft[],
  ) {
    this.matcher = new Matcher(terms);
    const isShallow = (atom: number): boolean => terms.depth(atom) === 2 && terms.bound(atom) > 0;
    const byShape = new Map<number, Draft[]>();
    for (const clause of inputs) {
      const { hypotheses, constraints } = clause;
      if (hypotheses.length === 1 && constraints.length === 0 && isShallow(hypotheses[0]))
        listAt(byShape, terms.shape(hypotheses[0])).push(clause);
    }
    for (const composition of inputs) {
      const candidates = byShape.get(terms.shape(composition.conclusion));
      if (!candidates || !this.isComposition(composition)) continue;
      const projections = composition.hypotheses.flatMap(
        (part) => candidates.find((clause) => this.projects(clause, composition.conclusion, part)) ?? [],
      );
      if (projections.length === composition.hypotheses.length) this.add({ composition, projections });
    }
  }

  symbolOf(atom: number): DataSymbol | undefined {
    const { terms, matcher } = this;
    const predicate = terms.head(atom);
    const entry = predicate < this.byPredicate.length ? this.byPredicate[predicate] : undefined;
    if (entry === undefined) return undefined;
    const arg = terms.arg(atom, entry.position);
    const symbol = arg < 0 ? undefined : entry.byHead.get(terms.head(arg));
    if (symbol === undefined) return undefined;
    matcher.reset(symbol.composition.variableCount);
    return matcher.match(symbol.composition.conclusion, atom) ? symbol : undefined;
  }

  /** Whether some instance of the atom may be data. */
  mayBeData(atom: number): boolean {
    const entry = this.byPredicate[this.terms.head(atom)];
    if (entry === undefined) return false;
    const arg = this.terms.arg(atom, entry.position);
    return arg < 0 || entry.byHead.has(this.terms.head(arg));
  }

  /** Adds the atom's parts, down to those that are not data, but none that a call with this stamp has met. */
  split(atom: number, stamp: number, parts: number[]): void {
    if (!this.terms.visit(atom, stamp)) return;
    const symbol = this.symbolOf(atom);
    if (symbol === undefined) return void parts.push(atom);
    const { hypotheses } = symbol.composition;
    const own: number[] = [];
    for (let i = 0; i < hypotheses.length; i++) own.push(this.matcher.flatInstance(hypotheses[i]));
    for (let i = 0; i < own.length; i++) this.split(own[i], stamp, parts);
  }

  /** The symbols of one predicate differ at one position, so no atom has two. */
  private add(symbol: DataSymbol): void {
    const { terms, byPredicate } = this;
    const whole = symbol.composition.conclusion;
    const position = terms.args(whole).findIndex((arg) => arg > 0);
    while (byPredicate.length <= terms.head(whole)) byPredicate.push(undefined);
    byPredicate[terms.head(whole)] ??= { position, byHead: new Map() };
    const entry = byPredicate[terms.head(whole)]!;
    const head = terms.head(terms.arg(whole, position));
    if (entry.position !== position || entry.byHead.has(head)) return;
    entry.byHead.set(head, symbol);
    this.symbols.push(symbol);
  }

  /** No variable repeats in the conclusion, and each hypothesis is its predicate on some of them. */
  private isComposition({ conclusion, hypotheses, constraints }: Draft): boolean {
    const { terms } = this;
    const leaves = terms.args(conclusion).flatMap((arg) => (arg < 0 ? [arg] : terms.args(arg)));
    const areDistinctLeaves = (list: readonly number[]): boolean =>
      list.every((leaf) => leaf < 0 && leaves.includes(leaf)) && new Set(list).size === list.length;
    const isPart = (atom: number): boolean =>
      terms.head(atom) === terms.head(conclusion) && areDistinctLeaves(terms.args(atom));
    return hypotheses.length > 0 && constraints.length === 0 && areDistinctLeaves(leaves) && hypotheses.every(isPart);
  }

  private projects(clause: Draft, whole: number, part: number): boolean {
    this.matcher.reset(clause.variableCount);
    return this.matcher.match(clause.hypotheses[0], whole) && this.matcher.match(clause.conclusion, part);
  }
}

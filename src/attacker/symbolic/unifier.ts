/*
 * Unification modulo a model's equations and xor. Terms stay as they were built, and stand for their classes. Only
 * where a symbol with equations meets another term are the two replaced by their variants, and unified as they are.
 */
import { isRedex } from "../../algebra/equations/rule.js";
import type { Theory } from "../../algebra/equations/theory.js";
import { matchers, unifiers } from "../../algebra/xor-unification.js";
import { checkpoint } from "../../base/limits.js";
import { substitute, substituteAll, variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Signature, type Sym, type Term, variable } from "../../logic/term.js";
import type { Bindings, TermPair } from "./bindings.js";

/** One way to bring some terms into normal form. */
export interface Variant {
  readonly bindings: Bindings;
  /** The normal forms, with all values put in. */
  readonly terms: readonly Term[];
  /** Any other term, with the same forms for the subterms that it shares with them. */
  formOf(term: Term): Term;
}

export const NO_EQUATIONS: Theory = { variants: new Map(), reductions: [] };

export class Unifier {
  private readonly reducible = new Map<Term, boolean>();
  private readonly isDefined = (symbol: Sym): boolean => symbol.kind === "xor" || this.theory.variants.has(symbol);

  constructor(
    private readonly signature: Signature,
    readonly theory: Theory,
  ) {}

  /** A complete set of unifiers. The variables from `firstNew` on occur only on the right. */
  unify(lefts: readonly Term[], rights: readonly Term[], bindings: Bindings, firstNew?: number): Bindings[] {
    const pairs: TermPair[] = [];
    const partial = bindings.unify(lefts, rights, { firstNew, postponed: { pairs, isDefined: this.isDefined } });
    if (!partial) return [];
    if (pairs.length === 0) return [partial];
    const sides = partial.resolveAll([...pairs.map(([left]) => left), ...pairs.map(([, right]) => right)]);
    const found = this.variants(sides, partial).flatMap(({ terms, bindings }) =>
      this.unifyForms(terms.slice(0, pairs.length), terms.slice(pairs.length), bindings),
    );
    return this.mostGeneral(found, sides);
  }

  /**
   * For all values of their variables, the terms' normal forms are an instance of one of these. Equal subterms get one
   * form, since each class may be given one. `isUnwanted` rules out further forms, by looking at a term's root.
   */
  variants(terms: readonly Term[], bindings: Bindings, isUnwanted?: (term: Term) => boolean): Variant[] {
    const known = new Map<Term, Term>();
    const resolve = (term: Term): Term => bindings.resolve(term, known);
    const resolved = terms.map(resolve);
    const { variants: rules } = this.theory;
    const redexes = rules.size > 0 ? [...subterms(resolved)].filter(({ symbol }) => rules.has(symbol)) : [];
    if (redexes.length === 0) return [{ bindings, terms: resolved, formOf: resolve }];

    const names = new Map(redexes.map((redex, i) => [redex, variable(bindings.limit + i)]));
    const named = (term: Term): Term => {
      if (term.args.length === 0) return names.get(term) ?? term;
      if (!names.has(term)) names.set(term, apply(term.symbol, term.args.map(named)));
      return names.get(term)!;
    };
    let choices = [bindings.extended(redexes.length)];
    for (const redex of redexes) {
      const args = redex.args.map(named);
      choices = choices.flatMap((choice) => this.narrow(redex.symbol, args, named(redex), choice, isUnwanted));
    }
    return choices.flatMap((choice) => {
      const forms = new Map<Term, Term>();
      const formOf = (term: Term): Term => choice.resolve(named(resolve(term)), forms);
      const results = resolved.map(formOf);
      const isNormal = !redexes.some((redex) => this.isReducible(formOf(redex)) || isUnwanted?.(formOf(redex)));
      return isNormal ? [{ bindings: choice, terms: results, formOf }] : [];
    });
  }

  /** Gives `result` each value that `symbol(args)` may have. */
  private narrow(
    symbol: Sym,
    args: readonly Term[],
    result: Term,
    bindings: Bindings,
    isUnwanted?: (term: Term) => boolean,
  ): Bindings[] {
    checkpoint(10);
    return this.theory.variants.get(symbol)!.flatMap(({ left, right, limit }) => {
      const renaming = variablesFrom(bindings.limit, limit);
      const value = substitute(right, renaming);
      const wider = bindings.extended(limit);
      return this.unifyForms(args, substituteAll(left.args, renaming), wider, bindings.limit).flatMap((unifier) => {
        if (this.theory.reductions.length > 0 || isUnwanted) {
          const form = unifier.resolve(value);
          if (this.isReducible(form) || isUnwanted?.(form)) return [];
        }
        return unifier.with(result.variable, value);
      });
    });
  }

  /** Unifies modulo xor alone. */
  private unifyForms(
    lefts: readonly Term[],
    rights: readonly Term[],
    bindings: Bindings,
    firstNew?: number,
  ): Bindings[] {
    const pairs: TermPair[] = [];
    const partial = bindings.unify(lefts, rights, { firstNew, postponed: { pairs, isDefined: isSum } });
    let found = partial ? [partial] : [];
    for (const pair of pairs) found = found.flatMap((sofar) => this.unifySums(pair, sofar));
    return found;
  }

  private unifySums(pair: TermPair, bindings: Bindings): Bindings[] {
    const [left, right] = bindings.resolveAll(pair);
    return unifiers(this.signature, left, right, bindings.limit).map((unifier) => {
      const values = unifier.filter((value) => value !== undefined);
      let limit = bindings.limit;
      for (const part of subterms(values)) limit = Math.max(limit, part.variable + 1);
      let result = bindings.extended(limit - bindings.limit);
      unifier.forEach((value, index) => {
        if (value && index < limit && value.variable !== index) result = result.with(index, value);
      });
      return result;
    });
  }

  /** Drops the unifiers that are instances of others on the terms' variables. */
  private mostGeneral(found: readonly Bindings[], terms: readonly Term[]): Bindings[] {
    if (found.length < 2) return [...found];
    const unknowns = [...subterms(terms)].filter((term) => term.variable >= 0);
    const values = found.map((unifier) => unifier.resolveAll(unknowns));
    const covers = (general: number, specific: number): boolean =>
      matchers(
        this.signature,
        values[general].map((value, i) => [value, values[specific][i]]),
      ).length > 0;
    return found.filter((_, i) => !found.some((_, j) => j !== i && covers(j, i) && (j < i || !covers(i, j))));
  }

  /** Sums are not looked into, since an instance might cancel the redex. */
  private isReducible(term: Term): boolean {
    const { reductions } = this.theory;
    if (reductions.length === 0 || term.variable >= 0 || isSum(term.symbol)) return false;
    if (!this.reducible.has(term))
      this.reducible.set(term, isRedex(term, reductions) || term.args.some((arg) => this.isReducible(arg)));
    return this.reducible.get(term)!;
  }
}

function isSum({ kind }: Sym): boolean {
  return kind === "xor";
}

/* Equalities, constraints and normal forms, modulo xor and the compiled equations. */
import { matchers, type TermPair, unifiers } from "../../../algebra/xor-unification.js";
import { substituteAll, variablesFrom } from "../../../logic/substitution.js";
import { subterms } from "../../../logic/subterms.js";
import { apply, type Term, variable } from "../../../logic/term.js";
import { limitOf } from "./clause.js";
import { matchOf } from "./matching.js";
import type { Vocabulary } from "./vocabulary.js";

/** Some terms under a substitution. Their variables, and those that were in use before, are numbered below `limit`. */
export interface Instance {
  readonly terms: readonly Term[];
  readonly limit: number;
}

export class Conditions {
  private readonly reducible = new Map<Term, boolean>();

  constructor(private readonly vocabulary: Vocabulary) {}

  /** The terms under each unifier of the pairs modulo xor. */
  unify(pairs: readonly TermPair[], { terms, limit }: Instance): Instance[] {
    if (pairs.length === 0) return [{ terms, limit }];
    const [[left, right], ...others] = pairs;
    return unifiers(this.vocabulary.signature, left, right, limit).flatMap((values) =>
      this.unify(
        others.map((pair) => substituteAll(pair, values) as [Term, Term]),
        { terms: substituteAll(terms, values), limit: limitOf(values, limit) },
      ),
    );
  }

  /** The ways to bring the first `count` terms into normal form, by one rule for each symbol that has rules. */
  evaluate({ terms, limit }: Instance, count: number): Instance[] {
    const { variants } = this.vocabulary;
    const named = new Map<Term, Term>();
    const calls: Term[] = [];
    for (const term of subterms(terms.slice(0, count))) {
      const call =
        term.args.length === 0
          ? term
          : apply(
              term.symbol,
              term.args.map((arg) => named.get(arg)!),
            );
      named.set(term, variants.has(term.symbol) ? variable(limit++) : call);
      if (variants.has(term.symbol)) calls.push(call, named.get(term)!);
    }
    let found: Instance[] = [
      { terms: [...calls, ...terms.map((term, i) => (i < count ? named.get(term)! : term))], limit },
    ];
    for (let done = 0; done < calls.length; done += 2) {
      found = found.flatMap(({ terms: [call, result, ...rest], limit: first }) =>
        variants.get(call.symbol)!.flatMap(({ left, right }) => {
          const size = limitOf([left, right], 0);
          const [pattern, value] = substituteAll([left, right], variablesFrom(first, size));
          return this.unify(
            [
              [pattern, call],
              [result, value],
            ],
            { terms: rest, limit: first + size },
          );
        }),
      );
    }
    return found;
  }

  /** Whether no equation but those of xor bears on the terms as they are written. */
  areFree(terms: readonly Term[]): boolean {
    const { variants } = this.vocabulary;
    return variants.size === 0 || ![...subterms(terms)].some(({ symbol }) => variants.has(symbol));
  }

  /** Whether no instance is in normal form. Sums are not looked into, since an instance might cancel a summand. */
  isReducible(term: Term): boolean {
    const patterns = this.vocabulary.problem.compiled?.reducible;
    if (!patterns?.length || term.variable >= 0 || term.symbol.kind === "xor") return false;
    if (!this.reducible.has(term)) {
      const isRedex = patterns.some((pattern) => pattern.symbol === term.symbol && matchOf(pattern, term));
      this.reducible.set(term, isRedex || term.args.some((arg) => this.isReducible(arg)));
    }
    return this.reducible.get(term)!;
  }

  /** Whether the constraint holds of all values or of none; nothing if that depends on them, or is not seen. */
  judge({ symbol, args }: Term, limit: number): boolean | undefined {
    const { signature, naturals } = this.vocabulary.problem;
    if (symbol === signature.differs) return this.differ(args, limit);
    const numbers = args.map((arg) => this.numberOf(arg));
    if (numbers.includes("none")) return symbol === naturals!.isNotNatural;
    if (numbers.includes("open")) return undefined;
    return symbol === naturals!.atLeast ? numbers[0] >= numbers[1] : symbol === naturals!.isNatural;
  }

  private differ(sides: readonly Term[], limit: number): boolean | undefined {
    const { signature, universals = [] } = this.vocabulary.problem;
    if (sides[0] === sides[1]) return false;
    const opened = (term: Term): Term => {
      if (universals.includes(term.symbol)) return variable(limit + universals.indexOf(term.symbol));
      return term.args.length === 0 ? term : apply(term.symbol, term.args.map(opened));
    };
    const [left, right] = universals.length > 0 ? sides.map(opened) : sides;
    if (left !== sides[0] || right !== sides[1]) {
      const fixed = variablesFrom(0, limit).map((term): TermPair => [term, term]);
      if (matchers(signature, [...fixed, [apply(signature.xor, [left, right]), signature.zero]]).length > 0)
        return false;
    }
    return this.areFree(sides) && unifiers(signature, left, right, limit + universals.length).length === 0
      ? true
      : undefined;
  }

  private numberOf(term: Term): number | "open" | "none" {
    const { zero, successor } = this.vocabulary.problem.naturals!;
    let count = 0;
    for (; term.symbol === successor; term = term.args[0]) count++;
    if (term.symbol === zero) return count;
    return term.symbol.kind === "function" && this.areFree([term]) ? "none" : "open";
  }
}

import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import { unify } from "../../logic/unification.js";
import type { TermPair } from "../xor-unification.js";
import type { AssociativeCommutative } from "./ac.js";
import {
  binding,
  type EquationalTheory,
  equivalentTo,
  NO_SOLUTION,
  type SolvingContext,
  type Split,
} from "./theory.js";

/**
 * The theory of Erbatur, Marshall, Kapur and Narendran: nested exponents multiply, and `exp` distributes over `mul`,
 * which has no other law. A normal form is a tree of `mul` whose leaves are raised at most once.
 */
export class DistributiveExponentiation implements EquationalTheory {
  readonly laws: readonly TermPair[];
  readonly assumption: string;

  constructor(
    private readonly symbol: Sym,
    private readonly mul: Sym,
    private readonly exponents: AssociativeCommutative,
  ) {
    const [x, y, z] = variablesFrom(0, 3);
    const exp = (base: Term, exponent: Term): Term => apply(symbol, [base, exponent]);
    this.laws = [
      [exp(exp(x, y), z), exp(x, apply(exponents.times, [y, z]))],
      [exp(apply(mul, [x, y]), z), apply(mul, [exp(x, z), exp(y, z)])],
    ];
    this.assumption = `${symbol.name} distributes over ${mul.name}, and its exponents multiply`;
  }

  interprets(symbol: Sym): boolean {
    return symbol === this.symbol;
  }

  normalForm(_: Sym, [base, exponent]: readonly Term[]): Term {
    return this.raise(base, exponent);
  }

  solve(left: Term, right: Term, { others, fresh }: SolvingContext): Split {
    if (left.symbol !== this.symbol) [left, right] = [right, left];
    if (left.symbol !== this.symbol) return NO_SOLUTION;
    const [base, exponent] = left.args;
    if (right.symbol === this.mul) {
      if (base.variable < 0 || !this.haveCommonShape([[left, right], ...others])) return NO_SOLUTION;
      return { cases: [{ equations: [[left, right]], values: binding(base, apply(this.mul, [fresh(), fresh()])) }] };
    }
    if (right.symbol !== this.symbol) return NO_SOLUTION;
    const [otherBase, otherExponent] = right.args;
    const separately = equivalentTo([exponent, otherExponent], [base, otherBase]);
    if (base === otherBase || exponent === otherExponent) return separately;

    // Either base may hold, in all its leaves, the exponents that only the other side shows.
    const [root, more, otherMore] = [fresh(), fresh(), fresh()];
    const ways = (own: Term, shown: Term, hidden: Term): TermPair[] => [
      [root, shown],
      ...(own.variable >= 0 ? [[this.raise(root, hidden), this.times(hidden, shown)] as const] : []),
    ];
    const cases = ways(base, exponent, more).flatMap(([value, total]) =>
      ways(otherBase, otherExponent, otherMore).map(([otherValue, otherTotal]) => ({
        equations: [[total, otherTotal] as const, [base, value] as const, [otherBase, otherValue] as const],
      })),
    );
    return { cases };
  }

  private raise(base: Term, exponent: Term): Term {
    if (base.symbol === this.mul)
      return apply(
        this.mul,
        base.args.map((arg) => this.raise(arg, exponent)),
      );
    if (base.symbol !== this.symbol) return apply(this.symbol, [base, exponent]);
    return apply(this.symbol, [base.args[0], this.times(base.args[1], exponent)]);
  }

  private times(left: Term, right: Term): Term {
    return this.exponents.normalForm(this.exponents.times, [left, right]);
  }

  /** Exponents leave the tree of `mul` as it is, so the trees must unify. This is what ends the splitting of bases. */
  private haveCommonShape(equations: readonly TermPair[]): boolean {
    const leaf = this.mul.signature.zero;
    const shape = (term: Term): Term => {
      if (term.symbol === this.symbol) return shape(term.args[0]);
      if (term.symbol === this.mul) return apply(this.mul, term.args.map(shape));
      return term.variable >= 0 ? term : leaf;
    };
    const side = (i: number): Term => equations.reduce((all, pair) => apply(this.mul, [shape(pair[i]), all]), leaf);
    return unify(side(0), side(1)) !== undefined;
  }
}

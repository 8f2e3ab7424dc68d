import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import type { TermPair } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";
import type { Group } from "./group.js";
import { type EquationalTheory, equivalentTo, type SolvingContext, type Split } from "./theory.js";

/** A function that takes the products of one group to those of another. In a normal form it stands on atoms only. */
export class Homomorphism implements EquationalTheory {
  readonly laws: readonly TermPair[];
  readonly assumption: string;

  constructor(
    readonly symbol: Sym,
    readonly from: Group,
    readonly to: Group,
  ) {
    const operands = variablesFrom(0, 2);
    const images = operands.map((operand) => apply(symbol, [operand]));
    this.laws = [[apply(symbol, [apply(from.times, operands)]), apply(to.times, images)]];
    this.assumption = `${symbol.name} is a homomorphism from ${from.times.name} to ${to.times.name}`;
  }

  interprets(symbol: Sym): boolean {
    return symbol === this.symbol;
  }

  normalForm(_: Sym, [arg]: readonly Term[]): Term {
    return this.imageOf(arg);
  }

  imageOf(term: Term): Term {
    const images = Array.from(
      this.from.vectorOf(term),
      ([atom, power]) => [apply(this.symbol, [atom]), power] as const,
    );
    return this.to.termOf(new Map(images));
  }

  /** The one term whose image this is, if it is written as an image. */
  preimageOf(term: Term): Term | undefined {
    const parts = [...this.to.vectorOf(term)];
    if (!parts.every(([atom]) => atom.symbol === this.symbol)) return undefined;
    return this.from.termOf(new Map(parts.map(([atom, power]) => [atom.args[0], power])));
  }

  /** Images cancel only among themselves, unless some other atom may yet become one. */
  solve(left: Term, right: Term, { algebra }: SolvingContext): Split | undefined {
    const { from, to } = this;
    const parts = [...to.vectorOf(to.quotient(left, right))];
    const images = parts.filter(([atom]) => atom.symbol === this.symbol);
    const others = parts.filter(([atom]) => atom.symbol !== this.symbol);
    if (images.length === 0 || !others.every(([atom]) => atom.ground || algebra.isRigid(atom))) return undefined;
    return equivalentTo([to.combine(others), to.unit], [this.preimageOf(to.combine(images))!, from.unit]);
  }

  mayCollapse(term: Term, into: EquationalTheory, algebra: Algebra): boolean {
    return into === this.to && algebra.mayBecome(term.args[0], this.from);
  }

  divisors(term: Term): readonly Term[] {
    return term.args;
  }
}

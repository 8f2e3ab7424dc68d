import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import type { TermPair } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";
import type { Group } from "./group.js";
import { type EquationalTheory, equivalentTo, type SolvingContext, type Split } from "./theory.js";

/**
 * The theory of Kapur, Narendran and Wang: raising to an exponent is an endomorphism of the group, and any two commute.
 * A normal form is a product of *towers*: an atom under exponents that are not the unit, in the order of their ids.
 */
export class Blinding implements EquationalTheory {
  readonly laws: readonly TermPair[];
  readonly assumption: string;

  constructor(
    private readonly symbol: Sym,
    private readonly group: Group,
  ) {
    const [x, y, z] = variablesFrom(0, 3);
    const exp = (base: Term, exponent: Term): Term => apply(symbol, [base, exponent]);
    const { times, unit } = group;
    this.laws = [
      [exp(x, unit), x],
      [exp(unit, x), unit],
      [exp(apply(times, [x, y]), z), apply(times, [exp(x, z), exp(y, z)])],
      [exp(exp(x, y), z), exp(exp(x, z), y)],
    ];
    this.assumption = `${symbol.name} distributes over ${times.name}, and its exponents commute`;
  }

  interprets(symbol: Sym): boolean {
    return symbol === this.symbol;
  }

  normalForm(_: Sym, [term, exponent]: readonly Term[]): Term {
    return exponent === this.group.unit ? term : this.mapExponents(term, (exponents) => [...exponents, exponent]);
  }

  solve(left: Term, right: Term, { algebra }: SolvingContext): Split | undefined {
    const { group } = this;
    const difference = group.quotient(left, right);
    const towers = Array.from(group.vectorOf(difference).keys(), (atom) => this.towerOf(atom));
    // Each endomorphism is one to one.
    const shared = towers[0].exponents.find((exponent) =>
      towers.every(({ exponents }) => exponents.includes(exponent)),
    );
    if (shared) return equivalentTo([this.lowered(difference, shared), group.unit]);

    const [one, other] = (left.symbol === this.symbol ? [left, right] : [right, left]).map((side) =>
      this.towerOf(side),
    );
    if (one.exponents.length === 0 || !algebra.isRigid(one.base) || !algebra.isRigid(other.base)) return undefined;
    const partners = [group.unit, ...new Set(other.exponents)];
    const cases = partners.map((partner) => ({
      equations: [[one.base, other.base] as const, [one.exponents[0], partner] as const, [left, right] as const],
    }));
    return { cases };
  }

  mayCollapse(term: Term, into: EquationalTheory, algebra: Algebra): boolean {
    return algebra.mayBecome(this.towerOf(term).base, into);
  }

  divisors(term: Term): readonly Term[] {
    return this.towerOf(term).exponents.map((exponent) => this.lowered(term, exponent));
  }

  private lowered(term: Term, exponent: Term): Term {
    return this.mapExponents(term, (exponents) => exponents.toSpliced(exponents.indexOf(exponent), 1));
  }

  private mapExponents(term: Term, change: (exponents: Term[]) => Term[]): Term {
    const towers = Array.from(this.group.vectorOf(term), ([atom, power]) => {
      const { base, exponents } = this.towerOf(atom);
      const sorted = change(exponents).sort((left, right) => left.id - right.id);
      return [sorted.reduce((tower, exponent) => apply(this.symbol, [tower, exponent]), base), power] as const;
    });
    return this.group.termOf(new Map(towers));
  }

  private towerOf(term: Term): { base: Term; exponents: Term[] } {
    const exponents: Term[] = [];
    for (; term.symbol === this.symbol; term = term.args[0]) exponents.push(term.args[1]);
    return { base: term, exponents };
  }
}

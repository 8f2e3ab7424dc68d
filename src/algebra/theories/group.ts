/* Sums with coefficients. Xor is the instance with coefficients modulo two, an Abelian group that with integers. */
import { variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Signature, sum, summands, type Sym, type Term } from "../../logic/term.js";
import { combination, magnitude, type Vector } from "../lattice.js";
import { type TermPair, unifiers } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";
import { solveInGroup } from "./group-unification.js";
import { type GroupSymbols, Products } from "./products.js";
import type { EquationalTheory, SolvingContext, Split } from "./theory.js";

/** An *atom* of a group is a term whose head it does not interpret. A normal form is a combination of atoms. */
export abstract class Group implements EquationalTheory {
  abstract readonly laws: readonly TermPair[];
  abstract readonly assumption: string;
  /** Zero for the integers. */
  abstract readonly modulus: bigint;
  abstract readonly times: Sym;
  /** Absent if each element is its own inverse. */
  abstract readonly inverse: Sym | undefined;
  abstract readonly unit: Term;

  abstract interprets(symbol: Sym): boolean;
  abstract normalForm(symbol: Sym, args: readonly Term[]): Term;
  abstract vectorOf(term: Term): Vector<Term>;
  abstract termOf(vector: Vector<Term>): Term;

  /** The normal form of the product of the terms, each to its power. */
  combine(parts: Iterable<readonly [Term, bigint]>): Term {
    const vectors = Array.from(parts, ([term, power]) => [this.vectorOf(term), power] as const);
    return this.termOf(combination(vectors, this.modulus));
  }

  /** `left` times the power of `right`. */
  scaled(left: Term, right: Term, power: bigint): Term {
    return this.combine([
      [left, 1n],
      [right, power],
    ]);
  }

  quotient(left: Term, right: Term): Term {
    return this.scaled(left, right, -1n);
  }

  solve(left: Term, right: Term, context: SolvingContext): Split | undefined {
    const isOthers = (side: Term): boolean => context.algebra.groups.some((other) => other.interprets(side.symbol));
    if (![left, right].some((side) => this.interprets(side.symbol)) && [left, right].some(isOthers)) return undefined;
    return solveInGroup(this, this.quotient(left, right), context);
  }

  *inversions(term: Term, target: Term): Iterable<TermPair> {
    const difference = this.quotient(term, target);
    const vector = this.vectorOf(difference);
    // Later variables go first, so that the caller's own tend to stay.
    const atoms = [...this.vectorOf(term).keys()].sort((left, right) => right.variable - left.variable);
    for (const atom of atoms) {
      const power = vector.get(atom) ?? 0n;
      if (!atom.ground && magnitude(power) === 1n) yield [atom, this.scaled(atom, difference, -power)];
    }
  }

  mayCollapse(term: Term, into: EquationalTheory, algebra: Algebra): boolean {
    return [...this.vectorOf(term).keys()].some((atom) => algebra.mayExpose(atom, into));
  }
}

export class AbelianGroup extends Group {
  readonly modulus = 0n;
  readonly products: Products;
  readonly laws: readonly TermPair[];
  readonly assumption: string;
  readonly times: Sym;
  readonly inverse: Sym;
  readonly unit: Term;

  constructor(symbols: GroupSymbols) {
    super();
    const { times, inverse, unit } = symbols;
    [this.times, this.inverse, this.unit] = [times, inverse, apply(unit, [])];
    this.products = new Products(symbols);
    this.assumption = `${times.name}, ${inverse.name} and ${unit.name} form an Abelian group`;
    const [x] = variablesFrom(0, 1);
    this.laws = [
      ...acLaws(times),
      [apply(times, [x, this.unit]), x],
      [apply(times, [x, apply(inverse, [x])]), this.unit],
    ];
  }

  interprets(symbol: Sym): boolean {
    return this.products.interprets(symbol);
  }

  normalForm(symbol: Sym, args: readonly Term[]): Term {
    return this.termOf(this.products.vectorOfCall(symbol, args));
  }

  vectorOf(term: Term): Vector<Term> {
    return this.products.vectorOf(term);
  }

  termOf(vector: Vector<Term>): Term {
    return this.products.termOf(vector);
  }
}

/** Terms themselves are kept in normal form modulo xor, so it needs no laws. */
export class Xor extends Group {
  readonly modulus = 2n;
  readonly laws = [];
  readonly assumption = "xor is associative and commutative, and cancels";
  readonly times: Sym;
  readonly inverse = undefined;
  readonly unit: Term;

  constructor(private readonly signature: Signature) {
    super();
    [this.times, this.unit] = [signature.xor, signature.zero];
  }

  interprets(symbol: Sym): boolean {
    return symbol === this.times;
  }

  normalForm(_: Sym, args: readonly Term[]): Term {
    return sum(this.signature, args);
  }

  vectorOf(term: Term): Vector<Term> {
    return new Map(summands(term).map((summand) => [summand, 1n]));
  }

  termOf(vector: Vector<Term>): Term {
    return sum(this.signature, [...vector.keys()]);
  }

  /** Among free symbols alone, the unifier of the saturating provers serves. */
  override solve(left: Term, right: Term, context: SolvingContext): Split | undefined {
    const isPlain = (term: Term): boolean =>
      term.variable >= 0 || this.interprets(term.symbol) || context.algebra.isRigid(term);
    if (![...subterms([left, right])].every(isPlain)) return super.solve(left, right, context);
    const found = unifiers(this.signature, left, right, context.fresh().variable);
    return { cases: found.map((values) => ({ equations: [], values })) };
  }
}

/** Commutativity and associativity. */
export function acLaws(symbol: Sym): TermPair[] {
  const [x, y, z] = variablesFrom(0, 3);
  const times = (left: Term, right: Term): Term => apply(symbol, [left, right]);
  return [
    [times(x, y), times(y, x)],
    [times(times(x, y), z), times(x, times(y, z))],
  ];
}

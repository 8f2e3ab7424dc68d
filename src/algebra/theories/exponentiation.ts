import { variablesFrom } from "../../logic/substitution.js";
import { occursIn } from "../../logic/subterms.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import type { TermPair } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";
import type { Group } from "./group.js";
import type { Homomorphism } from "./homomorphism.js";
import {
  binding,
  type EquationalTheory,
  equivalentTo,
  NO_SOLUTION,
  type SolvingContext,
  type Split,
} from "./theory.js";

/**
 * Nested exponents multiply in a group, which so acts freely on the messages: each is one *base*, which is no power,
 * raised to one exponent. With `link`, as in the purse, `exp(h(X), Y) = h(X * Y)`: the images of `h` are then the powers
 * of `h(1)`.
 */
export class Exponentiation implements EquationalTheory {
  readonly laws: readonly TermPair[];
  readonly assumption: string;

  constructor(
    readonly symbol: Sym,
    readonly group: Group,
    readonly link?: Homomorphism,
  ) {
    const [x, y, z] = variablesFrom(0, 3);
    const exp = (base: Term, exponent: Term): Term => apply(symbol, [base, exponent]);
    const linked = ({ symbol: h }: Homomorphism): TermPair => [
      exp(apply(h, [x]), y),
      apply(h, [apply(group.times, [x, y])]),
    ];
    this.laws = [
      [exp(exp(x, y), z), exp(x, apply(group.times, [y, z]))],
      [exp(x, group.unit), x],
      ...(link ? [linked(link)] : []),
    ];
    const also = link ? `, also under ${link.symbol.name}` : "";
    this.assumption = `the exponents of ${symbol.name} multiply by ${group.times.name}${also}`;
  }

  interprets(symbol: Sym): boolean {
    return symbol === this.symbol;
  }

  normalForm(_: Sym, [term, exponent]: readonly Term[]): Term {
    return this.raise(term, exponent);
  }

  raise(term: Term, exponent: Term): Term {
    const [base, inner] = this.split(term);
    const total = this.group.scaled(inner, exponent, 1n);
    if (total === this.group.unit) return base;
    return base === this.link?.imageOf(this.group.unit) ? this.link.imageOf(total) : apply(this.symbol, [base, total]);
  }

  split(term: Term): readonly [base: Term, exponent: Term] {
    if (term.symbol === this.symbol) return [term.args[0], term.args[1]];
    const preimage = this.link?.preimageOf(term);
    return preimage ? [this.link!.imageOf(this.group.unit), preimage] : [term, this.group.unit];
  }

  solve(left: Term, right: Term, { algebra, fresh }: SolvingContext): Split | undefined {
    if (left.symbol !== this.symbol && right.symbol !== this.symbol) return undefined;
    const sides = [this.split(left), this.split(right)];
    const [[leftBase, leftExponent], [rightBase, rightExponent]] = sides;
    const isSettled = (base: Term): boolean => base.ground || algebra.isRigid(base);
    const separately = equivalentTo([leftBase, rightBase], [leftExponent, rightExponent]);
    if (leftBase === rightBase || leftExponent === rightExponent || (isSettled(leftBase) && isSettled(rightBase)))
      return separately;
    for (const [[base, exponent], [otherBase, otherExponent]] of [sides, sides.toReversed()]) {
      if (base.variable >= 0 && !occursIn(base, otherBase))
        return {
          cases: [{ equations: [[left, right]], values: binding(base, this.raise(otherBase, fresh())) }],
          mayRepeat: true,
        };
      if (base.variable >= 0 && this.holdsRigidly(otherBase, base, algebra)) return NO_SOLUTION;
      if (isSettled(base) || !isSettled(otherBase)) continue;
      // An open product meets a power that stays one atom, which is a matter for the product's group.
      if (exponent === this.group.unit) return undefined;
      const root = this.raise(otherBase, this.group.quotient(otherExponent, exponent));
      return { ...equivalentTo([base, root]), mayRepeat: true };
    }
    return leftExponent === this.group.unit || rightExponent === this.group.unit
      ? undefined
      : { ...separately, isPartial: true };
  }

  inversions({ args: [base, exponent] }: Term, target: Term): Iterable<TermPair> {
    return base.ground ? [] : [[base, this.raise(target, this.group.combine([[exponent, -1n]]))]];
  }

  mayCollapse({ args: [base] }: Term, into: EquationalTheory, algebra: Algebra): boolean {
    const mayBeImage = this.link !== undefined && !base.ground && !algebra.isRigid(base);
    return mayBeImage || algebra.mayExpose(base, into);
  }

  /** If so, the whole is larger than any power of the part has for its base. */
  private holdsRigidly(whole: Term, part: Term, algebra: Algebra): boolean {
    const holds = (term: Term): boolean => this.split(term)[0] === part || this.holdsRigidly(term, part, algebra);
    return algebra.isRigid(whole) && whole.args.some(holds);
  }
}

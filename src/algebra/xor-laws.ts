import type { Equation } from "../logic/problem.js";
import { variablesFrom } from "../logic/substitution.js";
import { apply, Sym, Term } from "../logic/term.js";
import { match } from "../logic/unification.js";

/** The symbols that a problem's own axioms make into exclusive or. */
export interface XorNames {
  readonly sum: Sym;
  readonly zero: Sym;
}

const [X, Y, Z] = variablesFrom(0, 3);

export function xorAxioms({ sum, zero }: XorNames): [label: string, left: Term, right: Term][] {
  const plus = (left: Term, right: Term): Term => apply(sum, [left, right]);
  return [
    ["xor_commutative", plus(X, Y), plus(Y, X)],
    ["xor_associative", plus(plus(X, Y), Z), plus(X, plus(Y, Z))],
    ["xor_unit", plus(X, apply(zero, [])), X],
    ["xor_nilpotent", plus(X, X), apply(zero, [])],
  ];
}

export function recogniseXor(equations: readonly Equation[]): XorNames | undefined {
  const sides = equations.flatMap(({ left, right }) => [
    [left, right],
    [right, left],
  ]);
  const isGiven = (left: Term, right: Term): boolean =>
    sides.some(([first, second]) => {
      const values: Term[] = [];
      return match(first, left, values) && match(second, right, values);
    });
  // Given commutativity, a law counts with the arguments of its left side either way round.
  const holds = ([, left, right]: [string, Term, Term]): boolean =>
    isGiven(left, right) || (right.variable >= 0 && isGiven(apply(left.symbol, left.args.toReversed()), right));
  return sides
    .filter(
      ([left, right]) =>
        left.args.length === 2 &&
        left.args[0] === left.args[1] &&
        right.symbol.kind === "function" &&
        right.args.length === 0,
    )
    .map(([left, right]) => ({ sum: left.symbol, zero: right.symbol }))
    .find((names) => xorAxioms(names).every(holds));
}

/* Gives the least values that will do to the variables that must be natural numbers. */
import type { Naturals } from "../../../logic/problem.js";
import { apply, type Term } from "../../../logic/term.js";
import { type Outline, Unifier } from "./outline.js";

const MAX_ROUNDS = 200;

export function withNumbers(outline: Outline, naturals: Naturals | undefined): Outline {
  if (!naturals) return outline;
  const { zero, successor, isNatural, atLeast } = naturals;
  const split = (term: Term): [base: Term, offset: number] => {
    let [base, offset] = [term, 0];
    while (base.symbol === successor) [base, offset] = [base.args[0], offset + 1];
    return [base, offset];
  };
  const numbers = new Map<Term, number>();
  for (const { symbol, args } of outline.constraints) {
    const bases = symbol === isNatural || symbol === atLeast ? args.map((arg) => split(arg)[0]) : [];
    for (const base of bases) if (base.variable >= 0) numbers.set(base, 0);
  }
  if (numbers.size === 0) return outline;
  const valueOf = (term: Term): number => {
    const [base, offset] = split(term);
    return offset + (numbers.get(base) ?? (base.symbol === zero ? 0 : NaN));
  };
  const raise = (term: Term, amount: number): boolean => {
    const [base] = split(term);
    return numbers.has(base) && !!numbers.set(base, numbers.get(base)! + amount);
  };
  /** Mends the constraint if it is broken and can be. */
  const mend = ({ symbol, args: [left, right] }: Term): boolean => {
    if (symbol === atLeast) return valueOf(left) < valueOf(right) && raise(left, valueOf(right) - valueOf(left));
    return (
      symbol === symbol.signature.differs && valueOf(left) === valueOf(right) && (raise(left, 1) || raise(right, 1))
    );
  };
  for (let round = 0; outline.constraints.filter(mend).length > 0; round++) {
    // Constraints that cannot be met would raise the numbers for ever.
    if (round === MAX_ROUNDS) return outline;
  }
  const unifier = new Unifier();
  for (const [base, number] of numbers) {
    let value = apply(zero, []);
    for (let i = 0; i < number; i++) value = apply(successor, [value]);
    unifier.unify([base], [value]);
  }
  return unifier.instance(outline);
}

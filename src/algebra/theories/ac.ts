/*
 * An associative and commutative symbol without a unit, unified after Stickel: count the factors on both sides, find the
 * minimal solutions of that linear equation, and share a new variable out by each of some of them.
 */
import { checkpoint } from "../../base/limits.js";
import type { Sym, Term } from "../../logic/term.js";
import { combination } from "../lattice.js";
import type { TermPair } from "../xor-unification.js";
import { acLaws } from "./group.js";
import { Products } from "./products.js";
import { type Case, type EquationalTheory, NO_SOLUTION, type SolvingContext, type Split } from "./theory.js";

/** No other theory beside it may let a term that is no variable turn into a product. */
export class AssociativeCommutative implements EquationalTheory {
  readonly laws: readonly TermPair[];
  readonly assumption: string;
  readonly products: Products;

  constructor(readonly times: Sym) {
    this.products = new Products({ times });
    this.laws = acLaws(times);
    this.assumption = `${times.name} is associative and commutative`;
  }

  interprets(symbol: Sym): boolean {
    return this.products.interprets(symbol);
  }

  normalForm(symbol: Sym, args: readonly Term[]): Term {
    return this.products.termOf(this.products.vectorOfCall(symbol, args));
  }

  solve(left: Term, right: Term, { algebra, fresh }: SolvingContext): Split {
    if (!this.interprets(left.symbol) || !this.interprets(right.symbol)) return NO_SOLUTION;
    const difference = combination([left, right].map((side, i) => [this.products.vectorOf(side), i === 0 ? 1n : -1n]));
    const factors = [...difference.keys()];
    // A factor that is no variable takes exactly one new variable, once.
    const isAllowed = (counts: readonly number[]): boolean => {
      const atoms = factors.filter((factor, i) => factor.variable < 0 && counts[i] > 0);
      const isOnce = factors.every((factor, i) => factor.variable >= 0 || counts[i] < 2);
      return isOnce && atoms.every((atom) => algebra.mayUnify(atom, atoms[0]));
    };
    const solutions = minimalSolutions([...difference.values()], isAllowed);
    return { cases: this.casesOf(factors, solutions, solutions.map(fresh)) };
  }

  private *casesOf(factors: readonly Term[], solutions: readonly number[][], parts: readonly Term[]): Generator<Case> {
    const lastChance = factors.map((_, i) => solutions.findLastIndex((counts) => counts[i] > 0));
    const pending = [{ next: 0, chosen: [] as number[], totals: factors.map(() => 0) }];
    for (let state = pending.pop(); state; state = pending.pop()) {
      checkpoint(factors.length);
      const { next, chosen, totals } = state;
      if (totals.some((total, i) => (total === 0 ? lastChance[i] < next : total > 1 && factors[i].variable < 0)))
        continue;
      if (next < solutions.length) {
        const more = totals.map((total, i) => total + solutions[next][i]);
        pending.push({ next: next + 1, chosen: [...chosen, next], totals: more }, { ...state, next: next + 1 });
        continue;
      }
      const share = (i: number): Term =>
        this.products.termOf(combination(chosen.map((j) => [new Map([[parts[j], 1n]]), BigInt(solutions[j][i])])));
      yield { equations: factors.map((factor, i) => [factor, share(i)]) };
    }
  }
}

/**
 * The minimal solutions in natural numbers of `Σ coefficient × count = 0`, after Fortenbacher: a count is only raised
 * to move the total towards zero. `isAllowed` must hold of whatever lies below a vector of which it holds.
 */
function minimalSolutions(coefficients: readonly bigint[], isAllowed: (counts: number[]) => boolean): number[][] {
  const solutions: number[][] = [];
  const zero = coefficients.map(() => 0);
  let level = coefficients.flatMap((total, i) => (total > 0n ? { counts: zero.with(i, 1), total } : []));
  while (level.length > 0) {
    for (const { counts, total } of level) if (total === 0n) solutions.push(counts);
    const next = new Map<string, (typeof level)[number]>();
    for (const { counts, total } of level) {
      for (const [i, coefficient] of coefficients.entries()) {
        if (total * coefficient >= 0n) continue;
        checkpoint(counts.length + solutions.length);
        const raised = counts.with(i, counts[i] + 1);
        if (isAllowed(raised) && !solutions.some((known) => known.every((count, j) => count <= raised[j])))
          next.set(raised.join(), { counts: raised, total: total + coefficient });
      }
    }
    level = [...next.values()];
  }
  return solutions;
}

/*
 * Constraints on natural numbers. Each side is some successors around a base, so they bound differences of bases, and
 * they are contradictory if a cycle of bounds gains. A base that equations might turn into a number counts as unknown.
 */
import type { Naturals } from "../../logic/problem.js";
import { Flag, type Terms } from "./terms.js";
import type { Vocabulary } from "./vocabulary.js";

/** `bases[i] - bases[j] >= least[i][j]`, as tightly as the constraints say. The first base is zero. */
export interface Bounds {
  readonly bases: readonly number[];
  readonly least: readonly (readonly number[])[];
  readonly nonNumbers: readonly number[];
}

export class Arithmetic {
  private readonly terms: Terms;
  private readonly zero: number;
  private readonly successor: number;
  private readonly isNatural: number;
  private readonly isNotNatural: number;
  private readonly atLeast: number;

  constructor(vocabulary: Vocabulary, naturals: Naturals) {
    this.terms = vocabulary.terms;
    this.zero = this.terms.make(vocabulary.numberOf(naturals.zero), []);
    this.successor = vocabulary.numberOf(naturals.successor);
    this.isNatural = vocabulary.numberOf(naturals.isNatural);
    this.isNotNatural = vocabulary.numberOf(naturals.isNotNatural);
    this.atLeast = vocabulary.numberOf(naturals.atLeast);
  }

  /** Nothing if the constraints are contradictory. */
  solve(constraints: readonly number[]): Bounds | undefined {
    const { terms } = this;
    const bases = [this.zero];
    const nonNumbers: number[] = [];
    const edges: [from: number, to: number, least: number][] = [];
    const place = (base: number): number => (bases.includes(base) ? bases.indexOf(base) : bases.push(base) - 1);
    for (const constraint of constraints) {
      const [base, added] = this.split(terms.arg(constraint, 0));
      if (terms.head(constraint) === this.isNotNatural) {
        if (this.mayBeNumber(base) && !nonNumbers.includes(base)) nonNumbers.push(base);
      } else if (terms.head(constraint) === this.atLeast) {
        const [other, otherAdded] = this.split(terms.arg(constraint, 1));
        edges.push([place(base), place(other), otherAdded - added]);
      } else place(base);
    }
    if (bases.some((base) => !this.mayBeNumber(base) || nonNumbers.includes(base))) return undefined;
    const least = bases.map((_, i) => bases.map((__, j) => (i === j || j === 0 ? 0 : -Infinity)));
    for (const [from, to, bound] of edges) least[from][to] = Math.max(least[from][to], bound);
    for (let k = 0; k < bases.length; k++)
      for (const row of least) for (let j = 0; j < row.length; j++) row[j] = Math.max(row[j], row[k] + least[k][j]);
    return least.some((row, i) => row[i] > 0) ? undefined : { bases, least, nonNumbers };
  }

  /** Constraints that say what the bounds say of the bases to keep. */
  write({ bases, least, nonNumbers }: Bounds, keeps: (base: number) => boolean): number[] {
    const { terms } = this;
    const written = nonNumbers.filter(keeps).map((base) => terms.make(this.isNotNatural, [base]));
    const kept = [...bases.keys()].filter((i) => keeps(bases[i]));
    for (const i of kept) {
      if (i > 0 && least[i][0] === 0) written.push(terms.make(this.isNatural, [bases[i]]));
      for (const j of kept) {
        const bound = least[i][j];
        const followsThroughZero = i > 0 && j > 0 && bound <= least[i][0] + least[0][j];
        if (i === j || bound === -Infinity || followsThroughZero || (j === 0 && bound === 0)) continue;
        written.push(terms.make(this.atLeast, [this.plus(bases[i], -bound), this.plus(bases[j], bound)]));
      }
    }
    return written;
  }

  /** The value, in terms of an earlier base, of each variable that the bounds leave no other. */
  forcedValues({ bases, least }: Bounds): Map<number, number> {
    const values = new Map<number, number>();
    bases.forEach((base, i) => {
      const isBelow = (j: number): boolean =>
        least[i][j] === -least[j][i] && (least[i][j] > 0 || (least[i][j] === 0 && j < i));
      const lowest = [...bases.keys()].filter(isBelow).sort((one, other) => least[i][other] - least[i][one])[0];
      if (base < 0 && lowest !== undefined) values.set(base, this.plus(bases[lowest], least[i][lowest]));
    });
    return values;
  }

  /** Whether the bounds show that the constraint holds. */
  shows({ bases, least, nonNumbers }: Bounds, constraint: number): boolean {
    const { terms } = this;
    const [base, added] = this.split(terms.arg(constraint, 0));
    if (terms.head(constraint) === this.isNotNatural) return !this.mayBeNumber(base) || nonNumbers.includes(base);
    if (terms.head(constraint) === this.isNatural || !bases.includes(base)) return bases.includes(base);
    const [other, otherAdded] = this.split(terms.arg(constraint, 1));
    return bases.includes(other) && least[bases.indexOf(base)][bases.indexOf(other)] >= otherAdded - added;
  }

  /** Constraints of which one holds if this one does not. */
  negations(constraint: number): number[] {
    const { terms } = this;
    const sides = terms.args(constraint);
    if (terms.head(constraint) === this.isNotNatural) return [terms.make(this.isNatural, sides)];
    const nonNumbers = sides.map((side) => terms.make(this.isNotNatural, [side]));
    if (terms.head(constraint) === this.isNatural) return nonNumbers;
    return [...nonNumbers, terms.make(this.atLeast, [sides[1], this.plus(sides[0], 1)])];
  }

  private mayBeNumber(base: number): boolean {
    const { terms } = this;
    return base < 0 || base === this.zero || (terms.flagsOfSymbols[terms.head(base)] & Flag.Defined) !== 0;
  }

  private split(term: number): [base: number, added: number] {
    let added = 0;
    for (; term > 0 && this.terms.head(term) === this.successor; term = this.terms.arg(term, 0)) added++;
    return [term, added];
  }

  private plus(term: number, added: number): number {
    for (let i = 0; i < added; i++) term = this.terms.make(this.successor, [term]);
    return term;
  }
}

import { Heap } from "heap-js";
import { listAt } from "../base/lists.js";
import { summands, type Term } from "../logic/term.js";

/** A sparse bit set: pairs of a word's number and its 32 bits, highest word first, no word zero. */
type Vector = readonly number[];

/** A vector that is the sum of `source` and of some earlier rows. */
interface Combination<Source> {
  vector: Vector;
  readonly source: Source;
  readonly rows: number[];
}

/**
 * The span over GF(2) of ground terms, kept in echelon form. It remembers how each row was made, so it can say which
 * of the given terms add up to another.
 */
export class Basis<Fact, Goal = never> {
  private readonly columns = new Map<Term, number>();
  private readonly rows: Combination<Fact>[] = [];
  private readonly rowWithPivot = new Map<number, number>();
  private readonly goalsWithPivot = new Map<number, Combination<Goal>[]>();

  /** `onReached` hears of each goal that enters the span, with the facts that add up to it. */
  constructor(private readonly onReached: (goal: Goal, facts: Fact[]) => void) {}

  /** Returns whether the span grew. */
  add(term: Term, fact: Fact): boolean {
    const row = this.reduce({ vector: this.vectorOf(term), source: fact, rows: [] });
    if (row.vector.length === 0) return false;
    const pivot = pivotOf(row.vector);
    this.rowWithPivot.set(pivot, this.rows.push(row) - 1);
    const woken = this.goalsWithPivot.get(pivot);
    this.goalsWithPivot.delete(pivot);
    for (const goal of woken ?? []) this.pursue(goal);
    return true;
  }

  /** Reports the goal once the term is in the span, which may be at once. */
  await(term: Term, goal: Goal): void {
    this.pursue({ vector: this.vectorOf(term), source: goal, rows: [] });
  }

  /** The facts that add up to the term, if it is in the span. */
  express(term: Term): Fact[] | undefined {
    const { vector, rows } = this.reduce({ vector: this.vectorOf(term), source: undefined, rows: [] });
    return vector.length === 0 ? this.factsIn(rows) : undefined;
  }

  private pursue(goal: Combination<Goal>): void {
    if (this.reduce(goal).vector.length === 0) return this.onReached(goal.source, this.factsIn(goal.rows));
    listAt(this.goalsWithPivot, pivotOf(goal.vector)).push(goal);
  }

  private reduce<Source>(combination: Combination<Source>): Combination<Source> {
    while (combination.vector.length > 0) {
      const row = this.rowWithPivot.get(pivotOf(combination.vector));
      if (row === undefined) break;
      combination.vector = addVectors(combination.vector, this.rows[row].vector);
      combination.rows.push(row);
    }
    return combination;
  }

  /** Unfolds rows from the latest down, so that each is looked at once, when its parity is final. */
  private factsIn(rows: readonly number[]): Fact[] {
    const odd = new Map<number, boolean>();
    const latest = new Heap<number>((left, right) => right - left);
    const toggle = (row: number): void => {
      if (!odd.has(row)) latest.push(row);
      odd.set(row, !odd.get(row));
    };
    rows.forEach(toggle);
    const facts: Fact[] = [];
    for (let row = latest.pop(); row !== undefined; row = latest.pop()) {
      if (!odd.get(row)) continue;
      facts.push(this.rows[row].source);
      this.rows[row].rows.forEach(toggle);
    }
    return facts.reverse();
  }

  private vectorOf(term: Term): Vector {
    const columns = summands(term).map((summand) => {
      if (!this.columns.has(summand)) this.columns.set(summand, this.columns.size);
      return this.columns.get(summand)!;
    });
    const vector: number[] = [];
    for (const column of columns.sort((left, right) => right - left)) {
      if (vector[vector.length - 2] !== column >> 5) vector.push(column >> 5, 0);
      vector[vector.length - 1] |= 1 << (column & 31);
    }
    return vector;
  }
}

function pivotOf(vector: Vector): number {
  return 32 * vector[0] + 31 - Math.clz32(vector[1]);
}

function addVectors(left: Vector, right: Vector): Vector {
  const total: number[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length;) {
    const leftWord = i < left.length ? left[i] : -1;
    const rightWord = j < right.length ? right[j] : -1;
    const word = Math.max(leftWord, rightWord);
    let bits = 0;
    if (leftWord === word) bits ^= left[(i += 2) - 1];
    if (rightWord === word) bits ^= right[(j += 2) - 1];
    if (bits !== 0) total.push(word, bits);
  }
  return total;
}

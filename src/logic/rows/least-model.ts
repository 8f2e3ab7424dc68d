import { enlarged, IntList } from "../flat/int-list.js";
import { TermStore } from "../flat/term-store.js";

const QUERY = -1;
const NO_VALUES: number[] = [];

/** The cells of an instance. Its atoms follow, the hypotheses first, and then its variables' values. */
const enum Cell {
  NextWaiting,
  Position,
  Hypotheses,
  Conclusions,
  Values,
  Atoms,
}

/** The atoms that follow from ground instances of Horn clauses, in linear time and on the store's numbers alone. */
export class LeastModel {
  /** An instance is where its cells start, which is never zero. */
  readonly cells = new IntList();
  /** By atom: the instance that made it true. */
  private reasons: Int32Array = new Int32Array(0);
  /** By false atom: the first of the instances that wait for it. */
  private waiting: Int32Array = new Int32Array(0);
  private readonly trail = new IntList();
  private propagated = 0;
  /** An instance without a conclusion whose hypotheses hold. */
  private contradiction = 0;

  constructor(private readonly store: TermStore) {
    this.cells.push(0);
  }

  /** Starts an instance. The caller pushes its atoms and values on `cells`, and then calls `close`. */
  open(position: number, hypotheses: number, conclusions: number, values: number): number {
    const { cells } = this;
    const instance = cells.length;
    cells.push(0);
    cells.push(position);
    cells.push(hypotheses);
    cells.push(conclusions);
    cells.push(values);
    return instance;
  }

  close(instance: number): void {
    const { cells } = this;
    const { count } = this.store;
    if (count > this.reasons.length) {
      this.reasons = enlarged(this.reasons, count);
      this.waiting = enlarged(this.waiting, count);
    }
    // Instances that conclude a known fact again are many, and of no use.
    const conclusion = cells.items[instance + Cell.Atoms + cells.items[instance + Cell.Hypotheses]];
    if (cells.items[instance + Cell.Conclusions] === 1 && this.reasons[conclusion] !== 0) cells.length = instance;
    else this.advance(instance);
  }

  /** Sets the mark of each atom of the instances so far. */
  markAtoms(marks: Uint8Array): void {
    const { items, length } = this.cells;
    for (let at = 1; at < length;) {
      const end = at + Cell.Atoms + items[at + Cell.Hypotheses] + items[at + Cell.Conclusions];
      for (let i = at + Cell.Atoms; i < end; i++) marks[items[i]] = 1;
      at = end + items[at + Cell.Values];
    }
  }

  /** Draws all conclusions from the instances so far. */
  propagate(): void {
    while (this.propagated < this.trail.length) {
      for (let instance = this.waiting[this.trail.items[this.propagated++]]; instance !== 0;) {
        const next = this.cells.items[instance + Cell.NextWaiting];
        this.advance(instance);
        instance = next;
      }
    }
  }

  /** The steps that refute the query with these ground atoms, or `false`, if the instances do. */
  refutation(goals: readonly number[] | undefined, nameTerm: (id: number) => number): GroundStep[] | undefined {
    let last = this.contradiction;
    if (goals?.every((atom) => this.reasons[atom] > 0)) {
      last = this.open(QUERY, goals.length, 0, 0);
      for (const atom of goals) this.cells.push(atom);
    }
    if (last === 0) return undefined;
    const steps: GroundStep[] = [];
    const isWritten = new Uint8Array(this.reasons.length);
    this.supportOf(last).forEach((instance) => this.write(instance, steps, isWritten, nameTerm));
    return steps;
  }

  /** A fact is written just before its first use, where a reader will look for it. */
  private write(instance: number, steps: GroundStep[], isWritten: Uint8Array, nameTerm: (id: number) => number): void {
    const { items } = this.cells;
    const first = instance + Cell.Atoms;
    const middle = first + items[instance + Cell.Hypotheses];
    const end = middle + items[instance + Cell.Conclusions];
    for (let at = first; at < middle; at++)
      if (isWritten[items[at]] === 0) this.write(this.reasons[items[at]], steps, isWritten, nameTerm);
    if (end > middle) isWritten[items[middle]] = 1;
    const count = items[instance + Cell.Values];
    const values = count > 0 ? new Array<number>(count) : NO_VALUES;
    for (let i = 0; i < values.length; i++) values[i] = nameTerm(items[end + i]);
    const position = items[instance + Cell.Position];
    steps.push({ clause: position === QUERY ? "query" : position, values });
  }

  /** The instance, after those with hypotheses that it rests on. */
  private supportOf(last: number): Int32Array {
    const { reasons, trail } = this;
    const { items } = this.cells;
    const needed = new Uint8Array(reasons.length);
    const support = new Int32Array(trail.length + 1);
    let first = support.length;
    const include = (instance: number): void => {
      support[--first] = instance;
      for (let i = 0; i < items[instance + Cell.Hypotheses]; i++) needed[items[instance + Cell.Atoms + i]] = 1;
    };
    include(last);
    for (let i = trail.length - 1; i >= 0; i--) {
      const atom = trail.items[i];
      if (needed[atom] === 1 && items[reasons[atom] + Cell.Hypotheses] > 0) include(reasons[atom]);
    }
    return support.subarray(first);
  }

  /** Fires the instance, or makes it wait for its first false hypothesis. */
  private advance(instance: number): void {
    const { reasons, waiting } = this;
    const { items } = this.cells;
    const end = instance + Cell.Atoms + items[instance + Cell.Hypotheses];
    for (let at = instance + Cell.Atoms; at < end; at++) {
      if (reasons[items[at]] !== 0) continue;
      items[instance + Cell.NextWaiting] = waiting[items[at]];
      waiting[items[at]] = instance;
      return;
    }
    if (items[instance + Cell.Conclusions] === 0) this.contradiction ||= instance;
    else if (reasons[items[end]] === 0) {
      reasons[items[end]] = instance;
      this.trail.push(items[end]);
    }
  }
}

/** A ground instance of the clause at a position, or of the negated query. */
export interface GroundStep {
  readonly clause: number | "query";
  /** The terms, as the caller numbers them. */
  readonly values: readonly number[];
}

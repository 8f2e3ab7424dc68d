import type { Trace } from "../../evidence/trace.js";
import type { TermStore } from "../../logic/flat/term-store.js";
import { enlarged, IntList } from "../../logic/flat/int-list.js";

/** The cells of an instance. Its atoms come last, the hypotheses first. */
const enum Cell {
  NextWaiting,
  Position,
  Hypotheses,
  Conclusions,
  Atoms,
}

/** The atoms that follow from ground instances of Horn clauses, in linear time and on the store's numbers alone. */
export class LeastModel {
  /** An instance is where its cells start, which is never zero. */
  readonly cells = new IntList();
  private latest = 0;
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

  /** Starts an instance. The caller pushes its atoms on `cells`, and then calls `close`. */
  open(position: number, hypotheses: number, conclusions: number): void {
    const { cells } = this;
    this.latest = cells.length;
    cells.push(0);
    cells.push(position);
    cells.push(hypotheses);
    cells.push(conclusions);
  }

  close(): void {
    const { cells, latest } = this;
    const { count } = this.store;
    if (count > this.reasons.length) {
      this.reasons = enlarged(this.reasons, count);
      this.waiting = enlarged(this.waiting, count);
    }
    // Instances that conclude a known fact again are many, and of no use.
    if (cells.items[latest + Cell.Conclusions] === 1 && this.reasons[cells.items[cells.length - 1]] !== 0)
      cells.length = latest;
    else this.advance(latest);
  }

  /** Sets the mark of each atom of the instances so far. */
  markAtoms(marks: Uint8Array): void {
    const { items, length } = this.cells;
    for (let at = 1; at < length;) {
      const end = at + Cell.Atoms + items[at + Cell.Hypotheses] + items[at + Cell.Conclusions];
      for (at += Cell.Atoms; at < end; at++) marks[items[at]] = 1;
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
  refutation(goals: readonly number[] | undefined): Trace | undefined {
    const isReached = goals !== undefined && goals.every((atom) => this.reasons[atom] > 0);
    if (!isReached && this.contradiction === 0) return undefined;
    const needed = new Uint8Array(this.reasons.length);
    if (isReached) for (const atom of goals) needed[atom] = 1;
    else this.needHypotheses(this.contradiction, needed);
    const trail = this.trail.items.subarray(0, this.trail.length);
    for (let i = trail.length - 1; i >= 0; i--)
      if (needed[trail[i]] === 1) this.needHypotheses(this.reasons[trail[i]], needed);

    const trace = new Int32Array(this.cells.length + (goals?.length ?? 0));
    let [length, steps] = [0, 1];
    for (let i = 0; i < trail.length; i++) {
      if (needed[trail[i]] === 0) continue;
      length = this.write(this.reasons[trail[i]], trace, length);
      steps++;
    }
    if (!isReached) return { cells: trace.subarray(0, this.write(this.contradiction, trace, length)), steps };
    trace.set([-1, ...goals], length);
    return { cells: trace.subarray(0, length + 1 + goals.length), steps };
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

  private needHypotheses(instance: number, needed: Uint8Array): void {
    const { items } = this.cells;
    for (let i = 0; i < items[instance + Cell.Hypotheses]; i++) needed[items[instance + Cell.Atoms + i]] = 1;
  }

  private write(instance: number, trace: Int32Array, from: number): number {
    const { items } = this.cells;
    const count = items[instance + Cell.Hypotheses] + items[instance + Cell.Conclusions];
    trace[from] = items[instance + Cell.Position];
    for (let i = 0; i < count; i++) trace[from + 1 + i] = items[instance + Cell.Atoms + i];
    return from + 1 + count;
  }
}

/* Matching on the shared graph. A large pattern remembers the term that it has matched, until that is undone. */
import { Cell, type Terms, variableAt } from "./terms.js";

const MIN_REMEMBERED_SIZE = 12;

export class Matcher {
  /** By the index of a pattern's variable; zero if it is unbound. */
  private bindings = new Int32Array(128);
  /** Variables that were bound, and patterns that remember. */
  private readonly trail: number[] = [];
  private stamp = 0;

  constructor(private readonly terms: Terms) {}

  /** Forgets all bindings, and makes room for this many variables. */
  reset(variableCount: number): void {
    const { trail, bindings } = this;
    while (trail.length > 0) {
      const entry = trail.pop()!;
      if (entry < 0) bindings[~entry >> 1] = 0;
    }
    if (variableCount > bindings.length) this.bindings = new Int32Array(2 * variableCount);
    this.stamp = this.terms.newStamp();
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail, bindings } = this;
    while (trail.length > mark) {
      const entry = trail.pop()!;
      if (entry < 0) bindings[~entry >> 1] = 0;
      else this.terms.cells[entry + Cell.Stamp] = 0;
    }
  }

  /** Zero if the variable is unbound. */
  valueAt(index: number): number {
    return this.bindings[index];
  }

  /** By index; zero for a variable that is unbound. */
  values(variableCount: number): number[] {
    const values: number[] = [];
    for (let index = 0; index < variableCount; index++) values.push(this.bindings[index]);
    return values;
  }

  /** The pattern under the bindings. An unbound variable moves up by `offset`. */
  instance(pattern: number, offset: number): number {
    return this.terms.substitute(pattern, (index) => this.bindings[index] || variableAt(offset + index));
  }

  /** The same for an atom whose arguments are all variables. An unbound one stays. */
  flatInstance(pattern: number): number {
    const { terms } = this;
    const { stack } = terms;
    const arity = terms.arity(pattern);
    for (let i = 0; i < arity; i++) stack[i] = this.bindings[~terms.arg(pattern, i) >> 1] || terms.arg(pattern, i);
    return terms.make(terms.head(pattern), stack, 0, arity);
  }

  /** After a failure, some bindings remain until `undo`. */
  match(pattern: number, term: number): boolean {
    if (pattern < 0) {
      const value = this.bindings[~pattern >> 1];
      if (value !== 0) return value === term;
      this.bindings[~pattern >> 1] = term;
      this.trail.push(pattern);
      return true;
    }
    const { cells } = this.terms;
    if (cells[pattern + Cell.Bound] === 0) return pattern === term;
    if (term < 0 || cells[pattern + Cell.Head] !== cells[term + Cell.Head]) return false;
    const size = cells[pattern + Cell.Size];
    if (size > cells[term + Cell.Size] || (cells[pattern + Cell.Symbols] & ~cells[term + Cell.Symbols]) !== 0)
      return false;
    if (cells[pattern + Cell.Stamp] === this.stamp) return cells[pattern + Cell.Memo] === term;
    const arity = cells[pattern + Cell.Arity];
    for (let i = 0; i < arity; i++)
      if (!this.match(cells[pattern + Cell.Args + i], cells[term + Cell.Args + i])) return false;
    if (size >= MIN_REMEMBERED_SIZE) {
      cells[pattern + Cell.Stamp] = this.stamp;
      cells[pattern + Cell.Memo] = term;
      this.trail.push(pattern);
    }
    return true;
  }
}

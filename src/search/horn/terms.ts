/*
 * The engine's own terms. A term is a number: a variable is negative, and any other term is the offset of its node in
 * one array. Equal terms have equal numbers. All are even, which leaves a bit to say which of two clauses a term is in.
 * Only this file, the unifier and the matcher know the layout of a node.
 */
import { mix } from "../../logic/flat/term-store.js";

export const enum Cell {
  Head,
  Arity,
  /** The symbols in the term as a tree, up to MAX_SIZE. */
  Size,
  /** The flags of its symbols, and above them its depth. */
  Flags,
  /** One more than its highest variable; zero if it is ground. */
  Bound,
  /** A bit for each symbol in it. An instance has them all. */
  Symbols,
  /** A hash that ignores which variable stands where. */
  Shape,
  Next,
  /** Scratch cells, one for each of two clauses. A walk takes a new stamp, and a memo counts only under its own. */
  Stamp,
  Memo = Stamp + 2,
  Args = Memo + 2,
}

/** A term has the flags of all its symbols. */
export const enum Flag {
  Universal = 1,
  /** It heads an equation. */
  Defined = 2,
  /** It heads a reducible pattern. Cleared in a term that is found to hold no instance of one. */
  Suspect = 4,
  All = 7,
}

const DEPTH_SHIFT = 3;
const MAX_SIZE = 1 << 24;
const MAX_STAMPS = 1 << 29;

export function variableAt(index: number): number {
  return -2 - 2 * index;
}

export function indexOfVariable(variable: number): number {
  return ~variable >> 1;
}

export class Terms {
  cells = new Int32Array(1 << 14);
  /** Where the next node goes. Zero is no term. */
  top = 2;
  /** By symbol. */
  readonly flagsOfSymbols: number[] = [];
  /** The arguments of the terms under construction. */
  readonly stack: number[] = [];
  private buckets = new Int32Array(1 << 10);
  private stamps = 0;

  newStamp(): number {
    return ++this.stamps;
  }

  /** Keeps the stamps within a cell's range. No walk may be under way. */
  renewStamps(): void {
    if (this.stamps < MAX_STAMPS) return;
    this.stamps = 0;
    for (let node = 2; node < this.top; node += lengthOf(this.arity(node)))
      this.cells.fill(0, node + Cell.Stamp, node + Cell.Memo);
  }

  head(term: number): number {
    return this.cells[term + Cell.Head];
  }

  arity(term: number): number {
    return this.cells[term + Cell.Arity];
  }

  arg(term: number, position: number): number {
    return this.cells[term + Cell.Args + position];
  }

  args(term: number): number[] {
    const args: number[] = [];
    for (let i = 0; i < this.arity(term); i++) args.push(this.arg(term, i));
    return args;
  }

  size(term: number): number {
    return term < 0 ? 1 : this.cells[term + Cell.Size];
  }

  depth(term: number): number {
    return term < 0 ? 0 : this.cells[term + Cell.Flags] >> DEPTH_SHIFT;
  }

  bound(term: number): number {
    return term < 0 ? indexOfVariable(term) + 1 : this.cells[term + Cell.Bound];
  }

  symbols(term: number): number {
    return term < 0 ? 0 : this.cells[term + Cell.Symbols];
  }

  shape(term: number): number {
    return term < 0 ? 0 : this.cells[term + Cell.Shape];
  }

  has(term: number, flag: Flag): boolean {
    return term > 0 && (this.cells[term + Cell.Flags] & flag) !== 0;
  }

  clear(term: number, flag: Flag): void {
    this.cells[term + Cell.Flags] &= ~flag;
  }

  /** `P(X)`, which every clause that concludes `P` would unify with. */
  isUnrestricted(atom: number): boolean {
    const { cells } = this;
    return cells[atom + Cell.Arity] === 1 && cells[atom + Cell.Args] < 0;
  }

  /** Whether all its arguments are variables. */
  isFlat(atom: number): boolean {
    const { cells } = this;
    for (let i = 0; i < cells[atom + Cell.Arity]; i++) if (cells[atom + Cell.Args + i] > 0) return false;
    return true;
  }

  make(head: number, args: readonly number[], start = 0, arity = args.length): number {
    let hash = head;
    for (let i = 0; i < arity; i++) hash = mix(hash, args[start + i]);
    const { cells, buckets } = this;
    for (let node = buckets[hash & (buckets.length - 1)]; node !== 0; node = cells[node + Cell.Next]) {
      if (cells[node + Cell.Head] !== head) continue;
      let i = 0;
      while (i < arity && cells[node + Cell.Args + i] === args[start + i]) i++;
      if (i === arity) return node;
    }
    return this.append(hash, head, args, start, arity);
  }

  /** Frees the terms that were made since `top` had this value. */
  release(mark: number): void {
    const { cells, buckets } = this;
    for (let node = mark; node < this.top; node += lengthOf(cells[node + Cell.Arity])) {
      const bucket = this.hashOf(node) & (buckets.length - 1);
      while (buckets[bucket] >= mark) buckets[bucket] = cells[buckets[bucket] + Cell.Next];
    }
    this.top = mark;
  }

  /** Replaces the variables, by index. */
  substitute(term: number, valueOf: (index: number) => number): number {
    const isDone = (part: number): boolean => this.bound(part) === 0;
    return this.replace(term, isDone, (leaf) => valueOf(indexOfVariable(leaf)), this.newStamp());
  }

  /** Replaces the constants that have the flag. */
  replaceConstants(term: number, flag: Flag, image: (constant: number) => number): number {
    return this.replace(term, (part) => !this.has(part, flag), image, this.newStamp());
  }

  /** Marks the term, and returns whether it was unmarked. Matching leaves the marks alone. */
  visit(term: number, stamp: number): boolean {
    if (this.cells[term + Cell.Stamp + 1] === stamp) return false;
    this.cells[term + Cell.Stamp + 1] = stamp;
    return true;
  }

  /** Calls `visit` on each variable's index, at least once, for the terms that no walk with this stamp has seen. */
  eachVariable(term: number, stamp: number, visit: (index: number) => void): void {
    if (term < 0) return visit(indexOfVariable(term));
    const { cells } = this;
    if (cells[term + Cell.Bound] === 0 || cells[term + Cell.Stamp] === stamp) return;
    cells[term + Cell.Stamp] = stamp;
    for (let i = 0; i < cells[term + Cell.Arity]; i++) this.eachVariable(cells[term + Cell.Args + i], stamp, visit);
  }

  /** The indexes of the variables in the terms, in order of first occurrence. */
  variablesOf(terms: readonly number[]): number[] {
    const found = new Set<number>();
    const stamp = this.newStamp();
    for (const term of terms) this.eachVariable(term, stamp, (index) => found.add(index));
    return [...found];
  }

  private replace(
    term: number,
    isDone: (term: number) => boolean,
    image: (leaf: number) => number,
    stamp: number,
  ): number {
    if (isDone(term)) return term;
    if (term < 0 || this.arity(term) === 0) return image(term);
    if (this.cells[term + Cell.Stamp] === stamp) return this.cells[term + Cell.Memo];
    const args = this.args(term);
    for (let i = 0; i < args.length; i++) args[i] = this.replace(args[i], isDone, image, stamp);
    const result = this.make(this.head(term), args);
    this.cells[term + Cell.Stamp] = stamp;
    this.cells[term + Cell.Memo] = result;
    return result;
  }

  private append(hash: number, head: number, args: readonly number[], start: number, arity: number): number {
    const node = this.top;
    while (node + lengthOf(arity) > this.cells.length) this.grow();
    this.top = node + lengthOf(arity);
    const { cells, buckets } = this;
    let size = 1;
    let flags = this.flagsOfSymbols[head];
    let depth = 0;
    let bound = 0;
    let symbols = 1 << (head & 31);
    let shape = head;
    for (let i = 0; i < arity; i++) {
      const arg = args[start + i];
      cells[node + Cell.Args + i] = arg;
      if (arg < 0) {
        size++;
        depth = Math.max(depth, 1);
        bound = Math.max(bound, (~arg >> 1) + 1);
        shape = mix(shape, 0);
      } else {
        size = Math.min(size + cells[arg + Cell.Size], MAX_SIZE);
        flags |= cells[arg + Cell.Flags] & Flag.All;
        depth = Math.max(depth, (cells[arg + Cell.Flags] >> DEPTH_SHIFT) + 1);
        bound = Math.max(bound, cells[arg + Cell.Bound]);
        symbols |= cells[arg + Cell.Symbols];
        shape = mix(shape, cells[arg + Cell.Shape]);
      }
    }
    cells[node + Cell.Head] = head;
    cells[node + Cell.Arity] = arity;
    cells[node + Cell.Size] = Math.min(size, MAX_SIZE);
    cells[node + Cell.Flags] = flags | (depth << DEPTH_SHIFT);
    cells[node + Cell.Bound] = bound;
    cells[node + Cell.Symbols] = symbols;
    cells[node + Cell.Shape] = shape;
    cells[node + Cell.Stamp] = 0;
    cells[node + Cell.Stamp + 1] = 0;
    cells[node + Cell.Next] = buckets[hash & (buckets.length - 1)];
    buckets[hash & (buckets.length - 1)] = node;
    return node;
  }

  /** A bucket lists its nodes from the newest, which `release` relies on. */
  private grow(): void {
    const cells = new Int32Array(2 * this.cells.length);
    const buckets = new Int32Array(2 * this.buckets.length);
    cells.set(this.cells);
    this.cells = cells;
    this.buckets = buckets;
    for (let node = 2; node < this.top; node += lengthOf(cells[node + Cell.Arity])) {
      const bucket = this.hashOf(node) & (buckets.length - 1);
      cells[node + Cell.Next] = buckets[bucket];
      buckets[bucket] = node;
    }
  }

  private hashOf(node: number): number {
    const { cells } = this;
    let hash = cells[node + Cell.Head];
    for (let i = 0; i < cells[node + Cell.Arity]; i++) hash = mix(hash, cells[node + Cell.Args + i]);
    return hash;
  }
}

function lengthOf(arity: number): number {
  return (Cell.Args + arity + 1) & ~1;
}

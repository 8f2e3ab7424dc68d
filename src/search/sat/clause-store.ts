/** A clause is its length, the conflict at which it was last used, and then its literals. */
export const LAST_USED = 1;
export const HEADER = 2;

/**
 * Clauses and their watch lists in two flat arrays, so that millions of them cost the garbage collector nothing.
 * A clause is known by its offset in `cells`, and is watched at its first two literals.
 */
export class ClauseStore {
  cells: Int32Array;
  end = 0;
  /** Pairs: another literal of a clause, and the clause, whose offset is complemented if it has only the two. */
  watches: Int32Array;
  /** Where each literal's watch list starts and ends in `watches`. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly limits: Int32Array;
  private watchesEnd = 0;

  constructor(literalCount: number) {
    this.cells = new Int32Array(4096);
    this.watches = new Int32Array(4096);
    this.starts = new Int32Array(literalCount);
    this.ends = new Int32Array(literalCount);
    this.limits = new Int32Array(literalCount);
  }

  get bytes(): number {
    return this.cells.byteLength + this.watches.byteLength;
  }

  /** Stores a clause of two or more literals. */
  add(literals: Int32Array, length: number, lastUsed: number): number {
    const clause = this.end;
    this.end += HEADER + length;
    const cells = (this.cells = withRoom(this.cells, this.end));
    cells[clause] = length;
    cells[clause + LAST_USED] = lastUsed;
    for (let i = 0; i < length; i++) cells[clause + HEADER + i] = literals[i];
    this.attach(clause);
    return clause;
  }

  /** May replace `watches`, but moves no list except the literal's own. */
  watch(literal: number, other: number, entry: number): void {
    if (this.ends[literal] === this.limits[literal]) this.widen(literal);
    const at = this.ends[literal];
    this.watches[at] = other;
    this.watches[at + 1] = entry;
    this.ends[literal] = at + 2;
  }

  /** Of the clauses from offset `first` on, keeps those given in ascending order, and returns their new offsets. */
  retain(first: number, kept: readonly number[]): number[] {
    const { cells } = this;
    const watched = new Set<number>();
    for (let clause = first; clause < this.end; clause += HEADER + cells[clause]) {
      watched.add(cells[clause + HEADER]).add(cells[clause + HEADER + 1]);
    }
    for (const literal of watched) this.unwatchFrom(first, literal);
    this.end = first;
    return kept.map((clause) => {
      const moved = this.end;
      this.end += HEADER + cells[clause];
      cells.copyWithin(moved, clause, clause + HEADER + cells[clause]);
      this.attach(moved);
      return moved;
    });
  }

  private attach(clause: number): void {
    const first = this.cells[clause + HEADER];
    const second = this.cells[clause + HEADER + 1];
    const entry = this.cells[clause] === 2 ? ~clause : clause;
    this.watch(first, second, entry);
    this.watch(second, first, entry);
  }

  private unwatchFrom(first: number, literal: number): void {
    const { watches } = this;
    let write = this.starts[literal];
    for (let read = write; read < this.ends[literal]; read += 2) {
      const entry = watches[read + 1];
      if ((entry < 0 ? ~entry : entry) >= first) continue;
      watches[write++] = watches[read];
      watches[write++] = entry;
    }
    this.ends[literal] = write;
  }

  private widen(literal: number): void {
    const from = this.starts[literal];
    const length = this.ends[literal] - from;
    const start = this.watchesEnd;
    this.limits[literal] = this.watchesEnd += Math.max(8, 2 * length);
    const watches = (this.watches = withRoom(this.watches, this.watchesEnd));
    for (let i = 0; i < length; i++) watches[start + i] = watches[from + i];
    this.starts[literal] = start;
    this.ends[literal] = start + length;
  }
}

function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const wider = new Int32Array(length + (length >> 1));
  wider.set(array);
  return wider;
}

/*
 * The whole-number combinations of some vectors, kept in echelon form with exact arithmetic. Rows are only ever
 * replaced by unimodular combinations of themselves, so they span what was added, no more and no less.
 */
import { checkpoint } from "../base/limits.js";

/** Sparse: no entry is zero. */
export type Vector<Column> = ReadonlyMap<Column, bigint>;

/** A vector of the lattice, and how often it takes each of the sources. */
export interface Row<Column, Source> {
  readonly vector: Vector<Column>;
  readonly sources: Vector<Source>;
}

/** The sum of each vector times its factor. The modulus is zero for the integers. */
export function combination<Column>(
  parts: Iterable<readonly [Vector<Column>, bigint]>,
  modulus = 0n,
): Map<Column, bigint> {
  const total = new Map<Column, bigint>();
  for (const [vector, factor] of parts) {
    checkpoint(vector.size);
    for (const [column, entry] of vector) {
      const exact = (total.get(column) ?? 0n) + factor * entry;
      const value = modulus === 0n ? exact : magnitude(exact) % modulus;
      if (value === 0n) total.delete(column);
      else total.set(column, value);
    }
  }
  return total;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function gcd(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return magnitude(left);
}

export class Lattice<Column, Source> {
  private readonly byPivot = new Map<Column, Row<Column, Source>>();

  /** `modulus` is zero or two. A row's pivot is its column of the highest rank. */
  constructor(
    private readonly modulus: bigint,
    private readonly rank: (column: Column) => number,
  ) {}

  get rows(): Row<Column, Source>[] {
    return [...this.byPivot.values()];
  }

  /** Returns whether the lattice grew. */
  add(vector: Vector<Column>, source: Source): boolean {
    let grew = false;
    let row: Row<Column, Source> = { vector, sources: new Map([[source, 1n]]) };
    for (row = this.reduce(row); row.vector.size > 0; row = this.reduce(row)) {
      // Euclid's algorithm: what is left is less than the old row at their pivot, and takes its place.
      const pivot = this.highest(row.vector, Infinity)!;
      const displaced = this.byPivot.get(pivot);
      this.byPivot.set(pivot, row);
      grew = true;
      if (!displaced) break;
      row = displaced;
    }
    return grew;
  }

  /** How often to take each source to get the vector, if it is in the lattice. */
  express(vector: Vector<Column>): Vector<Source> | undefined {
    const rest = this.reduce({ vector, sources: new Map() });
    return rest.vector.size === 0 ? combination([[rest.sources, -1n]], this.modulus) : undefined;
  }

  /** The vector less a member of the lattice, chosen to leave little. */
  remainder(vector: Vector<Column>): Vector<Column> {
    return this.reduce({ vector, sources: new Map() }).vector;
  }

  /** Reducing every column, and not just the first, keeps the numbers small. */
  private reduce(row: Row<Column, Source>): Row<Column, Source> {
    let column = this.highest(row.vector, Infinity);
    for (; column !== undefined; column = this.highest(row.vector, this.rank(column))) {
      const other = this.byPivot.get(column);
      const times = other ? row.vector.get(column)! / other.vector.get(column)! : 0n;
      if (!other || times === 0n) continue;
      row = {
        vector: this.less(row.vector, other.vector, times),
        sources: this.less(row.sources, other.sources, times),
      };
    }
    return row;
  }

  private less<Key>(vector: Vector<Key>, other: Vector<Key>, times: bigint): Vector<Key> {
    return combination(
      [
        [vector, 1n],
        [other, -times],
      ],
      this.modulus,
    );
  }

  private highest(vector: Vector<Column>, below: number): Column | undefined {
    let best: Column | undefined;
    let bestRank = -Infinity;
    checkpoint(vector.size);
    for (const column of vector.keys()) {
      const rank = this.rank(column);
      if (rank < below && rank > bestRank) [best, bestRank] = [column, rank];
    }
    return best;
  }
}

/*
 * The whole-number combinations of some vectors, kept in echelon form with exact arithmetic. Rows are only ever
 * replaced by unimodular combinations of themselves, so they span what was added, no more and no less.
 */
import { Heap } from "heap-js";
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
  for (const [vector, factor] of parts) addTo(total, vector, factor, modulus);
  return total;
}

function addTo<Column>(total: Map<Column, bigint>, vector: Vector<Column>, factor: bigint, modulus: bigint): void {
  checkpoint(vector.size);
  for (const [column, entry] of vector) {
    const exact = (total.get(column) ?? 0n) + factor * entry;
    const value = modulus === 0n ? exact : magnitude(exact) % modulus;
    if (value === 0n) total.delete(column);
    else total.set(column, value);
  }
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
      const pivot = [...row.vector.keys()].reduce((best, column) =>
        this.rank(column) > this.rank(best) ? column : best,
      );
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

  /** Reducing every column, and not just the first, keeps the numbers small. */
  private reduce(row: Row<Column, Source>): Row<Column, Source> {
    const [vector, sources] = [new Map(row.vector), new Map(row.sources)];
    const columns = new Heap<Column>((left, right) => this.rank(right) - this.rank(left));
    for (const column of vector.keys()) if (this.byPivot.has(column)) columns.push(column);
    for (let column = columns.pop(); column !== undefined; column = columns.pop()) {
      const other = this.byPivot.get(column)!;
      const times = (vector.get(column) ?? 0n) / other.vector.get(column)!;
      if (times === 0n) continue;
      for (const lower of other.vector.keys()) if (lower !== column && this.byPivot.has(lower)) columns.push(lower);
      addTo(vector, other.vector, -times, this.modulus);
      addTo(sources, other.sources, -times, this.modulus);
    }
    return { vector, sources };
  }
}

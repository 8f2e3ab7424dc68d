import { enlarged } from "./int-list.js";

/** The cells of one entry. Its name is the stretch of its text from `Start`, of `Length` characters. */
const enum Cell {
  Hash,
  Next,
  Sort,
  Start,
  Length,
  Count,
}
const NONE = -1;

/** Numbers symbols by their name and a `sort` of the caller's. A name is found where it stands, and is not cut out. */
export class SymbolTable {
  count = 0;
  private cells: Int32Array = new Int32Array(64 * Cell.Count);
  private buckets = new Int32Array(64).fill(NONE);
  private readonly texts: string[] = [];

  /** The number of the symbol named by that stretch of the text. A new one gets the next number. */
  numberOf(text: string, start: number, end: number, sort: number): number {
    const hash = hashOf(text, start, end);
    const { cells, buckets } = this;
    for (
      let symbol = buckets[hash & (buckets.length - 1)];
      symbol !== NONE;
      symbol = cells[symbol * Cell.Count + Cell.Next]
    ) {
      const at = symbol * Cell.Count;
      if (cells[at + Cell.Hash] === hash && cells[at + Cell.Sort] === sort && this.isNamed(symbol, text, start, end))
        return symbol;
    }
    return this.add(text, start, end, sort, hash);
  }

  /** The symbols of any sort with this name. */
  named(name: string): number[] {
    const { cells, buckets } = this;
    const found: number[] = [];
    const first = buckets[hashOf(name, 0, name.length) & (buckets.length - 1)];
    for (let symbol = first; symbol !== NONE; symbol = cells[symbol * Cell.Count + Cell.Next])
      if (this.isNamed(symbol, name, 0, name.length)) found.push(symbol);
    return found;
  }

  /** The name then takes the place of its text, so that it is cut out, and hashed by a Map, only once. */
  nameOf(symbol: number): string {
    const { cells, texts } = this;
    const at = symbol * Cell.Count;
    if (texts[symbol].length > cells[at + Cell.Length]) {
      texts[symbol] = texts[symbol].slice(cells[at + Cell.Start], cells[at + Cell.Start] + cells[at + Cell.Length]);
      cells[at + Cell.Start] = 0;
    }
    return texts[symbol];
  }

  sortOf(symbol: number): number {
    return this.cells[symbol * Cell.Count + Cell.Sort];
  }

  private isNamed(symbol: number, text: string, start: number, end: number): boolean {
    if (this.cells[symbol * Cell.Count + Cell.Length] !== end - start) return false;
    const own = this.texts[symbol];
    const shift = this.cells[symbol * Cell.Count + Cell.Start] - start;
    for (let i = start; i < end; i++) if (own.charCodeAt(i + shift) !== text.charCodeAt(i)) return false;
    return true;
  }

  private add(text: string, start: number, end: number, sort: number, hash: number): number {
    if (this.count === this.buckets.length) this.grow();
    const { cells, buckets } = this;
    const symbol = this.count++;
    const at = symbol * Cell.Count;
    const bucket = hash & (buckets.length - 1);
    this.texts.push(text);
    cells[at + Cell.Hash] = hash;
    cells[at + Cell.Next] = buckets[bucket];
    cells[at + Cell.Sort] = sort;
    cells[at + Cell.Start] = start;
    cells[at + Cell.Length] = end - start;
    return (buckets[bucket] = symbol);
  }

  private grow(): void {
    const buckets = (this.buckets = new Int32Array(8 * this.count).fill(NONE));
    if (this.cells.length < buckets.length * Cell.Count) this.cells = enlarged(this.cells, buckets.length * Cell.Count);
    const { cells } = this;
    for (let symbol = 0; symbol < this.count; symbol++) {
      const bucket = cells[symbol * Cell.Count + Cell.Hash] & (buckets.length - 1);
      cells[symbol * Cell.Count + Cell.Next] = buckets[bucket];
      buckets[bucket] = symbol;
    }
  }
}

function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 131) + text.charCodeAt(i)) | 0;
  return hash ^ (hash >>> 15);
}

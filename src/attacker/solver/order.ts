/** A strict partial order on nodes that are numbered from zero, kept transitively closed as a matrix of bits. */
export class Order {
  constructor(
    public size = 0,
    /** Each node has a row of this many words, with a bit for each node before it. */
    private width = 1,
    private rows = new Int32Array(32),
  ) {}

  copy(): Order {
    return new Order(this.size, this.width, this.rows.slice());
  }

  addNode(): number {
    const { rows, width } = this;
    if (this.size === 32 * width) {
      this.width++;
      this.rows = new Int32Array(32 * this.width * this.width);
      for (let node = 0; node < this.size; node++)
        this.rows.set(rows.subarray(node * width, (node + 1) * width), node * this.width);
    }
    return this.size++;
  }

  precedes(earlier: number, later: number): boolean {
    return (this.rows[later * this.width + (earlier >> 5)] & (1 << (earlier & 31))) !== 0;
  }

  /** False, and nothing is changed, if that would close a cycle. */
  addEdge(earlier: number, later: number): boolean {
    if (earlier === later || this.precedes(later, earlier)) return false;
    if (this.precedes(earlier, later)) return true;
    const { rows, width } = this;
    for (let node = 0; node < this.size; node++) {
      if (node !== later && !this.precedes(later, node)) continue;
      for (let word = 0; word < width; word++) rows[node * width + word] |= rows[earlier * width + word];
      rows[node * width + (earlier >> 5)] |= 1 << (earlier & 31);
    }
    return true;
  }

  /** Makes two nodes one event: `dropped` comes just before `kept`. False if they are ordered. */
  merge(kept: number, dropped: number): boolean {
    if (this.precedes(kept, dropped) || this.precedes(dropped, kept)) return false;
    for (let node = 0; node < this.size; node++) if (this.precedes(dropped, node)) this.addEdge(kept, node);
    return this.addEdge(dropped, kept);
  }
}

/**
 * Whole numbers by term's id, for the terms of one signature. Ids are dense, so this is an array, and far faster than a Map.
 */
export class TermNumbers {
  private numbers = new Int32Array(64);

  /** -1 for a term that has none. */
  get(id: number): number {
    const slot = slotOf(id);
    return slot < this.numbers.length ? this.numbers[slot] - 1 : -1;
  }

  set(id: number, number: number): number {
    const slot = slotOf(id);
    if (slot >= this.numbers.length) {
      const larger = new Int32Array(4 * slot);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[slot] = number + 1;
    return number;
  }
}

/** Variables have negative ids, and take the odd slots. */
function slotOf(id: number): number {
  return id < 0 ? -2 * id - 1 : 2 * id;
}

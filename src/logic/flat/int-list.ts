/** A list that outgrows the first size gets the second at once. */
const SMALL = 2 ** 12;
const LARGE = 2 ** 19;

/** A copy with room for at least `length` numbers. Room that is never written costs no memory, and copying does. */
export function enlarged(numbers: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(length, 4 * numbers.length, numbers.length < SMALL ? 0 : LARGE));
  larger.set(numbers);
  return larger;
}

/** A list of whole numbers that the garbage collector need not look into. */
export class IntList {
  /** Replaced as the list grows. */
  items: Int32Array = new Int32Array(16);
  length = 0;

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = enlarged(this.items, 0);
    this.items[this.length++] = value;
  }
}

import { checkpoint } from "../../base/limits.js";
import { enlarged } from "./int-list.js";

/**
 * A signature's terms as numbers in flat arrays, each term once and after its arguments. Variable `n` is `-1 - n`, and
 * is not stored. Passes over a whole problem work here, since an object for each term costs more than they do.
 * The arrays are replaced as the store grows.
 */
export class TermStore {
  count = 0;
  /** Each term's symbol. */
  heads: Int32Array = new Int32Array(256);
  /** A term's arguments lie in `args` from its own start up to the next term's. */
  starts: Int32Array = new Int32Array(256);
  args: Int32Array = new Int32Array(512);

  // These hold a term plus one, so that zero is none.
  /** By symbol. */
  private constants: Int32Array = new Int32Array(64);
  /** The first unary term over each term. Most atoms are the only one over their argument, and need no hashing. */
  private parents: Int32Array = new Int32Array(256);
  private slots: Int32Array = new Int32Array(256);
  private hashed = 0;

  /** The term with this head and the `arity` arguments that start at `from`. */
  intern(head: number, args: readonly number[], from: number, arity: number): number {
    if (arity === 0) return this.constant(head);
    checkpoint();
    if (arity === 1 && args[from] >= 0) {
      const parent = this.parents[args[from]] - 1;
      if (parent < 0) {
        this.parents[args[from]] = this.count + 1;
        return this.add(head, args, from, 1);
      }
      if (this.heads[parent] === head) return parent;
    }
    let hash = head << 16;
    for (let i = 0; i < arity; i++) hash = mix(hash, args[from + i]);
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask)
      if (slots[slot + 1] === hash && this.is(slots[slot] - 1, head, args, from, arity)) return slots[slot] - 1;
    slots[slot] = this.count + 1;
    slots[slot + 1] = hash;
    if (3 * ++this.hashed > slots.length) this.rehash();
    return this.add(head, args, from, arity);
  }

  constant(head: number): number {
    if (head >= this.constants.length) this.constants = enlarged(this.constants, head + 1);
    if (this.constants[head] === 0) this.constants[head] = this.add(head, NO_ARGUMENTS, 0, 0) + 1;
    return this.constants[head] - 1;
  }

  private is(term: number, head: number, args: readonly number[], from: number, arity: number): boolean {
    const start = this.starts[term];
    if (this.heads[term] !== head || this.starts[term + 1] - start !== arity) return false;
    for (let i = 0; i < arity; i++) if (this.args[start + i] !== args[from + i]) return false;
    return true;
  }

  private add(head: number, args: readonly number[], from: number, arity: number): number {
    const term = this.count++;
    const start = this.starts[term];
    if (this.count === this.heads.length || start + arity > this.args.length) this.grow(start + arity);
    this.heads[term] = head;
    for (let i = 0; i < arity; i++) this.args[start + i] = args[from + i];
    this.starts[term + 1] = start + arity;
    return term;
  }

  private grow(argumentCount: number): void {
    if (argumentCount > this.args.length) this.args = enlarged(this.args, argumentCount);
    if (this.count < this.heads.length) return;
    this.heads = enlarged(this.heads, 0);
    this.starts = enlarged(this.starts, 0);
    this.parents = enlarged(this.parents, 0);
  }

  /** A slot is two numbers: the term, and its hash. */
  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(4 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

const NO_ARGUMENTS: readonly number[] = [];

/** Adds a number to a hash. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(((hash << 5) | (hash >>> 27)) ^ value ^ 0x2545f491, -0x61c88647);
  return mixed ^ (mixed >>> 15);
}

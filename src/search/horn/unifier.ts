/*
 * Unification on the shared graph. A reference is a term with its low bit set if it is in the second clause, so two
 * clauses are apart without being renamed. Nodes that have been unified are linked, so no pair is unified twice.
 */
import { Cell, Flag, type Terms, variableAt } from "./terms.js";

/** Smaller terms are cheaper to walk again than to link. */
const MIN_LINKED_SIZE = 8;

export class Unifier {
  /** How many variables the instances since `startInstances` have, if they are renumbered. */
  variableCount = 0;
  /** If set, pairs that equations might make equal are put here instead of being unified. */
  deferred: number[] | undefined = undefined;
  /** By slot, which is the complement of a variable's reference; zero if it is unbound. */
  private bindings = new Int32Array(256);
  private names = new Int32Array(256);
  private readonly trail: number[] = [];
  private readonly named: number[] = [];
  /** A bit for each clause that has a variable bound to a term with variables. */
  private boundSides = 0;
  private linkStamp = 0;
  private instanceStamp = 0;
  private renumbers = false;

  constructor(private readonly terms: Terms) {}

  /** Forgets all bindings, and makes room for this many variables in each clause. */
  reset(variableCount: number): void {
    this.undo(0);
    this.boundSides = 0;
    this.reserve(variableCount);
  }

  reserve(variableCount: number): void {
    if (2 * variableCount <= this.bindings.length) return;
    const { bindings, names } = this;
    this.bindings = new Int32Array(4 * variableCount);
    this.names = new Int32Array(4 * variableCount);
    this.bindings.set(bindings);
    this.names.set(names);
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail, bindings } = this;
    while (trail.length > mark) bindings[trail.pop()!] = 0;
    this.linkStamp = this.terms.newStamp();
  }

  /** After a failure, some bindings remain until `undo`. */
  unify(left: number, right: number): boolean {
    left = this.find(left);
    right = this.find(right);
    if (left === right) return true;
    if (left < 0) return this.bind(left, right);
    if (right < 0) return this.bind(right, left);
    const { cells } = this.terms;
    const one = left & ~1;
    const other = right & ~1;
    if (this.deferred !== undefined) {
      if (this.isDefined(one) || this.isDefined(other)) return this.deferred.push(left, right) > 0;
    } else if (cells[one + Cell.Bound] === 0 && cells[other + Cell.Bound] === 0) return false;
    if (cells[one + Cell.Head] !== cells[other + Cell.Head]) return false;
    const arity = cells[one + Cell.Arity];
    for (let i = 0; i < arity; i++) {
      if (!this.unify(cells[one + Cell.Args + i] | (left & 1), cells[other + Cell.Args + i] | (right & 1)))
        return false;
    }
    if (cells[one + Cell.Size] >= MIN_LINKED_SIZE && this.deferred === undefined) {
      const from = cells[one + Cell.Bound] === 0 ? right : left;
      cells[from + Cell.Stamp] = this.linkStamp;
      cells[from + Cell.Memo] = from === left ? right : left;
    }
    return true;
  }

  /** Begins a series of instances. Their variables are numbered afresh, or else all must be of the first clause. */
  startInstances(renumbers: boolean): void {
    const { named, names } = this;
    while (named.length > 0) names[named.pop()!] = 0;
    this.variableCount = 0;
    this.renumbers = renumbers;
    this.instanceStamp = this.terms.newStamp();
  }

  instance(reference: number): number {
    return this.build(reference, 0);
  }

  private build(reference: number, top: number): number {
    while (reference < 0) {
      const value = this.bindings[~reference];
      if (value === 0) return this.renumbers ? this.names[~reference] || this.name(~reference) : reference;
      reference = value;
    }
    const { terms } = this;
    const { cells, stack } = terms;
    const node = reference & ~1;
    if (cells[node + Cell.Bound] === 0) return node;
    if (cells[reference + Cell.Stamp] === this.instanceStamp) return cells[reference + Cell.Memo];
    const arity = cells[node + Cell.Arity];
    while (stack.length < top + arity) stack.push(0);
    let isSame = true;
    for (let i = 0; i < arity; i++) {
      const arg = cells[node + Cell.Args + i];
      const built = this.build(arg | (reference & 1), top + i);
      stack[top + i] = built;
      if (built !== arg) isSame = false;
    }
    const result = isSame ? node : terms.make(cells[node + Cell.Head], stack, top, arity);
    terms.cells[reference + Cell.Stamp] = this.instanceStamp;
    terms.cells[reference + Cell.Memo] = result;
    return result;
  }

  private name(slot: number): number {
    this.named.push(slot);
    this.names[slot] = variableAt(this.variableCount++);
    return this.names[slot];
  }

  private find(reference: number): number {
    const { cells } = this.terms;
    for (;;) {
      if (reference < 0) {
        const value = this.bindings[~reference];
        if (value === 0) return reference;
        reference = value;
      } else if (cells[(reference & ~1) + Cell.Bound] === 0) return reference & ~1;
      else if (cells[reference + Cell.Stamp] === this.linkStamp) reference = cells[reference + Cell.Memo];
      else return reference;
    }
  }

  private bind(variable: number, value: number): boolean {
    const { terms } = this;
    if (value < 0 || terms.cells[(value & ~1) + Cell.Bound] > 0) {
      // A term leads to the other clause's variables only through a binding of one of its own.
      const mayOccur = ((variable ^ value) & 1) === 0 || (this.boundSides & (1 << (value & 1))) !== 0;
      if (value > 0 && mayOccur && this.occurs(variable, value, terms.newStamp()))
        return this.deferred !== undefined && this.deferred.push(variable, value) > 0;
      this.boundSides |= 1 << (variable & 1);
    }
    this.bindings[~variable] = value;
    this.trail.push(~variable);
    return true;
  }

  private occurs(variable: number, reference: number, stamp: number): boolean {
    while (reference < 0) {
      if (reference === variable) return true;
      reference = this.bindings[~reference];
      if (reference === 0) return false;
    }
    const { cells } = this.terms;
    const node = reference & ~1;
    if (cells[node + Cell.Bound] === 0 || cells[reference + Cell.Stamp] === stamp) return false;
    cells[reference + Cell.Stamp] = stamp;
    for (let i = 0; i < cells[node + Cell.Arity]; i++)
      if (this.occurs(variable, cells[node + Cell.Args + i] | (reference & 1), stamp)) return true;
    return false;
  }

  private isDefined(node: number): boolean {
    return (this.terms.flagsOfSymbols[this.terms.head(node)] & Flag.Defined) !== 0;
  }
}

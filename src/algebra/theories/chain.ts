/* Block chaining after Anantharaman, Bouchard, Narendran and Rusinowitch. */
import { variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Signature, sum, type Sym, type Term } from "../../logic/term.js";
import type { TermPair } from "../xor-unification.js";
import {
  binding,
  type Case,
  type EquationalTheory,
  equivalentTo,
  NO_SOLUTION,
  type SolvingContext,
  type Split,
} from "./theory.js";

/** `h(X, Z)` enciphers `X + Z`. Its normal form has zero for the second argument. */
export class BlockCipher implements EquationalTheory {
  readonly keepsHeads = true;
  readonly laws: readonly TermPair[];
  readonly assumption: string;

  constructor(private readonly symbol: Sym) {
    const args = variablesFrom(0, 2);
    this.laws = [[apply(symbol, args), this.normalForm(symbol, args)]];
    this.assumption = `${symbol.name} enciphers the xor of its arguments`;
  }

  interprets(symbol: Sym): boolean {
    return symbol === this.symbol;
  }

  normalForm(symbol: Sym, args: readonly Term[]): Term {
    return apply(symbol, [sum(symbol.signature, args), symbol.signature.zero]);
  }

  solve(): undefined {
    return undefined;
  }
}

/** `bc` chains a list's blocks from a first vector. In a normal form it stands on no `cons` and no `nil`. */
export class Chain implements EquationalTheory {
  readonly laws: readonly TermPair[];
  readonly assumption = "bc chains the blocks of a list by h";
  readonly bc: Sym;
  readonly cons: Sym;
  readonly nil: Term;
  readonly h: Sym;

  constructor(
    signature: Signature,
    private readonly cipher?: BlockCipher,
  ) {
    [this.bc, this.cons, this.h] = ["bc", "cons", "h"].map((name) => signature.function(name, 2));
    this.nil = signature.constant("nil");
    const [x, rest, z] = variablesFrom(0, 3);
    const block = apply(this.h, [x, z]);
    this.laws = [
      [apply(this.bc, [this.nil, x]), this.nil],
      [apply(this.bc, [this.list(x, rest), z]), this.list(block, apply(this.bc, [rest, block]))],
    ];
  }

  interprets(symbol: Sym): boolean {
    return symbol === this.bc;
  }

  normalForm(_: Sym, [list, vector]: readonly Term[]): Term {
    const blocks: Term[] = [];
    for (; list.symbol === this.cons; list = list.args[1]) {
      vector = this.encipher(list.args[0], vector);
      blocks.push(vector);
    }
    const tail = list === this.nil ? list : apply(this.bc, [list, vector]);
    return blocks.reduceRight((rest, block) => this.list(block, rest), tail);
  }

  solve(left: Term, right: Term, { fresh }: SolvingContext): Split | undefined {
    // Chaining keeps a list's length.
    const [one, other] = [this.spineOf(left), this.spineOf(right)];
    if (one.tail === other.tail && one.length !== other.length) return NO_SOLUTION;
    if (left.symbol.kind === "xor" || right.symbol.kind === "xor") return undefined;
    if (left.symbol !== this.bc) [left, right] = [right, left];
    const taking = (tail: Term, value: Term): Case => ({ equations: [[left, right]], values: binding(tail, value) });
    if (left.symbol === this.bc && right.variable < 0) {
      if (right === this.nil) return equivalentTo([left.args[0], right]);
      if (right.symbol === this.bc) return this.solveChains(left.args, right.args, fresh);
      const { tail } = this.spineOf(left);
      if (right.symbol !== this.cons) return NO_SOLUTION;
      const longer = this.list(fresh(), fresh());
      // A sum may cancel down to a list.
      if (tail.symbol.kind === "xor") return { ...equivalentTo([tail, longer], [left, right]), mayRepeat: true };
      return tail.variable < 0 ? NO_SOLUTION : { cases: [taking(tail, longer)] };
    }

    // A variable occurs in its own value. An empty list may erase it there, and xor may cancel it at every length.
    const chains = [...subterms([left, right])].filter(({ symbol }) => symbol === this.bc);
    const tail = chains.map((chain) => this.spineOf(chain).tail).find(({ variable }) => variable >= 0);
    if (!tail) return undefined;
    const cases = [this.nil, this.list(fresh(), fresh())].map((value) => taking(tail, value));
    // A free symbol in the place of a list is neither case, but it helps only where a sum hides the variable.
    return { cases, mayRepeat: true, isPartial: one.tail !== other.tail && chains.some(({ hasSum }) => hasSum) };
  }

  /** A chain may erase its vector, so no argument from sizes holds of it. */
  mayCollapse(): boolean {
    return true;
  }

  /** Equal first blocks chain the rest alike, and from one vector chaining is one to one. */
  private solveChains(
    [list, vector]: readonly Term[],
    [other, otherVector]: readonly Term[],
    fresh: () => Term,
  ): Split {
    const alike: TermPair[] = [
      [vector, otherVector],
      [list, other],
    ];
    if (vector === otherVector) return equivalentTo(...alike);
    const empty = [list, other].map((side): TermPair => [side, this.nil]);
    const [block, otherBlock, rest] = [fresh(), fresh(), fresh()];
    const offset: TermPair[] = [
      [list, this.list(block, rest)],
      [other, this.list(otherBlock, rest)],
      [this.encipher(block, vector), this.encipher(otherBlock, otherVector)],
    ];
    return { cases: [empty, alike, ...(this.cipher ? [offset] : [])].map((equations) => ({ equations })) };
  }

  private spineOf(list: Term): { length: number; tail: Term } {
    let length = 0;
    for (; list.symbol === this.cons; list = list.args[1]) length++;
    while (list.symbol === this.bc) list = list.args[0];
    return { length, tail: list };
  }

  private encipher(block: Term, vector: Term): Term {
    return this.cipher?.normalForm(this.h, [block, vector]) ?? apply(this.h, [block, vector]);
  }

  private list(block: Term, rest: Term): Term {
    return apply(this.cons, [block, rest]);
  }
}

import { atomsOf, type Clause } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import { summands, type Term } from "../../../logic/term.js";
import { variableDepthMargin } from "../ordered/ordering.js";
import type { Closure } from "./closure.js";

/**
 * The depth ordering in which the input's ground terms, the base, all have depth zero. A variable then cannot change
 * the depth of `X + g` by absorbing `g`, so the ordering holds in every instance that neither makes two summands equal
 * nor turns a term with variables into a base term. Narrowing and explosion make those instances.
 */
export class XorOrdering {
  /** Every ground subterm of the input that is neither a sum nor an atom. */
  readonly base = new Set<Term>();
  private readonly depths = new Map<Term, number>();

  constructor(
    inputs: readonly Clause[],
    private readonly closure: Closure,
  ) {
    for (const term of subterms(inputs.flatMap(atomsOf))) {
      if (term.ground && term.symbol.kind === "function") this.base.add(term);
    }
  }

  /** At equal depth, atoms of predicates closed under xor come first, then other unary atoms, then the rest. */
  readonly greater = (left: Term, right: Term): boolean => {
    const margin = this.depthMargin(left, right);
    return margin > 0 || (margin === 0 && this.rank(left) > this.rank(right));
  };

  /** The summands of the atom that no summand of `rivals`, which include the atom, exceeds. */
  topSummands(atom: Term, rivals: readonly Term[] = [atom]): Term[] {
    const others = rivals.flatMap((rival) => summands(rival.args[0]));
    return summands(atom.args[0]).filter((term) => !term.ground && !others.some((other) => this.exceeds(other, term)));
  }

  /** Terms of equal depth compare by their heads, then by their first different arguments. */
  exceeds(left: Term, right: Term): boolean {
    if (left === right) return false;
    const margin = this.depthMargin(left, right);
    if (margin !== 0) return margin > 0;
    if (left.symbol.kind !== "function" || right.symbol.kind !== "function") return false;
    if (this.base.has(left)) return left.id > right.id;
    if (left.symbol !== right.symbol) return left.symbol.id > right.symbol.id;
    const first = left.args.findIndex((arg, i) => arg !== right.args[i]);
    return this.exceeds(left.args[first], right.args[first]);
  }

  private depthMargin(left: Term, right: Term): number {
    return Math.min(this.depth(left) - this.depth(right), variableDepthMargin(left, right));
  }

  private depth(term: Term): number {
    if (term.variable >= 0 || this.base.has(term)) return 0;
    let depth = this.depths.get(term);
    if (depth === undefined) {
      depth = term.args.reduce((deepest, arg) => Math.max(deepest, this.depth(arg)), 0);
      this.depths.set(term, term.symbol.kind === "xor" ? depth : ++depth);
    }
    return depth;
  }

  private rank(atom: Term): number {
    if (this.closure.isLinear(atom)) return 0;
    return atom.args.length === 1 ? 1 : 2;
  }
}

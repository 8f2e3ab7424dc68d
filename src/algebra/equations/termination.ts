import { checkpoint } from "../../base/limits.js";
import { occursIn } from "../../logic/subterms.js";
import type { Sym, Term } from "../../logic/term.js";

/** Rules that all decrease in one such order terminate. */
export interface ReductionOrder {
  /** Whether `left` can be made greater than `right` without undoing an earlier choice. If so, it is from now on. */
  orient(left: Term, right: Term): boolean;
}

/** A lexicographic path order whose precedence is chosen as rules are oriented. */
export class PathOrder implements ReductionOrder {
  private precedence: (readonly [Sym, Sym])[] = [];

  orient(left: Term, right: Term): boolean {
    checkpoint();
    const before = this.precedence;
    if (this.tryGreater(left, right)) return true;
    this.precedence = before;
    return false;
  }

  private tryGreater(left: Term, right: Term): boolean {
    // Zero is the least term: any sum may cancel to it, unseen by the rules, so it has to be a normal form.
    if (left.variable >= 0 || left === right || left === left.symbol.signature.zero) return false;
    if (occursIn(right, left) || right === left.symbol.signature.zero) return true;
    if (right.variable >= 0) return false;
    const before = this.precedence;
    if (this.winsAtRoot(left, right) && right.args.every((arg) => this.orient(left, arg))) return true;
    this.precedence = before;
    return left.args.some((arg) => this.orient(arg, right));
  }

  private winsAtRoot(left: Term, right: Term): boolean {
    if (left.symbol === right.symbol) {
      const first = left.args.findIndex((arg, i) => arg !== right.args[i]);
      return this.orient(left.args[first], right.args[first]);
    }
    if (this.isAbove(right.symbol, left.symbol)) return false;
    if (!this.isAbove(left.symbol, right.symbol)) this.precedence = [...this.precedence, [left.symbol, right.symbol]];
    return true;
  }

  private isAbove(upper: Sym, lower: Sym): boolean {
    const reached = new Set([upper]);
    for (const symbol of reached) for (const [high, low] of this.precedence) if (high === symbol) reached.add(low);
    return reached.has(lower);
  }
}

/** Compares sizes, and breaks ties by a path order. No variable may become more frequent, or an instance could grow. */
export class SizeOrder implements ReductionOrder {
  private readonly ties = new PathOrder();

  orient(left: Term, right: Term): boolean {
    const [before, after] = [occurrences(left), occurrences(right)];
    if (left.size < right.size || [...after].some(([index, count]) => count > (before.get(index) ?? 0))) return false;
    return left.size > right.size || this.ties.orient(left, right);
  }
}

/** How often each variable occurs. */
export function occurrences(term: Term, counts = new Map<number, number>()): Map<number, number> {
  checkpoint();
  if (term.variable >= 0) counts.set(term.variable, (counts.get(term.variable) ?? 0) + 1);
  else if (!term.ground) for (const arg of term.args) occurrences(arg, counts);
  return counts;
}

import { occursIn } from "../../logic/subterms.js";
import type { Sym, Term } from "../../logic/term.js";

/** A lexicographic path order whose precedence is chosen as rules are oriented. Rules that decrease in it terminate. */
export class PathOrder {
  private precedence: (readonly [Sym, Sym])[] = [];

  /** Whether `left` can be made greater than `right` without undoing an earlier choice. If so, it is from now on. */
  orient(left: Term, right: Term): boolean {
    const before = this.precedence;
    if (this.tryGreater(left, right)) return true;
    this.precedence = before;
    return false;
  }

  private tryGreater(left: Term, right: Term): boolean {
    if (left.variable >= 0 || left === right) return false;
    if (occursIn(right, left)) return true;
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

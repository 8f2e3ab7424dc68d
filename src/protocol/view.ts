import { substitute } from "../logic/substitution.js";
import { apply, occursIn, sum, summands, type Term, variable } from "../logic/term.js";
import { Composer } from "./composer.js";
import { inverse, is, isSignature, isSum, make, PSEUDONYM } from "./messages.js";
import type { Narration } from "./protocol.js";

/**
 * What a role has of the narration's messages. For each it holds a pattern, in which a part that it can neither open
 * nor check is a blank: a variable numbered after the narration's. Opening and checking fill blanks in.
 */
export class View extends Composer<Term> {
  /** By blank, counted from the first: whether it stands for the agent behind a pseudonym. */
  readonly blanks: boolean[] = [];
  private filled: Term[] = [];
  private readonly opened = new Set<Term>();
  private changes = 0;
  /** Filling a blank that the present attempt has only just made is no progress, or a failing attempt would never end. */
  private firstNewBlank = Infinity;

  constructor(private readonly narration: Narration) {
    super();
  }

  /** Adds a message that the role has in its true form. */
  know(message: Term): void {
    this.learn(message, message);
  }

  /** The pattern that the role accepts for the message. */
  receive(message: Term): Term {
    const pattern = this.blank();
    this.learn(message, pattern);
    this.analyse();
    return this.current(pattern);
  }

  /** The pattern with the blanks filled in that have been so far. */
  current(pattern: Term): Term {
    return substitute(pattern, this.filled);
  }

  /** The smallest part that keeps the role from building the message. */
  missingPart(message: Term): Term {
    const part = message.args.find((arg) => !this.build(arg));
    const isComposite = message.args.length > 0 && (isSum(message) || this.canApply(message));
    return part && isComposite ? this.missingPart(part) : message;
  }

  analyse(): void {
    for (let seen = -1; seen < this.changes; ) {
      seen = this.changes;
      for (const message of this.held.keys()) {
        this.firstNewBlank = this.narration.variables.length + this.blanks.length;
        if (!this.opened.has(message) && this.open(message)) this.opened.add(message);
        const rebuilt = this.assemble(message);
        if (rebuilt) this.equate(this.held.get(message)!, rebuilt);
      }
      const isolated = this.isolatedSummand();
      if (isolated) this.learn(...isolated);
    }
  }

  protected composed({ symbol }: Term, parts: readonly Term[]): Term {
    return apply(symbol, parts);
  }

  protected added(_: Term, parts: readonly Term[]): Term {
    return sum(this.narration.signature, parts);
  }

  private learn(message: Term, pattern: Term): void {
    const earlier = this.held.get(message);
    if (earlier) return void this.equate(earlier, pattern);
    this.held.set(message, this.current(pattern));
    this.changes++;
  }

  /** Returns whether the message has given all that it can. */
  private open(message: Term): boolean {
    const { signature, theories } = this.narration;
    const pattern = this.held.get(message)!;
    const [body, key] = message.args;
    if (message.args.length === 0) return this.equate(pattern, message);
    if (is(message, PSEUDONYM)) return this.equate(pattern, apply(message.symbol, [this.blank(true)]));
    if (is(message, "pair")) return this.take(message, [this.blank(), this.blank()], message.args);
    if (is(message, "inv")) {
      const publicKey = this.build(body);
      return !!publicKey && this.equate(pattern, make(signature, "inv", publicKey));
    }
    const hasBlinding = theories.includes("blind");
    if (is(message, "enc") || (hasBlinding && is(message, "blind"))) {
      const secret = this.build(key);
      return !!secret && this.take(message, [this.blank(), secret], [body]);
    }
    const isUnblinded = !hasBlinding || !isSignature(message) || !is(body, "blind") || this.unblind(message);
    return (!is(message, "aenc") || this.decrypt(message)) && isUnblinded;
  }

  private decrypt(message: Term): boolean {
    const { signature } = this.narration;
    const [body, key] = message.args;
    const opener = this.build(inverse(signature, key));
    if (!opener) return false;
    if (is(key, "inv")) return this.take(message, [this.blank(), make(signature, "inv", opener)], [body]);
    const publicKey = this.blank();
    return this.equate(opener, make(signature, "inv", publicKey)) && this.take(message, [this.blank(), publicKey], [body]);
  }

  private unblind(signed: Term): boolean {
    const [blinded, key] = signed.args;
    const factor = this.build(blinded.args[1]);
    if (!factor) return false;
    const body = this.blank();
    const signer = is(key, "inv") ? apply(key.symbol, [this.blank()]) : this.blank();
    if (!this.take(signed, [apply(blinded.symbol, [body, factor]), signer], [])) return false;
    this.learn(apply(signed.symbol, [blinded.args[0], key]), apply(signed.symbol, [body, signer]));
    return true;
  }

  /** Insists that the message has these arguments, and learns the first few as the parts. */
  private take(message: Term, args: readonly Term[], parts: readonly Term[]): boolean {
    if (!this.equate(this.held.get(message)!, apply(message.symbol, args))) return false;
    parts.forEach((part, i) => this.learn(part, args[i]));
    return true;
  }

  /** Fills blanks so that the patterns agree, the newest first. A test that fills no blank is not made. */
  private equate(one: Term, other: Term): boolean {
    const { signature, variables } = this.narration;
    const [left, right] = [this.current(one), this.current(other)];
    if (left === right) return true;
    const difference = summands(sum(signature, [left, right]));
    const [blank] = difference
      .filter((part) => part.variable >= variables.length && !difference.some((rest) => rest !== part && occursIn(part, rest)))
      .sort((first, second) => second.variable - first.variable);
    if (!blank) return left.symbol === right.symbol && left.symbol.arity > 0 && left.args.every((arg, i) => this.equate(arg, right.args[i]));
    const filling: Term[] = [];
    filling[blank.variable] = sum(signature, [left, right, blank]);
    this.filled = this.filled.map((value) => substitute(value, filling));
    this.filled[blank.variable] = filling[blank.variable];
    for (const [message, pattern] of this.held) this.held.set(message, substitute(pattern, filling));
    if (blank.variable < this.firstNewBlank) this.changes++;
    return true;
  }

  private blank(isAgent = false): Term {
    return variable(this.narration.variables.length + this.blanks.push(isAgent) - 1);
  }
}

import { inverse, is, isSignature, isSum, make, PSEUDONYM } from "../../algebra/messages.js";
import { Composer } from "../../attacker/composer.js";
import { checkpoint } from "../../base/limits.js";
import { substitute } from "../../logic/substitution.js";
import { occursIn, subterms } from "../../logic/subterms.js";
import { apply, sum, summands, type Term, variable } from "../../logic/term.js";
import type { Narration } from "../../model/protocol.js";

interface Lock {
  readonly key?: Term;
  /** Takes the role's pattern for the key. */
  readonly open: (key: Term) => unknown;
}

/**
 * What a role has of the narration's messages. For each it holds a pattern, in which a part that it can neither open
 * nor check is a blank: a variable numbered after the narration's. Opening and checking fill blanks in.
 */
export class View extends Composer<Term> {
  /** By blank, counted from the first: whether it stands for the agent behind a pseudonym. */
  readonly blanks: boolean[] = [];
  private filled: Term[] = [];
  private readonly locks = new Set<Lock>();
  /** The parts of what the role has sent. */
  private readonly sent = new Set<Term>();
  private isComparing = false;
  private changes = 0;

  constructor(private readonly narration: Narration) {
    super();
  }

  /** Adds a message that the role has in its true form. */
  know(message: Term): void {
    this.learn(message, message);
  }

  /** The pattern that the role sends for the message, if it can build it. */
  send(message: Term): Term | undefined {
    for (const part of subterms([message])) this.sent.add(part);
    return this.build(message);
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

  /** The ciphertexts of which the role has no more than a blank. */
  unopened(): Term[] {
    const isCiphertext = (message: Term): boolean => is(message, "enc") || is(message, "aenc");
    return [...this.held].flatMap(([message, pattern]) =>
      isCiphertext(message) && pattern.variable >= 0 ? message : [],
    );
  }

  analyse(): void {
    for (let seen = -1; seen < this.changes;) {
      seen = this.changes;
      for (const lock of this.locks) {
        const key = lock.key ? this.build(lock.key) : this.narration.signature.zero;
        if (key && this.locks.delete(lock)) lock.open(key);
      }
      this.isComparing = true;
      for (const message of this.held.keys()) {
        const rebuilt = this.isRandomised(message) ? undefined : this.assemble(message);
        if (rebuilt) this.equate(this.held.get(message)!, rebuilt);
      }
      this.isComparing = false;
      const isolated = this.isolatedSummand();
      if (isolated) this.learn(...isolated);
    }
  }

  protected override canApply(message: Term): boolean {
    if (this.isComparing && this.isRandomised(message) && !this.sent.has(message)) return false;
    // A function whose name is only a blank to the role could be any other.
    const name = this.held.get(this.narration.signature.constant(message.symbol.name));
    return super.canApply(message) && (name?.ground ?? true);
  }

  /**
   * Encryption for a public key is randomised, so as in OFMC a role checks such a ciphertext only by opening it. It can
   * still check a hash of one that it has sent.
   */
  private isRandomised(message: Term): boolean {
    return is(message, "aenc") && !isSignature(message) && !this.narration.isSecrecyOnly;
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
    for (const lock of this.locksOf(message)) this.locks.add(lock);
    this.changes++;
  }

  /** The ways to take the message apart. Each is tried once, when the role can build its key. */
  private locksOf(message: Term): Lock[] {
    const { signature, theories } = this.narration;
    const [body, key] = message.args;
    const inv = (pattern: Term): Term => make(signature, "inv", pattern);
    const take = (args: readonly Term[], parts: readonly Term[] = []): boolean => {
      if (!this.equate(this.held.get(message)!, apply(message.symbol, args))) return false;
      parts.forEach((part, i) => this.learn(part, args[i]));
      return true;
    };
    const decrypt = (opener: Term): unknown => {
      if (is(key, "inv")) return take([this.blank(), inv(opener)], [body]);
      const publicKey = this.blank();
      return this.equate(opener, inv(publicKey)) && take([this.blank(), publicKey], [body]);
    };
    const unblind = (factor: Term): void => {
      const [hidden, signer] = [this.blank(), is(key, "inv") ? inv(this.blank()) : this.blank()];
      if (!take([apply(body.symbol, [hidden, factor]), signer])) return;
      this.learn(apply(message.symbol, [body.args[0], key]), apply(message.symbol, [hidden, signer]));
    };

    const hasBlinding = theories.includes("blind");
    if (message.args.length === 0) {
      const open = (): boolean => this.equate(this.held.get(message)!, message);
      return this.isRecognisable(message) ? [{ open }] : [];
    }
    if (is(message, PSEUDONYM)) return [{ open: () => take([this.blank(true)]) }];
    if (is(message, "pair")) return [{ open: () => take([this.blank(), this.blank()], message.args) }];
    if (is(message, "inv")) return [{ key: body, open: (publicKey) => take([publicKey]) }];
    if (is(message, "enc") || (hasBlinding && is(message, "blind")))
      return [{ key, open: (secret) => take([this.blank(), secret], [body]) }];
    return [
      ...(is(message, "aenc") ? [{ key: inverse(signature, key), open: decrypt }] : []),
      ...(hasBlinding && isSignature(message) && is(body, "blind") ? [{ key: body.args[1], open: unblind }] : []),
    ];
  }

  /** A constant that only fixed agents know is a secret, which a role that lacks it can no more check than a nonce. */
  private isRecognisable(atom: Term): boolean {
    const knowers = [...this.narration.knowledge].filter(([, known]) => known.includes(atom));
    return (
      !atom.ground ||
      knowers.length === 0 ||
      knowers.some(([role]) => !role.ground) ||
      this.narration.common.includes(atom)
    );
  }

  /** Fills blanks so that the patterns agree, the newest first. A test that fills no blank is not made. */
  private equate(one: Term, other: Term): boolean {
    const { signature, variables } = this.narration;
    const [left, right] = [this.current(one), this.current(other)];
    if (left === right) return true;
    const difference = summands(sum(signature, [left, right]));
    const [blank] = difference
      .filter(
        (part) =>
          part.variable >= variables.length && !difference.some((rest) => rest !== part && occursIn(part, rest)),
      )
      .sort((first, second) => second.variable - first.variable);
    if (!blank)
      return (
        left.symbol === right.symbol &&
        left.symbol.arity > 0 &&
        left.args.every((arg, i) => this.equate(arg, right.args[i]))
      );
    const filling: Term[] = [];
    filling[blank.variable] = sum(signature, [left, right, blank]);
    this.filled = this.filled.map((value) => substitute(value, filling));
    this.filled[blank.variable] = filling[blank.variable];
    for (const [message, pattern] of this.held) this.held.set(message, substitute(pattern, filling));
    checkpoint(this.held.size + this.filled.length);
    this.changes++;
    return true;
  }

  private blank(isAgent = false): Term {
    return variable(this.narration.variables.length + this.blanks.push(isAgent) - 1);
  }
}

import { Basis } from "../algebra/basis.js";
import { is, isSum, lastExponents, OPERATORS } from "../algebra/messages.js";
import { checkpoint } from "../base/limits.js";
import { summands, type Term } from "../logic/term.js";

/**
 * Builds messages from those that are held, for an honest role or for the intruder. `How` says how one has a message.
 * Sums are found by Gaussian elimination, over the held sums and whichever of their summands can be built.
 */
export abstract class Composer<How> {
  protected readonly held = new Map<Term, How>();
  private readonly building = new Set<Term>();

  /** How one has `message` by applying its head to the parts, or by adding them up. */
  protected abstract composed(message: Term, parts: readonly How[]): How;
  protected abstract added(message: Term, parts: readonly How[]): How;

  build(message: Term): How | undefined {
    return this.held.get(message) ?? this.assemble(message);
  }

  /** Builds the message from its parts, whether or not it is held as a whole. */
  protected assemble(message: Term): How | undefined {
    if (this.building.has(message)) return undefined;
    checkpoint();
    this.building.add(message);
    const how = isSum(message) ? this.addUp(message) : this.compose(message);
    this.building.delete(message);
    return how;
  }

  /** A summand of a held sum that the others cancel down to, and that cannot be built yet. */
  protected isolatedSummand(): [Term, How] | undefined {
    for (const summand of new Set(this.sums().flatMap(summands))) {
      const how = this.build(summand) ? undefined : this.addUp(summand);
      if (how) return [summand, how];
    }
    return undefined;
  }

  protected canApply({ symbol }: Term): boolean {
    return (
      OPERATORS.includes(symbol.name) ||
      (symbol.name !== "inv" && this.held.has(symbol.signature.constant(symbol.name)))
    );
  }

  private compose(message: Term): How | undefined {
    if (message.args.length === 0 || !this.canApply(message)) return undefined;
    for (const args of is(message, "exp") ? lastExponents(message).reverse() : [message.args]) {
      // Without this test a power that cannot be built would be tried in every order of its exponents.
      if (is(message, "exp") && !this.build(args[1])) continue;
      const parts = this.buildAll(args);
      if (parts) return this.composed(message, parts);
    }
    return undefined;
  }

  protected buildAll(messages: readonly Term[]): How[] | undefined {
    const parts: How[] = [];
    for (const message of messages) {
      const how = this.build(message);
      if (!how) return undefined;
      parts.push(how);
    }
    return parts;
  }

  private addUp(message: Term): How | undefined {
    const sums = this.sums().filter((other) => other !== message);
    const basis = new Basis<How>(() => undefined);
    for (const part of new Set([...summands(message), ...sums.flatMap(summands), ...sums])) {
      const how = this.build(part);
      if (how) basis.add(part, how);
    }
    const parts = basis.express(message);
    return parts && this.added(message, parts);
  }

  private sums(): Term[] {
    return [...this.held.keys()].filter(isSum);
  }
}

import { magnitude } from "../../algebra/lattice.js";
import { groupOf } from "../../algebra/theories/named.js";
import type { Products } from "../../algebra/theories/products.js";
import { fail } from "../../base/diagnostic.js";
import type { Span } from "../../base/source.js";
import type { Equation } from "../../logic/problem.js";
import type { Signature, Term } from "../../logic/term.js";

const MAX_DIGITS = 60;
/** A power of no more symbols than this is written out, and needs no symbol of its own. */
const MAX_WRITTEN_OUT = 32n;

/** Builds the terms that `*` and `^` stand for, and remembers what they need. */
export class ProductNotation {
  /** Where one of the two first stands. */
  first: Span | undefined;
  /** Where a power first needs an inverse or the unit. */
  firstInverse: Span | undefined;
  private readonly powers = new Set<bigint>();
  private notation: Products | undefined;

  constructor(private readonly signature: Signature) {}

  product(factors: readonly Term[], span: Span): Term {
    return this.used(span).product(factors);
  }

  power(base: Term, digits: string, span: Span): Term {
    if (digits.length > MAX_DIGITS) fail(span, `a power may have at most ${MAX_DIGITS} digits`, "limit");
    const power = BigInt(digits);
    if (power < 1n) this.firstInverse ??= span;
    if (magnitude(power) * BigInt(base.size) <= MAX_WRITTEN_OUT) return this.used(span).multiplied(base, power);
    this.powers.add(power);
    return this.used(span).power(base, power);
  }

  /** The equations that define the large powers. */
  finish(hasGroup: boolean): Equation[] {
    const { first: span, notation } = this;
    if (!span || !notation) return [];
    const theories = "abelian_group, exponent_group, homomorphism or purse";
    if (!hasGroup) fail(span, `${span.source.text[span.start]} needs one of the theories ${theories}`);
    return notation.definitions(this.powers).map(([left, right]) => ({ left, right, variables: ["X"], span }));
  }

  /** A file without products must not get their symbols. */
  private used(span: Span): Products {
    if (!span.source.isBuiltIn) this.first ??= span;
    this.notation ??= groupOf(this.signature).products;
    return this.notation;
  }
}

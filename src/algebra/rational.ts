import { gcd } from "./lattice.js";

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    const divisor = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  plus({ numerator, denominator }: Rational): Rational {
    return new Rational(this.numerator * denominator + numerator * this.denominator, this.denominator * denominator);
  }

  /** Multiplies by `factor / divisor`. */
  scaled(factor: bigint, divisor = 1n): Rational {
    return new Rational(this.numerator * factor, this.denominator * divisor);
  }

  /** Negative, zero or positive, as this is less than, equal to or greater than the other. */
  compare({ numerator, denominator }: Rational): number {
    return Number(this.numerator * denominator - numerator * this.denominator);
  }

  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}

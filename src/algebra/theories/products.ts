/*
 * Products of an associative and commutative symbol as terms. A power is a unary symbol named after the product and
 * the number, such as `*^3`, so that its size does not grow with the number.
 */
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import { combination, magnitude, type Vector } from "../lattice.js";
import type { TermPair } from "../xor-unification.js";

/** The product of clause files. */
export const TIMES = "*";
/** Other products have no notation for powers, so small ones are written out. */
const MAX_REPEATED = 3n;

export interface GroupSymbols {
  readonly times: Sym;
  readonly inverse: Sym;
  readonly unit: Sym;
}

/** Without `inverse` and `unit` all powers must be positive. */
export class Products {
  private readonly vectors = new Map<Term, Vector<Term>>();
  private readonly powers = new Map<Sym, bigint | undefined>();

  constructor(readonly symbols: Pick<GroupSymbols, "times"> & Partial<GroupSymbols>) {}

  interprets(symbol: Sym): boolean {
    return symbol === this.symbols.times || symbol === this.symbols.unit || this.powerOf(symbol) !== undefined;
  }

  /** The power to which a unary symbol raises its argument, if it is such a symbol. */
  powerOf(symbol: Sym): bigint | undefined {
    if (symbol === this.symbols.inverse) return -1n;
    if (symbol.arity !== 1 || symbol.kind !== "function") return undefined;
    if (!this.powers.has(symbol)) {
      const stem = `${this.symbols.times.name}^`;
      const number = symbol.name.startsWith(stem) ? symbol.name.slice(stem.length) : "";
      this.powers.set(symbol, /^-?\d+$/.test(number) ? BigInt(number) : undefined);
    }
    return this.powers.get(symbol);
  }

  /** The factors of a term, with their powers. */
  vectorOf(term: Term): Vector<Term> {
    let vector = this.vectors.get(term);
    if (!vector) {
      vector = this.interprets(term.symbol) ? this.vectorOfCall(term.symbol, term.args) : new Map([[term, 1n]]);
      this.vectors.set(term, vector);
    }
    return vector;
  }

  vectorOfCall(symbol: Sym, args: readonly Term[]): Vector<Term> {
    return combination(args.map((arg) => [this.vectorOf(arg), this.powerOf(symbol) ?? 1n]));
  }

  /** The one term for these factors: they stand in the order of their ids, the variables first. */
  termOf(vector: Vector<Term>): Term {
    const place = ({ id }: Term): number => (id < 0 ? -(2 ** 31) - id : id);
    const factors = [...vector].sort(([left], [right]) => place(left) - place(right));
    const isWrittenOut = (power: bigint): boolean =>
      this.symbols.times.name !== TIMES && magnitude(power) <= MAX_REPEATED;
    return this.product(
      factors.map(([factor, power]) =>
        isWrittenOut(power) ? this.multiplied(factor, power) : this.power(factor, power),
      ),
    );
  }

  /** The factors as they stand, in a balanced tree. */
  product(factors: readonly Term[]): Term {
    if (factors.length < 2) return factors[0] ?? apply(this.symbols.unit!, []);
    const middle = factors.length >> 1;
    return apply(this.symbols.times, [this.product(factors.slice(0, middle)), this.product(factors.slice(middle))]);
  }

  power(base: Term, power: bigint): Term {
    if (magnitude(power) < 2n) return this.multiplied(base, power);
    const { signature, name } = this.symbols.times;
    return apply(signature.function(`${name}^${power}`, 1), [base]);
  }

  /** The power by repeated squaring, in the group's own three symbols. Its halves are shared. */
  multiplied(base: Term, power: bigint): Term {
    return this.unfolded(base, power, (smaller) => this.multiplied(base, smaller));
  }

  /** Equations that define a power's symbol by those of smaller powers, for whoever knows nothing of such symbols. */
  definitions(powers: Iterable<bigint>): TermPair[] {
    const base = variable(0);
    const needed = new Set(powers);
    const definitions: TermPair[] = [];
    for (const power of needed) {
      if (magnitude(power) < 2n) continue;
      const value = this.unfolded(base, power, (smaller) => {
        needed.add(smaller);
        return this.power(base, smaller);
      });
      definitions.push([this.power(base, power), value]);
    }
    return definitions.reverse();
  }

  private unfolded(base: Term, power: bigint, raise: (smaller: bigint) => Term): Term {
    if (power < 0n) return apply(this.symbols.inverse!, [raise(-power)]);
    if (power < 2n) return this.product(power === 0n ? [] : [base]);
    const half = raise(power / 2n);
    return this.product(power % 2n === 0n ? [half, half] : [base, half, half]);
  }
}

/*
 * `set ignoreTypes = false`. The attacker's clauses stay untyped, and the process tests the head of each value that it
 * binds: at once if that is known, and otherwise by a hypothesis `type_T(x)`. Every typed run passes these tests.
 */
import type { Theory } from "../../../algebra/equations/theory.js";
import type { Bindings } from "../../../attacker/symbolic/bindings.js";
import { apply, type Sym, type Term } from "../../../logic/term.js";
import type { Binder, ProcessModel } from "../../../model/process.js";
import { ANY_TYPE, UNKNOWN } from "../read/findings.js";
import type { ModelSymbols } from "./symbols.js";

export class Types {
  /** By type, for those that some clause tests. */
  readonly predicates = new Map<string, Sym>();
  private readonly nameTypes: ReadonlyMap<string, string>;

  constructor(
    private readonly model: ProcessModel,
    private readonly symbols: ModelSymbols,
    private readonly theory: Theory,
  ) {
    this.nameTypes = new Map([...symbols.layouts].map(([{ binder }, { stem }]) => [stem, binder.type]));
  }

  /** A variable, and one of the attacker's names, may have any type. */
  allows(type: string, symbol: Sym): boolean {
    const own = this.model.constructors.get(symbol)?.type ?? this.nameTypes.get(symbol.name) ?? type;
    return own === type || !this.isTested(type) || !this.isTested(own);
  }

  /** Whether the clauses would let the term match a message of another type, since no head is sure to show its own. */
  hidesType({ variable, symbol, ground }: Term): boolean {
    const mayVanish =
      symbol.kind === "xor" || !!this.theory.variants.get(symbol)?.some(({ right }) => right.variable >= 0);
    return variable >= 0 || (mayVanish && !ground);
  }

  /** A sum has no head that shows its type, and any head may come out of one. Testing less only derives more. */
  private isTested(type: string): boolean {
    return !this.model.xor && type !== ANY_TYPE && type !== UNKNOWN;
  }

  /** The tests that are still open; nothing if one fails. */
  hypotheses(values: readonly (readonly [Term, Binder])[], bindings: Bindings): Term[] | undefined {
    const open = new Map<Term, string>();
    for (const [value, { type }] of values) {
      if (!this.isTested(type)) continue;
      const term = bindings.follow(value);
      if (!this.allows(type, term.symbol) || (open.get(term) ?? type) !== type) return undefined;
      if (term.variable >= 0) open.set(term, type);
    }
    return [...open].map(([term, type]) => {
      if (!this.predicates.has(type)) this.predicates.set(type, this.symbols.predicate(`type_${type}`, 1));
      return apply(this.predicates.get(type)!, [term]);
    });
  }
}

/* The solved clauses. A closed predicate holds of the sums of what they conclude for it, so they are filed by summand. */
import { listAt } from "../../../base/lists.js";
import { type Sym, summands, type Term } from "../../../logic/term.js";
import type { Clause } from "./clause.js";
import { mayUnify } from "./matching.js";
import type { Vocabulary } from "./vocabulary.js";

/** A solved clause, and its conclusion or one summand of it. */
export type Supply = readonly [Clause, Term];

export class Generators {
  /** By the head of the summand or atom. All variables have the same head. */
  private readonly bySymbol = new Map<Sym, Supply[]>();
  private readonly bare: Supply[] = [];

  constructor(private readonly vocabulary: Vocabulary) {}

  /** What a hypothesis, or a summand of one, is unified with. */
  partsOf(atom: Term): readonly Term[] {
    return this.vocabulary.isClosed(atom) ? summands(atom.args[0]) : [atom];
  }

  add(clause: Clause): void {
    for (const part of this.partsOf(clause.head[0]))
      (part.variable >= 0 ? this.bare : listAt(this.bySymbol, part.symbol)).push([clause, part]);
  }

  /** Those that may supply this part of the hypothesis. */
  candidates(hypothesis: Term, part: Term): Supply[] {
    const found = [...(this.bySymbol.get(part.symbol) ?? []), ...this.bare];
    return found.filter(
      ([clause, other]) => !clause.isDeleted && this.serves(clause, hypothesis) && mayUnify(part, other),
    );
  }

  serves({ head: [{ symbol }] }: Clause, hypothesis: Term): boolean {
    return symbol === hypothesis.symbol || this.vocabulary.isWithin(symbol, hypothesis.symbol);
  }
}

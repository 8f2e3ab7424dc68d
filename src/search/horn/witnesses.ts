/* Which unary predicates plainly hold of something, so that a hypothesis `P(X)` with an otherwise unused `X` can be met. */
import type { InputClause, Problem } from "../../logic/problem.js";
import type { Sym, Term } from "../../logic/term.js";

export interface Witness {
  /** A clause that concludes the predicate, and whose hypotheses `Q(X)` have earlier witnesses and distinct variables. */
  readonly position: number;
  /** Whether its conclusion takes infinitely many values, so that one can be found that satisfies disequalities. */
  readonly isInfinite: boolean;
}

/** A chain of predicates is followed this far against the order of the clauses. */
const MAX_ROUNDS = 8;

export function witnessesOf({ clauses }: Problem): Map<Sym, Witness> {
  const witnesses = new Map<Sym, Witness>();
  const argumentOf = ({ args }: Term): Term => args[0];
  const isSimple = ({ hypotheses, conclusions }: InputClause): boolean =>
    conclusions[0]?.args.length === 1 &&
    hypotheses.every(({ args }) => args.length === 1 && args[0].variable >= 0) &&
    (hypotheses.length < 2 || new Set(hypotheses.map(argumentOf)).size === hypotheses.length);
  const simple = [...clauses.keys()].filter((position) => isSimple(clauses[position]));
  for (let round = 0, hasChanged = true; hasChanged && round < MAX_ROUNDS; round++) {
    hasChanged = false;
    for (const position of simple) {
      const { hypotheses, conclusions } = clauses[position];
      const [{ symbol, ground }] = conclusions;
      const known = witnesses.get(symbol);
      if (known?.isInfinite || !hypotheses.every((atom) => witnesses.has(atom.symbol))) continue;
      const isInfinite = !ground && hypotheses.every((atom) => witnesses.get(atom.symbol)!.isInfinite);
      if (known && !isInfinite) continue;
      witnesses.set(symbol, { position, isInfinite });
      hasChanged = true;
    }
  }
  return witnesses;
}

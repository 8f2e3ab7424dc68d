/* Writes the kept clauses as a saturated set. */
import type { SaturatedClause, SaturatedSet } from "../../evidence/saturated-set.js";
import { headOf, type TermRow } from "../../evidence/term-table.js";
import { type Clause, type Draft, NONE } from "./clause.js";
import type { Context } from "./context.js";
import type { Saturation } from "./saturation.js";
import { indexOfVariable, variableAt } from "./terms.js";

/** The clauses of a goal whose search has ended. */
export interface Closure {
  readonly predicate: number;
  readonly clauses: readonly Clause[];
}

/** Without a saturation, the problem's clauses are covered by facts that say everything. */
export function writeSet(
  context: Context,
  saturation: Saturation | undefined,
  goals: readonly Closure[],
): SaturatedSet {
  const { terms, vocabulary, data, inputs, contradiction } = context;
  const rows: TermRow[] = [];
  const rowOf = new Map<number, number>();
  const row = (term: number): number => {
    if (!rowOf.has(term)) {
      const written: TermRow =
        term < 0
          ? indexOfVariable(term)
          : [headOf(vocabulary.symbolAt(terms.head(term))), ...terms.args(term).map(row)];
      rowOf.set(term, rows.push(written) - 1);
    }
    return rowOf.get(term)!;
  };
  const nameOf = (predicate: number): string => vocabulary.symbolAt(predicate).name;
  const write = (
    { hypotheses, constraints, conclusion }: Omit<Draft, "origin" | "variableCount">,
    selected = 0,
  ): SaturatedClause => ({
    hypotheses: [...hypotheses, ...constraints].map(row),
    conclusion: row(conclusion),
    ...(selected !== 0 && { selected: hypotheses.indexOf(selected) }),
  });
  const anyInstance = ({ conclusion }: Draft): number =>
    terms.make(
      terms.head(conclusion),
      terms.args(conclusion).map((_, index) => variableAt(index)),
    );

  // An input that no goal asked for is covered by its conclusion, as a fact that resolves with nothing.
  const facts = saturation
    ? [...saturation.postponed.unasked].map(({ conclusion }) => conclusion)
    : inputs.map(anyInstance);
  const kept = [...(saturation?.base.clauses ?? []), ...new Set(goals.flatMap((goal) => goal.clauses))];
  return {
    kind: "saturation",
    terms: rows,
    clauses: [
      ...kept.map((clause) => write(clause, clause.selected)),
      ...[...new Set(facts)].map((conclusion) => write({ hypotheses: NONE, constraints: NONE, conclusion })),
    ],
    data: data.symbols.map(({ composition }) => write(composition)),
    underivable: [...(saturation?.postponed.claims ?? [])].map(({ atom }) => row(atom)),
    contradiction: nameOf(terms.head(contradiction)),
    goals: goals.map((goal) => nameOf(goal.predicate)),
  };
}

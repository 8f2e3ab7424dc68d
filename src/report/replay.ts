import { recogniseGroups } from "../algebra/theories/recognition.js";
import type { Derivation, Firing, Step } from "../evidence/derivation.js";
import { readTermTable } from "../evidence/term-table.js";
import { type InputClause, negation, type Problem } from "../logic/problem.js";
import { clauseAt } from "../logic/rows/rows.js";
import { substitute, substituteAll } from "../logic/substitution.js";
import type { Term } from "../logic/term.js";

/** A step of a derivation with its atoms worked out. */
export type Event =
  | {
      readonly kind: "firing";
      readonly clause: InputClause;
      readonly isQuery: boolean;
      readonly values: readonly Term[];
      readonly hypotheses: readonly Term[];
      readonly conclusions: readonly Term[];
      /** For each conclusion, the case that refutes it, or null if it stands. */
      readonly split: readonly (number | null)[];
    }
  | { readonly kind: "rewrite"; readonly equation: number; readonly from: Term; readonly to: Term }
  | { readonly kind: "lemma"; readonly case: number };

/** The events of each case of a checked derivation. */
export function replay(problem: Problem, query: number, derivation: Derivation): { assume: Term[]; events: Event[] }[] {
  const normal = normaliserOf(problem, derivation);
  const terms = readTermTable(derivation.terms, problem.signature).map(normal);
  const eventOf = (step: Step): Event => {
    if ("case" in step) return { kind: "lemma", case: step.case };
    if ("equation" in step) {
      const values = step.values.map((row) => terms[row]);
      const { left, right } = problem.equations[step.equation];
      const sides = substituteAll(step.reversed ? [right, left] : [left, right], values);
      const [from, to] = sides.map((side) => normal(substitute(terms[step.context], [side])));
      return { kind: "rewrite", equation: step.equation, from, to };
    }
    return firingOf(problem, query, step, (row) => terms[row], normal);
  };
  return derivation.cases.map(({ assume, steps }) => ({
    assume: assume.map((row) => terms[row]),
    events: steps.map(eventOf),
  }));
}

export function normaliserOf(problem: Problem, { modulo }: Derivation): (term: Term) => Term {
  const algebra = modulo && recogniseGroups(problem)?.algebra;
  return (term) => (algebra ? algebra.normalise(term) : term);
}

export function firingOf(
  problem: Problem,
  query: number,
  step: Firing,
  termAt: (row: number) => Term,
  normal: (term: Term) => Term,
): Extract<Event, { kind: "firing" }> {
  const isQuery = step.clause === "query";
  const clause = isQuery ? negation(problem.queries[query])! : clauseAt(problem, step.clause);
  const values = step.values.map(termAt).map(normal);
  const [hypotheses, conclusions] = [clause.hypotheses, clause.conclusions].map((atoms) =>
    substituteAll(atoms, values).map(normal),
  );
  return {
    kind: "firing",
    clause,
    isQuery,
    values,
    hypotheses,
    conclusions,
    split: step.split ?? conclusions.map(() => null),
  };
}

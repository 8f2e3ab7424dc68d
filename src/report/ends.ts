import { QUERY, stepAt, type Trace } from "../evidence/trace.js";
import { tableOf } from "../logic/flat/clause-table.js";
import type { Problem } from "../logic/problem.js";
import type { ProofStep } from "./outline.js";

/** The first and last `count` steps of a long trace, a beat for each, without a look at the terms between them. */
export function endsOf(problem: Problem, query: number, trace: Trace, count: number): ProofStep[] {
  const { cells, ends } = trace;
  const concludedBy = new Int32Array(problem.signature.store.count);
  for (let step = 0; step < ends.length - 1; step++) concludedBy[cells[ends[step] - 1]] = step + 1;
  return Array.from({ length: 2 * count }, (_, i): ProofStep => {
    const step = i < count ? i : ends.length - 2 * count + i;
    const { position, clause, atoms, values } = stepAt(tableOf(problem), problem.queries[query], trace, step);
    const hypotheses = atoms.slice(0, clause.hypotheses.length);
    const conclusions = atoms.slice(hypotheses.length);
    const split = conclusions.map(() => null);
    return {
      number: step + 1,
      depth: 0,
      kind: "firing",
      firing: { kind: "firing", clause, isQuery: position === QUERY, values, hypotheses, conclusions, split },
      uses: [...new Set(hypotheses.map(({ id }) => concludedBy[id]))].sort((left, right) => left - right),
      gives: conclusions,
    };
  });
}

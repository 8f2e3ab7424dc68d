import type { Rewriting } from "../../algebra/equations/rule.js";
import type { Derivation } from "../../evidence/derivation.js";
import { readTermTable } from "../../evidence/term-table.js";
import type { Problem } from "../../logic/problem.js";
import type { Term } from "../../logic/term.js";
import { type Instance, Refuter } from "../ground/refuter.js";

/**
 * Rebuilds a derivation for a reduced problem from the original's clauses. `originOf` says what an instance of the
 * reduced clause at a position stands for. Steps with the query or an equation carry over, unless `keepsQuery` is off.
 */
export function liftInstances(
  problem: Problem,
  query: number,
  derivation: Derivation,
  originOf: (position: number, values: readonly Term[]) => readonly (Instance | Rewriting)[],
  keepsQuery = true,
): Generator<undefined, Derivation | undefined> {
  const terms = readTermTable(derivation.terms, problem.signature);
  const refuter = new Refuter(problem, query);
  for (const step of derivation.cases.flatMap(({ steps }) => steps)) {
    if ("case" in step) continue;
    const values = step.values.map((row) => terms[row]);
    if ("equation" in step)
      refuter.addRewriting({ ...step, values, context: terms[step.context], reversed: step.reversed ?? false });
    else if (step.clause !== "query") {
      for (const reason of originOf(step.clause, values)) {
        if ("equation" in reason) refuter.addRewriting(reason);
        else refuter.add(reason);
      }
    } else if (keepsQuery) refuter.add({ clause: "query", values });
  }
  return refuter.refute();
}

import { TermTableWriter } from "../../../evidence/term-table.js";
import { countClauses, subtermClosure } from "../../../logic/rows/rows.js";
import type { Finding, Task } from "../../core/strategy.js";

/** Beyond this many clauses with variables, trying each on every subterm is no longer a shortcut. */
const MAX_RULES = 60;

/**
 * Looks for attacks by Horn clauses that use only the problem's ground subterms. An intruder who just takes messages
 * apart and builds the ones asked for needs no others, and finding them takes matching alone and linear time.
 */
export function* localAttacks({ problem, open }: Omit<Task, "options">): Generator<Finding | undefined, undefined> {
  if (countClauses(problem, ({ variables }) => variables.length > 0) > MAX_RULES) return;
  const refute = yield* subtermClosure(problem);
  for (const query of [...open]) {
    const table = new TermTableWriter();
    const steps = open.has(query)
      ? refute(problem.queries[query], (id) => table.addById(problem.signature, id))
      : undefined;
    yield (
      steps && {
        query,
        verdict: "attack",
        evidence: { kind: "derivation", terms: table.rows, cases: [{ assume: [], steps }] },
      }
    );
  }
}

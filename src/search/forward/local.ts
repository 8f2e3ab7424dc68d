import { atomsOf, type Clause, type Problem } from "../../logic/problem.js";
import { type Sym, type Term, variablesOf } from "../../logic/term.js";
import { match } from "../../logic/unification.js";
import { Refuter } from "../ground/refuter.js";
import type { Finding, Task } from "../strategy.js";

/** Beyond this many clauses with variables, trying each on every subterm is no longer a shortcut. */
const MOST_RULES = 60;
const INSTANCES_PER_STEP = 2000;
const NO_VALUES: readonly Term[] = [];

/**
 * Looks for attacks that use only subterms of the problem's ground atoms. An intruder who just takes messages apart and
 * builds the ones asked for needs no others, and finding them takes matching alone and linear time.
 */
export function* localAttacks({ problem, open }: Omit<Task, "options">): Generator<Finding | undefined, undefined> {
  const rules = [...problem.clauses.keys()].filter((position) => problem.clauses[position].variables.length > 0);
  if (rules.length > MOST_RULES) return;
  const byHead = groundSubterms(problem);
  for (const query of [...open]) {
    if (!open.has(query) || problem.queries[query].variables.length > 0) continue;
    const refuter = new Refuter(problem, query);
    if (problem.queries[query].atoms) refuter.add({ clause: "query", values: NO_VALUES });
    const { clauses } = problem;
    for (let position = 0; position < clauses.length; position++) {
      if (clauses[position].variables.length === 0) refuter.add({ clause: position, values: NO_VALUES });
    }
    for (const position of rules) {
      const { length } = clauses[position].variables;
      const key = keyOf(clauses[position], length);
      const terms = (key && byHead.get(key.symbol)) ?? [];
      for (let i = 0; i < terms.length; i++) {
        const values = new Array<Term>(length);
        if (match(key!, terms[i], values)) refuter.add({ clause: position, values });
        if (i % INSTANCES_PER_STEP === 0) yield;
      }
    }
    const evidence = yield* refuter.refute();
    if (evidence) yield { query, verdict: "attack", evidence };
  }
}

/** The largest argument that has all the clause's variables. */
function keyOf(clause: Clause, variableCount: number): Term | undefined {
  const complete = atomsOf(clause).flatMap(({ args }) =>
    args.filter((arg) => !arg.hasSum && variablesOf([arg]).length === variableCount),
  );
  return complete.sort((left, right) => right.size - left.size)[0];
}

function groundSubterms({ signature, clauses, queries }: Problem): Map<Sym, Term[]> {
  const byHead = new Map<Sym, Term[]>();
  const seen = new Uint8Array(signature.termCount);
  const visit = (term: Term): void => {
    if (term.args.length === 0 || seen[term.id]) return;
    seen[term.id] = 1;
    term.args.forEach(visit);
    if (!term.ground || term.symbol.kind !== "function") return;
    if (!byHead.get(term.symbol)?.push(term)) byHead.set(term.symbol, [term]);
  };
  for (let i = 0; i < clauses.length; i++) {
    clauses[i].hypotheses.forEach(visit);
    clauses[i].conclusions.forEach(visit);
  }
  for (const { atoms } of queries) atoms?.forEach(visit);
  return byHead;
}

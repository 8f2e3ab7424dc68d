import { listAt } from "../../base/lists.js";
import type { Span } from "../../base/source.js";
import type { Uncovered } from "../../evidence/result.js";
import type { InputClause, Problem } from "../../logic/problem.js";
import { apply } from "../../logic/term.js";
import type { Budget } from "../core/budget.js";
import { decide } from "./decide.js";

/** The user's labelled statements that were not seen to fire. One copy firing is enough for a statement in a loop. */
export async function coverage(problem: Problem, budget: Budget): Promise<Uncovered[]> {
  const groups = new Map<Span, InputClause[]>();
  for (const clause of problem.clauses) {
    if (!clause.label || clause.hypotheses.length === 0 || clause.span.source.isBuiltIn) continue;
    listAt(groups, clause.span).push(clause);
  }
  // Taking every conclusion of a disjunction at once covers whichever case is true, but may fire clauses that no case
  // does.
  const clauses = problem.clauses.flatMap((clause) =>
    clause.conclusions.map((atom) => ({ ...clause, conclusions: [atom] })),
  );
  const queries = [...groups].map(([span, copies]) => {
    const fires = apply(problem.signature.fresh("predicate", "fires", 0), []);
    for (const copy of copies) clauses.push({ ...copy, conclusions: [fires] });
    return { text: copies[0].label!, atoms: [fires], variables: [], span };
  });
  const probe = { ...problem, clauses, queries };
  const results = await decide(probe, { strategy: "auto", certify: false }, budget);
  const isExact = problem.clauses.every(({ conclusions }) => conclusions.length < 2);
  return results.flatMap(({ verdict, query }, i): Uncovered[] =>
    verdict === "attack" && isExact
      ? []
      : [{ label: query, span: queries[i].span, fires: verdict === "secure" ? "never" : "undecided" }],
  );
}

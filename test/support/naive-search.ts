// A reference that shares nothing with the search: it instantiates every clause over a small set of terms.
import { atomsOf, clausesAndQueries, negation } from "../../src/logic/problem.js";
import { substituteAll } from "../../src/logic/substitution.js";
import { subterms } from "../../src/logic/subterms.js";
import { sum } from "../../src/logic/term.js";

/** Whether ground instances over about `size` terms refute the query. True is conclusive; false is not. */
export function naiveAttack(problem, query, size = 40) {
  const clauses = [...problem.clauses, negation(problem.queries[query]) ?? []].flat();
  const universe = new Set(termsOf(clausesAndQueries(problem).flatMap(atomsOf)));
  const instances = [];
  for (let round = 0; round < 3; round++) {
    const values = [...universe];
    instances.length = 0;
    for (const clause of clauses) {
      const pool = values.slice(0, Math.floor(Math.pow(size * size, 1 / Math.max(2, clause.variables.length))));
      for (const choice of tuples(clause.variables.length === 1 ? values : pool, clause.variables.length)) {
        instances.push([substituteAll(clause.hypotheses, choice), substituteAll(clause.conclusions, choice)]);
      }
    }
    const facts = openBranch(instances, new Set(), { left: 200 });
    if (!facts) return true;
    const known = termsOf([...facts]).sort((left, right) => left.size - right.size);
    const sums = problem.clauses.some((clause) => atomsOf(clause).some((atom) => atom.hasSum))
      ? values.slice(0, 8).flatMap((left) => values.slice(0, 12).map((right) => sum(problem.signature, [left, right])))
      : [];
    const limit = universe.size + 2 * size;
    for (const term of [...sums, ...known]) if (universe.size < limit) universe.add(term);
  }
  return false;
}

function termsOf(atoms) {
  return [...subterms(atoms)].filter((term) => term.ground && term.symbol.kind !== "predicate");
}

function tuples(values, length) {
  return length === 0 ? [[]] : tuples(values, length - 1).flatMap((rest) => values.map((value) => [...rest, value]));
}

/** Facts that satisfy the instances, or nothing if there are none. Out of budget, it pretends that there are. */
function openBranch(instances, facts, budget) {
  for (let size = -1; size < facts.size;) {
    size = facts.size;
    for (const [body, heads] of instances) {
      if (heads.length > 1 || !body.every((atom) => facts.has(atom))) continue;
      if (heads.length === 0) return undefined;
      facts.add(heads[0]);
    }
  }
  const violated = instances.find(
    ([body, heads]) => body.every((atom) => facts.has(atom)) && !heads.some((atom) => facts.has(atom)),
  );
  if (!violated || budget.left-- < 0) return facts;
  for (const head of violated[1]) {
    const branch = openBranch(instances, new Set([...facts, head]), budget);
    if (branch) return branch;
  }
  return undefined;
}

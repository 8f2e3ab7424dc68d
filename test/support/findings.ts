import { plansFor } from "../../src/search/portfolio/plans.js";

/** What a plan finds on each query in a fixed number of steps. */
export function findingsOf(plan, problem, most, certify = false) {
  const open = new Set(problem.queries.keys());
  const found = problem.queries.map(() => undefined);
  const { steps } = plan.start({ problem, open, certify });
  for (let step = 0; step < most && open.size > 0; step++) {
    const { done, value } = steps.next();
    if (done) break;
    if (!value) continue;
    found[value.query] = value;
    open.delete(value.query);
  }
  return found;
}

/** The same for a strategy's first plan, with evidence. */
export function certifiedFindings(strategy, problem, most) {
  return findingsOf(plansFor(problem, strategy, false)[0], problem, most, true);
}

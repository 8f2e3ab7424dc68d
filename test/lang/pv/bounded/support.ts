import { searchRuns } from "../../../../src/lang/pv/bounded/search.js";

/** The search's result, and how many rules it took. */
export function searched(model, query, copies) {
  const steps = searchRuns(model, query, () => copies);
  for (let rules = 0; ; rules++) {
    const { done, value } = steps.next();
    if (done) return { ...value, rules };
  }
}

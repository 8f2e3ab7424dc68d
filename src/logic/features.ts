import { outlineOf } from "./flat/clause-table.js";
import { clausesAndQueries, type Problem } from "./problem.js";
import type { Term } from "./term.js";

/** What a problem may use beyond Horn clauses over free symbols. A search that ignored one could miss an attack. */
export type Feature = "disjunctions" | "xor" | "equations" | "disequalities";

const known = new WeakMap<Problem, ReadonlySet<Feature>>();

export function featuresOf(problem: Problem): ReadonlySet<Feature> {
  if (!known.has(problem)) known.set(problem, findFeatures(outlineOf(problem)));
  return known.get(problem)!;
}

function findFeatures(problem: Problem): Set<Feature> {
  const { differs } = problem.signature;
  const features = new Set<Feature>();
  const inspect = (term: Term): void => {
    if (term.hasSum) features.add("xor");
    if (term.symbol === differs) features.add("disequalities");
  };
  for (const { hypotheses, conclusions } of clausesAndQueries(problem)) {
    if (conclusions.length > 1) features.add("disjunctions");
    hypotheses.forEach(inspect);
    conclusions.forEach(inspect);
  }
  for (const { left, right } of problem.equations) {
    features.add("equations");
    inspect(left);
    inspect(right);
  }
  return features;
}

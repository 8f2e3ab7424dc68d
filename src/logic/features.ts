import { clausesAndQueries, constraintPredicates, type Problem } from "./problem.js";
import { outlineOf } from "./rows/rows.js";
import type { Term } from "./term.js";

/** What a problem may use beyond Horn clauses over free symbols. A search that ignored one could miss an attack. */
export type Feature =
  | "disjunctions"
  | "xor"
  | "equations"
  | "disequalities"
  | "universal variables"
  | "disequalities under equations"
  | "natural numbers"
  | "blocking predicates";

/** The features that only restrict when a clause applies. Without those hypotheses it derives more. */
export const CONSTRAINTS: readonly Feature[] = [
  "disequalities",
  "universal variables",
  "disequalities under equations",
  "natural numbers",
  "blocking predicates",
];

const known = new WeakMap<Problem, ReadonlySet<Feature>>();

export function featuresOf(problem: Problem): ReadonlySet<Feature> {
  if (!known.has(problem)) known.set(problem, findFeatures(problem));
  return known.get(problem)!;
}

function findFeatures(problem: Problem): Set<Feature> {
  const { differs } = problem.signature;
  const { universals = [], blocking = [], compiled } = problem;
  const arithmetic = constraintPredicates(problem).filter((symbol) => symbol !== differs);
  const features = new Set<Feature>();
  const inspect = (term: Term): void => {
    if (term.hasSum) features.add("xor");
    if (term.symbol === differs) features.add("disequalities");
    if (arithmetic.includes(term.symbol)) features.add("natural numbers");
  };
  for (const { hypotheses, conclusions } of clausesAndQueries(outlineOf(problem))) {
    if (conclusions.length > 1) features.add("disjunctions");
    hypotheses.forEach(inspect);
    conclusions.forEach(inspect);
  }
  for (const { left, right } of problem.equations) {
    features.add("equations");
    inspect(left);
    inspect(right);
  }
  if (features.has("disequalities") && universals.length > 0) features.add("universal variables");
  if (features.has("disequalities") && compiled?.variants.length) features.add("disequalities under equations");
  if (blocking.length > 0) features.add("blocking predicates");
  return features;
}

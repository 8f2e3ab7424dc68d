import { recogniseGroups } from "../../algebra/theories/recognition.js";
import { CONSTRAINTS, featuresOf } from "../../logic/features.js";
import { atomsOf, type Problem } from "../../logic/problem.js";
import { countClauses, outlineOf } from "../../logic/rows/rows.js";
import { localAttacks } from "../calculi/forward/local.js";
import type { Search, Strategy, Task } from "../core/strategy.js";
import { forward } from "../strategies/forward.js";
import { groups } from "../strategies/groups.js";
import { model } from "../strategies/model.js";
import { ordered } from "../strategies/ordered.js";
import { selection } from "../strategies/selection.js";
import { chooseStrategy, SEARCHES } from "../strategies/strategies.js";
import { cutDepth, dropNonceArguments, flatten } from "../transformations/approximations.js";
import { assumeConstraints, defineDisequalities } from "../transformations/disequalities.js";
import { hasEqualityCases, useKnownDistinctness } from "../transformations/distinctness.js";
import { compileBesideGroups, compileEquations, unfoldEquations } from "../transformations/equations.js";
import { mergeAlikeConstants } from "../transformations/merge.js";
import { guarded, type Starter, through, type Transformation, unsupported } from "../transformations/transformation.js";

/** One way to attack a problem: a strategy, after some transformations. */
export interface Plan {
  readonly strategy: string;
  /** Its part of the time that the favourite leaves, relative to the other plans'. */
  readonly share: number;
  /**
   * Openers each get a short turn alone, in order, and stay in the first thread. The others begin after that, in
   * further threads if there are any, and the late ones after a while.
   */
  readonly stage: "opener" | "main" | "late";
  /** Whether its proofs of secrecy come with evidence. */
  readonly certifies: boolean;
  /** Whether it searches the problem itself and not an approximation, so that its troubles are worth explaining. */
  readonly isExact: boolean;
  /** Whether it is sure to decide every query, given time and memory. */
  readonly isGuaranteed: boolean;
  start(task: Omit<Task, "options">): Search;
}

/** With at least this many clauses, nearly all of them facts, the forward search's first phase goes first. */
const MANY_FACTS = 1000;
/** How far equations are unfolded where they cannot be compiled away. */
const UNFOLDINGS = [2, 10];
/** Most problems that have a finite model have one this small, which takes milliseconds to find. */
const SMALL_MODEL = { elements: 4 };

/** On larger atoms than this, even a small model takes long to encode. */
const MAX_SMALL_ATOM = 60;

const LOCAL_SEARCH: Plan = {
  strategy: forward.name,
  share: 2,
  stage: "opener",
  certifies: false,
  isExact: false,
  isGuaranteed: false,
  start: (task) => ({ steps: localAttacks(task), statistics: { made: 0, kept: 0 } }),
};

/** The plans for a strategy, the most promising first. `terminates` is the classifier's guarantee. */
export function plansFor(problem: Problem, choice: string, terminates: boolean): Plan[] {
  const { name, options } = chooseStrategy(choice);
  const chosen = SEARCHES.find((search) => search.name === name);
  if (recogniseGroups(problem) && (!chosen || chosen.supports.includes("equations")))
    return plansForGroups(problem, chosen, options);
  if (chosen) return exactPlans(problem, chosen, 1, "opener", terminates, options);

  const exact = (strategy: Strategy, share: number, stage: Plan["stage"]): Plan[] =>
    exactPlans(problem, strategy, share, stage, terminates);
  const approximate = (strategy: Strategy, share: number, stage: Plan["stage"], last: Transformation): Plan =>
    planOf(strategy, share, stage, [...routeTo(last, problem), last]);
  const features = featuresOf(problem);
  const suitsSelection = !features.has("xor") && !features.has("disjunctions");
  const [first, second] = suitsSelection ? [selection, ordered] : [ordered, selection];
  const facts = countClauses(problem, ({ variables }) => variables.length === 0);
  const isMostlyFacts = features.size === 0 && facts >= MANY_FACTS && facts >= 0.98 * countClauses(problem);
  return [
    ...(isMostlyFacts ? [LOCAL_SEARCH] : []),
    approximate(first, 3, "opener", mergeAlikeConstants),
    ...exact(first, 3, "opener"),
    // The guaranteed plan stays in the first thread, where it outlives the others when memory is tight.
    ...exact(second, 2, terminates ? "opener" : "main"),
    ...(features.size === 0 && hasSmallAtoms(problem) ? [planOf(model, 3, "opener", [], SMALL_MODEL)] : []),
    ...exact(model, 3, "main"),
    ...exact(forward, 2, "main"),
    approximate(first, 0.5, "late", dropNonceArguments),
    approximate(ordered, 0.5, "late", flatten),
    approximate(first, 0.5, "late", cutDepth(3)),
  ];
}

/** The laws of a group have no finite set of variants, so only the strategies that take equations as they are apply. */
function plansForGroups(problem: Problem, chosen: Strategy | undefined, options: Task["options"]): Plan[] {
  const hasOthers = recogniseGroups(problem)!.others.length > 0;
  const exact = (strategy: Strategy, stage: Plan["stage"], settings = options): Plan[] =>
    [
      ...(hasOthers ? [[...routeTo(compileBesideGroups, problem), compileBesideGroups]] : []),
      routeTo(strategy, problem),
    ].map((route) => ({ ...planOf(strategy, 3, stage, route, settings), isExact: settings === options }));
  if (chosen) return exact(chosen, "opener");
  // Neither of the two splits cases for an attack, which the forward search does on the unfolded laws.
  const splitting = (featuresOf(problem).has("disjunctions") ? UNFOLDINGS : []).map((breadth) =>
    planOf(forward, 2, "main", [...routeTo(compileEquations, problem), unfoldEquations(breadth)]),
  );
  return [
    ...exact(groups, "opener"),
    ...exact(model, "opener", { groups: "cyclic" }),
    ...exact(model, "main"),
    ...splitting,
  ];
}

function hasSmallAtoms(problem: Problem): boolean {
  return countClauses(problem, (clause) => atomsOf(clause).some(({ size }) => size > MAX_SMALL_ATOM)) === 0;
}

/** The strategy on the problem itself, and on what stands in for it where that might not do. */
function exactPlans(
  problem: Problem,
  strategy: Strategy,
  share: number,
  stage: Plan["stage"],
  terminates: boolean,
  options?: Task["options"],
): Plan[] {
  const route = routeTo(strategy, problem);
  const isGuaranteed = terminates && strategy.decidesClasses;
  const plans = [{ ...planOf(strategy, share, stage, route, options), isExact: true, isGuaranteed }];
  const add = (transformations: readonly Transformation[], isExact: boolean): void => {
    plans.push({ ...planOf(strategy, share, "main", transformations, options), isExact });
  };
  const hasEquations = featuresOf(problem).has("equations");
  const compilers = hasEquations ? [compileEquations] : [];
  const beforeCompiling = routeTo(compileEquations, problem);
  if (strategy.supports.includes("equations")) {
    // A finite model can honour equations as they are, but with destructors there is none until they are compiled away.
    if (hasEquations) add([...beforeCompiling, compileEquations], true);
    return plans;
  }
  if (route.includes(assumeConstraints) && !unsupported(problem, defineDisequalities)) add([defineDisequalities], true);
  if (hasEqualityCases(outlineOf(problem))) add([useKnownDistinctness, ...compilers], false);
  for (const breadth of hasEquations ? UNFOLDINGS : []) add([...beforeCompiling, unfoldEquations(breadth)], false);
  return plans;
}

/** The transformations that remove the features which the target lacks, as far as any do. */
function routeTo(target: Pick<Strategy, "supports">, problem: Problem): Transformation[] {
  const features = featuresOf(problem);
  const compiles = features.has("equations") && !target.supports.includes("equations");
  const takers = compiles ? [compileEquations, target] : [target];
  const assumes = CONSTRAINTS.some(
    (feature) => features.has(feature) && takers.some(({ supports }) => !supports.includes(feature)),
  );
  return [...(assumes ? [assumeConstraints] : []), ...(compiles ? [compileEquations] : [])];
}

function planOf(
  strategy: Strategy,
  share: number,
  stage: Plan["stage"],
  transformations: readonly Transformation[],
  settings: Task["options"] = {},
): Plan {
  const options = { ...chooseStrategy(strategy.name).options, ...settings };
  const start = transformations.reduceRight<Starter>((inner, outer) => through(outer, inner), guarded(strategy));
  return {
    strategy: strategy.name,
    share,
    stage,
    certifies: [strategy, ...transformations].every(({ certifies }) => certifies),
    isExact: false,
    isGuaranteed: false,
    start: (task) => start({ ...task, options }),
  };
}

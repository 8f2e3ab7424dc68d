import { featuresOf } from "../../logic/features.js";
import type { Problem } from "../../logic/problem.js";
import { countClauses, outlineOf } from "../../logic/rows/rows.js";
import { localAttacks } from "../calculi/forward/local.js";
import type { Search, Task } from "../core/strategy.js";
import { chooseStrategy, SEARCHES } from "../strategies/strategies.js";
import { cutDepth, dropNonceArguments, flatten } from "../transformations/approximations.js";
import { assumeDisequalities, defineDisequalities } from "../transformations/disequalities.js";
import { hasEqualityCases, useKnownDistinctness } from "../transformations/distinctness.js";
import { compileEquations, unfoldEquations } from "../transformations/equations.js";
import { mergeAlikeConstants } from "../transformations/merge.js";
import { guarded, type Starter, through, type Transformer } from "../transformations/transformation.js";

/** One way to attack a problem. */
export interface Plan {
  readonly strategy: string;
  /** Its part of the time, relative to the other plans'. */
  readonly share: number;
  /** Openers each get a short turn alone, in order. Then all run side by side, and the late ones join after a while. */
  readonly stage: "opener" | "main" | "late";
  /** Whether its proofs of secrecy come with evidence. */
  readonly certifies: boolean;
  /** Whether it searches the problem itself and not an approximation, so that its troubles are worth explaining. */
  readonly isExact: boolean;
  start(task: Omit<Task, "options">): Search;
}

/**
 * A problem with at least this many clauses, nearly all of them facts, starts with the forward search's first phase.
 */
const MANY_FACTS = 1000;
/** How far equations are unfolded where they cannot be compiled away. */
const UNFOLDINGS = [2, 10];

const LOCAL_SEARCH: Plan = {
  strategy: "forward",
  share: 2,
  stage: "opener",
  certifies: false,
  isExact: false,
  start: (task) => ({ steps: localAttacks(task), statistics: { made: 0, kept: 0 } }),
};

/** The plans for a strategy, the most promising first. `terminates` is the classifier's guarantee. */
export function plansFor(problem: Problem, strategy: string, terminates: boolean): Plan[] {
  const features = featuresOf(problem);
  const compilers: Transformer[] = features.has("equations") ? [compileEquations] : [];
  const assumptions: Transformer[] = features.has("disequalities") ? [assumeDisequalities] : [];
  const route = [...assumptions, ...compilers];

  const plan = (
    text: string,
    share: number,
    stage: Plan["stage"],
    transformers: readonly Transformer[],
    isExact: boolean,
  ): Plan => {
    const { name, options } = chooseStrategy(text);
    const direct = guarded(SEARCHES.find((search) => search.name === name)!);
    const start = transformers.reduceRight<Starter>((inner, transformer) => through(transformer, inner), direct);
    const certifies = transformers.length === 0 && name === "model";
    return { strategy: name, share, stage, certifies, isExact, start: (task) => start({ ...task, options }) };
  };
  const exact = (text: string, share: number, stage: Plan["stage"]): Plan[] => {
    const plans = [plan(text, share, stage, route, true)];
    const add = (transformers: readonly Transformer[], isExact: boolean): unknown =>
      plans.push(plan(text, share, "main", transformers, isExact));
    // A finite model can honour equations as they are, though with destructors there is none until they are compiled
    // away.
    if (text.startsWith("model"))
      return route.length > 0 ? [plan(text, share, stage, [], true), ...(compilers.length > 0 ? plans : [])] : plans;
    if (assumptions.length > 0) add([defineDisequalities, ...compilers], true);
    if (hasEqualityCases(outlineOf(problem))) add([useKnownDistinctness, ...compilers], false);
    for (const breadth of compilers.length > 0 ? UNFOLDINGS : [])
      add([...assumptions, unfoldEquations(breadth)], false);
    return plans;
  };
  const approximate = (text: string, share: number, stage: Plan["stage"], transformer: Transformer): Plan =>
    plan(text, share, stage, [...route, transformer], false);

  if (strategy !== "auto") return exact(strategy, 1, "main");
  const isOrderedFirst = terminates || features.has("xor") || features.has("disjunctions");
  const [first, second] = isOrderedFirst ? ["ordered", "selection"] : ["selection", "ordered"];

  const facts = countClauses(problem, ({ variables }) => variables.length === 0);
  const isMostlyFacts = features.size === 0 && facts >= MANY_FACTS && facts >= 0.98 * countClauses(problem);
  return [
    ...(isMostlyFacts ? [LOCAL_SEARCH] : []),
    approximate(first, 3, "opener", mergeAlikeConstants),
    ...exact(first, 3, "opener"),
    ...(features.size === 0 ? [{ ...exact("model:elements=4", 3, "opener")[0], isExact: false }] : []),
    ...exact("model", 3, "main"),
    ...exact(second, 2, "main"),
    ...exact("forward", 2, "main"),
    approximate(first, 0.5, "late", dropNonceArguments),
    approximate("ordered", 0.5, "late", flatten),
    approximate(first, 0.5, "late", cutDepth(3)),
  ];
}

import { featuresOf } from "../../logic/features.js";
import type { Problem } from "../../logic/problem.js";
import { compileEquations, unfoldEquations } from "../equations/compile.js";
import { cutDepth, dropNonceArguments, flatten } from "../reductions/approximations.js";
import { assumeDisequalities, defineDisequalities } from "../reductions/disequalities.js";
import { mergeAlikeConstants } from "../reductions/merge.js";
import { guarded, type Reducer, type Starter, through } from "../reductions/reduction.js";
import { chooseStrategy, SEARCHES } from "../strategies.js";
import type { Search, Task } from "../strategy.js";

/** One way to attack a problem. */
export interface Plan {
  readonly strategy: string;
  /** Its part of the time, relative to the other plans'. */
  readonly share: number;
  /** Milliseconds that it leaves to the plans before it, as long as any of those is running. */
  readonly delay: number;
  /** Whether its proofs of secrecy can come with evidence. */
  readonly certifies: boolean;
  /** Whether it searches the problem itself, so that its troubles are worth explaining. */
  readonly isExact: boolean;
  start(task: Omit<Task, "options">): Search;
}

/** The plans for a strategy, the most promising first. `terminates` is the classifier's guarantee. */
export function plansFor(problem: Problem, strategy: string, terminates: boolean): Plan[] {
  const features = featuresOf(problem);
  const compilers: Reducer[] = features.has("equations") ? [compileEquations] : [];
  const exactly: Reducer[][] = features.has("disequalities")
    ? [assumeDisequalities, defineDisequalities].map((reducer) => [reducer, ...compilers])
    : [compilers];

  const plan = (text: string, share: number, delay: number, reducers: readonly Reducer[], isExact = true): Plan => {
    const { name, options } = chooseStrategy(text);
    const direct = guarded(SEARCHES.find((search) => search.name === name)!);
    const start = reducers.reduceRight<Starter>((inner, reducer) => through(reducer, inner), direct);
    const certifies = reducers.length === 0 && (name === "model" || name === "selection");
    return { strategy: name, share, delay, certifies, isExact, start: (task) => start({ ...task, options }) };
  };
  /** A finite model honours equations as they are, but destructors have none until they are compiled away. */
  const exact = (text: string, share: number, delay: number): Plan[] => {
    const isModel = text.startsWith("model");
    const routes = isModel ? [[], ...exactly.slice(0, 1).filter((reducers) => reducers.length > 0)] : exactly;
    const plans = routes.map((reducers) => plan(text, share, delay, reducers));
    if (!features.has("equations") || isModel) return plans;
    return [...plans, plan(text, share, delay, [...exactly[0].slice(0, -1), unfoldEquations], false)];
  };
  const approximate = (text: string, reducer: Reducer, delay: number): Plan => plan(text, 0.5, delay, [...exactly[0], reducer], false);

  if (strategy !== "auto") return exact(strategy, 1, 0);
  // The favourite runs alone for a while that grows with the problem, so that easy problems pay nothing for the rest.
  const lead = 60 + problem.clauses.length / 40;
  const [first, second] = terminates || features.has("xor") || features.has("disjunctions") ? ["ordered", "selection"] : ["selection", "ordered"];
  return [
    approximate(first, mergeAlikeConstants, 0),
    ...exact(first, 3, lead / 2),
    ...exact("model", 2, 1.5 * lead),
    ...exact(second, 2, 1.5 * lead),
    ...exact("forward", 2, 1.5 * lead),
    approximate(first, dropNonceArguments, 10 * lead),
    approximate("ordered", flatten, 10 * lead),
    approximate(first, cutDepth(3), 10 * lead),
  ];
}

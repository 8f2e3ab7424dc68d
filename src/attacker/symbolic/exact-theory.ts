/* Comparisons are decided in the natural numbers, so the equations must not rewrite one, however indirectly. */
import { exactTheory, type Failure, type Theory } from "../../algebra/equations/theory.js";
import type { ProcessModel } from "../../model/process.js";

/** The table by which symbolic evaluation misses no run of the model, or why there is none. */
export function exactTheoryOf({ equations, builtIn }: ProcessModel): Theory | Failure {
  const theory = exactTheory(equations);
  if ("why" in theory) return theory;
  const rules = [builtIn.zero.symbol, builtIn.successor].flatMap((symbol) => theory.variants.get(symbol) ?? []);
  const [step] = rules.flatMap(({ proof }) => proof);
  return step ? { equation: equations[step.equation], why: "makes a natural number equal to another message" } : theory;
}

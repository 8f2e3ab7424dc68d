import type { CompiledTheory, Equation } from "../../logic/problem.js";
import { exactTheory } from "./theory.js";

/** The equations' variants as plain rules, if they have finitely many. */
export function variantTable(equations: readonly Equation[]): CompiledTheory | undefined {
  const theory = exactTheory(equations);
  if ("why" in theory) return undefined;
  return { variants: [...theory.variants.values()].flat(), reducible: theory.reductions.map(({ left }) => left) };
}

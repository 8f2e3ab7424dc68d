import type { Derivation } from "../evidence/derivation.js";
import { nameOfStatement, type Problem } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { replay } from "./replay.js";

const MAX_CHARACTERS = 2000;

/** A derivation of the first query as one expression, such as `decrypt(m1, first(m2))`. Case splits have none. */
export function recipeOf(problem: Problem, derivation: Derivation): string | undefined {
  if (derivation.cases.length > 1) return undefined;
  const recipes = new Map<Term, string>();
  for (const event of replay(problem, 0, derivation)[0].events) {
    if (event.kind === "rewrite") recipes.set(event.to, recipes.get(event.from)!);
    if (event.kind !== "firing") continue;
    const parts = event.hypotheses.map((atom) => recipes.get(atom)).join(", ");
    if (parts.length > MAX_CHARACTERS) return undefined;
    if (event.isQuery) return parts;
    recipes.set(event.conclusions[0], nameOfStatement(event.clause) + (parts && `(${parts})`));
  }
  return undefined;
}

import { groupOf } from "../algebra/theories/named.js";
import { TIMES } from "../algebra/theories/products.js";
import type { Derivation } from "../evidence/derivation.js";
import { showTerm } from "../logic/print.js";
import { type InputClause, nameOfStatement, type Problem } from "../logic/problem.js";
import { apply, Signature, type Term } from "../logic/term.js";
import { replay } from "./replay.js";

const MAX_SYMBOLS = 500;

/** A derivation of the first query as one expression, such as `decrypt(m1, first(m2))`. Case splits have none. */
export function recipeOf(problem: Problem, derivation: Derivation): string | undefined {
  if (derivation.cases.length > 1) return undefined;
  // Runs of the shipped group's operations are gathered, so that a power is shown as one.
  const signature = new Signature();
  const group = groupOf(signature);
  const call = (clause: InputClause, args: readonly Term[]): Term => {
    const { symbol } = clause.conclusions[0].args[0] ?? clause.conclusions[0];
    if (clause.span.source.isBuiltIn && [TIMES, group.inverse.name].includes(symbol.name))
      return group.normalForm(signature.function(symbol.name, symbol.arity), args);
    // The space keeps a label from being taken for a symbol with a notation of its own.
    return apply(signature.function(` ${nameOfStatement(clause)}`, args.length), args);
  };
  const show = (recipe: Term): string | undefined =>
    recipe.symbol.name.startsWith(" ")
      ? recipe.symbol.name.slice(1) + (recipe.args.length > 0 ? `(${showAll(recipe.args)})` : "")
      : undefined;
  const showAll = (parts: readonly Term[]): string =>
    parts.map((part) => show(part) ?? showTerm(part, [], show)).join(", ");

  const recipes = new Map<Term, Term>();
  for (const event of replay(problem, 0, derivation)[0].events) {
    if (event.kind === "rewrite") recipes.set(event.to, recipes.get(event.from)!);
    if (event.kind !== "firing") continue;
    const parts = event.hypotheses.flatMap((atom) => recipes.get(atom) ?? []);
    if (parts.some(({ size }) => size > MAX_SYMBOLS) || (!event.isQuery && event.conclusions.length === 0))
      return undefined;
    if (event.isQuery) return showAll(parts);
    recipes.set(event.conclusions[0], call(event.clause, parts));
  }
  return undefined;
}

import { magnitude } from "../../algebra/lattice.js";
import type { Group } from "../../algebra/theories/group.js";
import type { Sym, Term } from "../../logic/term.js";
import type { Opening } from "./intruder.js";

/** How the intruder gets `term`, in normal form. */
export type Recipe = Computation | Product;

/** One step. An opening's arguments are its message and then its keys. */
export type Computation = { readonly term: Term; readonly args: readonly Recipe[] } & (
  | { readonly kind: "given" }
  | { readonly kind: "apply"; readonly symbol: Sym }
  | { readonly kind: "open"; readonly opening: Opening; readonly values: readonly Term[] }
);

/** Its arguments, of which there is at least one, each to a power other than zero. */
interface Product {
  readonly kind: "product";
  readonly term: Term;
  readonly args: readonly Recipe[];
  readonly group: Group;
  readonly powers: readonly bigint[];
}

/**
 * The steps of a recipe, one for each term and each after those for its arguments' terms. Terms in `done` get none, and
 * the new ones are added to it.
 */
export function stepsOf(recipe: Recipe, done = new Set<Term>()): Computation[] {
  const steps: Computation[] = [];
  const pending = [recipe];
  while (pending.length > 0) {
    const next = pending.at(-1)!;
    const waiting = done.has(next.term) ? undefined : next.args.find(({ term }) => !done.has(term));
    if (waiting) pending.push(waiting);
    else if (done.has(pending.pop()!.term)) continue;
    else if (next.kind === "product") pending.push(multipliedOut(next));
    else {
      done.add(next.term);
      steps.push(next);
    }
  }
  return steps;
}

/** By repeated squaring, so the number of steps grows with the digits of the powers. */
function multipliedOut({ group, args, powers }: Product): Recipe {
  const step = (symbol: Sym, ...parts: Recipe[]): Recipe => {
    const terms = parts.map(({ term }) => term);
    return { kind: "apply", term: group.normalForm(symbol, terms), symbol, args: parts };
  };
  const raised = args.map((base, i) => {
    let result = base;
    for (const bit of magnitude(powers[i]).toString(2).slice(1)) {
      result = step(group.times, result, result);
      if (bit === "1") result = step(group.times, result, base);
    }
    return powers[i] < 0n && group.inverse ? step(group.inverse, result) : result;
  });
  return raised.reduce((total, factor) => step(group.times, total, factor));
}

import { fail } from "../../base/diagnostic.js";
import type { Span } from "../../base/source.js";
import type { Term } from "../../logic/term.js";

export const MAX_FILE_BYTES = 64 * 2 ** 20;
/** Terms are walked recursively, and this depth leaves most of the stack to spare. */
export const MAX_DEPTH = 1200;
/** Statements and loop turns, after expanding `for`, `include` and formulas. */
export const MAX_STATEMENTS = 2_500_000;

/** Loops can double a term at each level. */
export const MAX_SYMBOLS = 1_000_000;
const MAX_VARIABLES = 5000;

export const TOO_DEEP = `this is nested too deeply; the limit is ${MAX_DEPTH} levels`;

/** The variable's number in its statement, whose variables so far are `names`. */
export function numberOfVariable(name: string, names: string[], span: Span): number {
  const index = names.indexOf(name);
  if (index >= 0) return index;
  if (names.length === MAX_VARIABLES) fail(span, `this has more than the limit of ${MAX_VARIABLES} variables`);
  return names.push(name) - 1;
}

export function withinLimits(term: Term, span: Span): Term {
  if (term.size > MAX_SYMBOLS) fail(span, `this term has more than the limit of ${MAX_SYMBOLS} symbols`);
  return term.depth <= MAX_DEPTH ? term : fail(span, TOO_DEEP);
}

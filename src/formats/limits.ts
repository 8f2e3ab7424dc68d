import type { Span } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { fail } from "./diagnostic.js";

export const MOST_FILE_BYTES = 64 * 2 ** 20;
/** Terms are walked recursively, and this depth leaves most of the stack to spare. */
export const MOST_DEPTH = 1200;
/** Statements and loop turns, after expanding `for`, `include` and formulas. */
export const MOST_STATEMENTS = 2_500_000;

export const TOO_DEEP = `this is nested too deeply; the limit is ${MOST_DEPTH} levels`;

export function withinDepth(term: Term, span: Span): Term {
  return term.depth <= MOST_DEPTH ? term : fail(span, TOO_DEEP);
}

import fc from "fast-check";
import { apply, Signature, sum, variable } from "../../src/logic/term.js";

export const signature = new Signature();
export const [a, b] = ["a", "b"].map((name) => signature.constant(name));
export const f = (term) => apply(signature.function("f", 1), [term]);
export const g = (left, right) => apply(signature.function("g", 2), [left, right]);
export const plus = (...parts) => sum(signature, parts);

export function terms({ variables, sums, depth = 3 }) {
  const leaf = fc.constantFrom(a, b, ...Array.from({ length: 2 * variables }, (_, i) => variable(i % variables)));
  if (depth === 0) return leaf;
  const inner = terms({ variables, sums, depth: depth - 1 });
  const compounds = [inner.map(f), fc.tuple(inner, inner).map(([left, right]) => g(left, right))];
  const total = fc.array(inner, { minLength: 2, maxLength: 3 }).map((parts) => plus(...parts));
  return fc.oneof(leaf, ...compounds, ...(sums ? [total, total] : []));
}

/** Every assignment of the values to so many variables. */
export function assignments(values, count) {
  return count === 0 ? [[]] : assignments(values, count - 1).flatMap((rest) => values.map((value) => [...rest, value]));
}

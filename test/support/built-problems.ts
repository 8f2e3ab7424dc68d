// Problems built straight from terms, for tests that must not depend on a reader.
import { apply, Signature, sum, variable } from "../../src/logic/term.js";

export const signature = new Signature();
export const [X, Y, Z] = [0, 1, 2].map(variable);
export const [a, b, s] = ["a", "b", "s"].map((name) => signature.constant(name));
export const fun =
  (name) =>
  (...args) =>
    apply(signature.function(name, args.length), args);
export const predicate =
  (name) =>
  (...args) =>
    apply(signature.predicate(name, args.length), args);
export const [f, enc, pair] = ["f", "enc", "pair"].map(fun);
export const I = predicate("I");
export const plus = (...terms) => sum(signature, terms);
export const equals = (...args) => apply(signature.equals, args);
export const differs = (...args) => apply(signature.differs, args);
export const rule = (hypotheses, ...conclusions) => ({ hypotheses, conclusions });

/** Each query is a list of atoms, or null for `false`. */
export function problemOf(clauses, queries, equations = []) {
  return { signature, clauses, equations, queries: queries.map((atoms, i) => ({ atoms, text: `query ${i}` })) };
}

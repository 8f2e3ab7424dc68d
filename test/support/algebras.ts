import fc from "fast-check";
import { Algebra } from "../../src/algebra/theories/algebra.js";
import { NAMED_THEORIES } from "../../src/algebra/theories/named.js";
import { watched } from "../../src/base/limits.js";
import { apply, Signature, variable } from "../../src/logic/term.js";

/** A named theory over a new signature, with a way to write its terms: `make("exp", x, y)`. */
export function algebraNamed(theory) {
  const signature = new Signature();
  const algebra = new Algebra(signature, NAMED_THEORIES[theory](signature));
  const make = (name, ...args) => apply(name === "+" ? signature.xor : signature.function(name, args.length), args);
  return { signature, algebra, make };
}

/** Terms as they are written, over the leaves and over operators given as `name/arity`. */
export function writtenTerms(make, leaves, operators, depth) {
  const leaf = fc.constantFrom(...leaves.map((name) => (typeof name === "number" ? variable(name) : make(name))));
  if (depth === 0) return leaf;
  const inner = writtenTerms(make, leaves, operators, depth - 1);
  const calls = operators.map((operator) => {
    const [name, arity] = operator.split("/");
    return fc.array(inner, { minLength: +arity, maxLength: +arity }).map((args) => make(name, ...args));
  });
  return fc.oneof({ arbitrary: leaf, weight: Math.ceil(calls.length / 2) }, ...calls);
}

/** The normal forms of the terms, and of the operators applied to them once. */
export function oneStepFrom({ algebra, make }, terms, operators) {
  const calls = operators.flatMap((operator) => {
    const [name, arity] = operator.split("/");
    return terms.flatMap((left) => (arity === "1" ? make(name, left) : terms.map((right) => make(name, left, right))));
  });
  return [...new Set([...terms, ...calls].map((term) => algebra.normalise(term)))];
}

/** Runs the work for at most about so many million term operations, so that a loop fails instead of hanging. */
export function withinSteps(millions, description, work) {
  let readings = millions * 250;
  return watched(() => (readings-- > 0 ? undefined : { limit: "time", reason: `no end for ${description}` }), work);
}

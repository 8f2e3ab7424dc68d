import fc from "fast-check";
import { expect, test } from "vitest";
import { algebraOf } from "../../../src/check/process/algebra.js";
import { Deduction } from "../../../src/check/process/deduction.js";
import { substitute } from "../../../src/logic/substitution.js";
import { apply, variable } from "../../../src/logic/term.js";
import { match } from "../../../src/logic/unification.js";
import { processInput } from "../../support/processes.js";

function theory(equations) {
  const { model } = processInput(`const g: bitstring. fun f(bitstring, bitstring): bitstring.
    fun e(bitstring, bitstring): bitstring. fun u(bitstring): bitstring.
    ${equations.map((equation) => `equation forall x, y, z: bitstring; ${equation}.`).join(" ")} process 0`);
  const symbol = (name) => [...model.constructors.keys()].find((each) => each.name === name);
  const terms = (leaves, depth, heads = ["f", "e", "u"]) => {
    const leaf = fc.constantFrom(
      ...leaves.map((name) => (typeof name === "number" ? variable(name) : apply(symbol(name), []))),
    );
    if (depth === 0) return leaf;
    const inner = terms(leaves, depth - 1, heads);
    const built = fc.tuple(fc.constantFrom(...heads.map(symbol)), inner, inner);
    return fc.oneof(leaf, {
      weight: 2,
      arbitrary: built.map(([head, ...args]) => apply(head, args.slice(0, head.arity))),
    });
  };
  return { model, algebra: algebraOf(model), terms };
}

/** The terms that one use of an equation gives, in either direction and anywhere. `spare` fills new variables. */
function neighbours(term, equations, spare) {
  const atRoot = equations
    .flatMap(({ left, right }) => [
      [left, right],
      [right, left],
    ])
    .flatMap(([from, to]) => {
      const values = [];
      return match(from, term, values)
        ? substitute(
            to,
            [0, 1, 2].map((i) => values[i] ?? spare),
          )
        : [];
    });
  const below = term.args.flatMap((arg, i) =>
    neighbours(arg, equations, spare).map((other) => apply(term.symbol, term.args.with(i, other))),
  );
  return [...atRoot, ...below];
}

const EXACT = [
  [["f(f(g, x), y) = f(f(g, y), x)"]],
  [["f(x, y) = f(y, x)", "u(u(x)) = x"]],
  [["f(e(x, y), y) = x", "e(f(x, y), y) = x"]],
  [["f(f(x, y), y) = x"]],
  [["u(x) = f(x, f(x, g))"]],
  [["u(f(x, y)) = x", "f(g, x) = e(x, x)"]],
];

test.each(EXACT)("with %j, no use of an equation changes a normal form", (equations) => {
  const { model, algebra, terms } = theory(equations);
  expect(algebra.theory.isExact).toBe(true);
  const property = fc.property(terms(["g", "a", "b"], 3), terms(["g", "a"], 1), (term, spare) =>
    neighbours(term, model.equations, spare).every((other) => algebra.term(other) === algebra.term(term)),
  );
  expect(fc.check(property, { seed: 1, numRuns: 200 }).counterexample).toBeNull();
});

test.each(EXACT)("with %j, unifiers are sound, and complete when they say so", (equations) => {
  const { algebra, terms } = theory(equations);
  const ground = terms(["g", "a"], 2);
  const property = fc.property(terms(["g", "a", 0, 1], 2), ground, ground, (open, ...values) => {
    const [pattern, target] = [open, substitute(open, values)].map((term) => algebra.term(term));
    const { found, isComplete } = algebra.unify([pattern], [target]);
    return found.every((unifier) => algebra.resolve(pattern, unifier) === target) && (found.length > 0 || !isComplete);
  });
  expect(fc.check(property, { seed: 2, numRuns: 200 }).counterexample).toBeNull();
});

test.each([
  [["f(x, y) = f(y, x)", "f(f(x, y), y) = x"]],
  [["f(x, e(y, z)) = e(f(x, y), f(x, z))", "e(x, y) = e(y, x)"]],
  [["u(h(x)) = f(f(b, x), u(b))", "h(x) = e(x, u(b))", "h(h(x)) = e(a, e(b, x))"]],
  [["a = b", "u(e(x, x)) = g", "f(u(e(a, b)), f(x, y)) = f(u(e(a, b)), f(y, x))"]],
])("with %j, two messages are not said to differ", (equations) => {
  const { algebra } = theory(equations);
  expect(() => algebra.equal(algebra.true, algebra.false)).toThrow(/too hard/);
});

test.each(EXACT.slice(0, 4))("with %j, deduction finds whatever a recipe gives", (equations) => {
  const { algebra, terms } = theory(equations);
  const heard = fc.array(terms(["g", "s", "k"], 2), { minLength: 3, maxLength: 3 });
  const property = fc.property(heard, terms(["g", 0, 1, 2], 3), (messages, recipe) => {
    const deduction = new Deduction(algebra, 0);
    messages.forEach((message, time) => deduction.learn({ kind: "heard", value: algebra.term(message), time }));
    return deduction.derive(algebra.term(substitute(recipe, messages))) !== undefined;
  });
  expect(fc.check(property, { seed: 3, numRuns: 150 }).counterexample).toBeNull();
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { matchers, unifiers } from "../../src/algebra/xor-unification.js";
import { substitute, substituteAll, variablesFrom } from "../../src/logic/substitution.js";
import { variable } from "../../src/logic/term.js";
import { a, assignments, b, f, g, plus, signature, terms } from "./terms.js";

const [x, y] = [variable(0), variable(1)];
const parts = [a, b, f(a), f(plus())];
const sums = Array.from({ length: 16 }, (_, bits) => plus(...parts.filter((_, i) => (bits >> i) & 1)));
const values = [...sums, f(b), g(a, b), g(a, a), f(f(a)), plus(a, f(plus(a, b)))];

/** Two terms that agree on a frame, since unrelated ones rarely unify. */
function pairs(options) {
  const small = terms({ ...options, depth: 2 });
  const framed = fc.tuple(small, small, small, small).map(([s, t, u, v]) => [g(s, t), g(u, v)]);
  return fc.oneof(fc.tuple(terms(options), terms(options)), fc.tuple(small, small), framed);
}

test.each([false, true])("unifiers are sound and cover every small ground solution (sums: %s)", (withSums) => {
  let solvable = 0;
  const property = fc.property(pairs({ variables: 2, sums: withSums }), ([left, right]) => {
    const found = unifiers(signature, left, right, 2);
    for (const unifier of found) expect(substitute(left, unifier)).toBe(substitute(right, unifier));
    const solutions = assignments(values, 2).filter((choice) => substitute(left, choice) === substitute(right, choice));
    solvable += Math.sign(solutions.length);
    for (const solution of solutions.slice(0, 30)) {
      const covers = (unifier) => {
        const general = substituteAll([x, y], unifier);
        const [rest] = matchers(signature, [
          [general[0], solution[0]],
          [general[1], solution[1]],
        ]);
        return rest && general.every((term, i) => substitute(term, rest) === solution[i]);
      };
      expect(found.some(covers)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 700 });
  expect(solvable).toBeGreaterThan(60);
});

test("a pattern matches each of its instances, and the target's variables stay as they are", () => {
  const term = terms({ variables: 3, sums: true, depth: 2 });
  const property = fc.property(terms({ variables: 3, sums: true }), fc.tuple(term, term, term), (pattern, choice) => {
    const target = substitute(pattern, choice);
    const found = matchers(signature, [[pattern, target]]);
    expect(found.length).toBeGreaterThan(0);
    for (const matcher of found) expect(substitute(pattern, matcher)).toBe(target);
  });
  fc.assert(property, { seed: 2, numRuns: 1500 });
});

test("a variable both bare and under a symbol", () => {
  expect(unifiers(signature, plus(x, f(x)), plus(), 1)).toEqual([]);
  expect(unifiers(signature, plus(x, f(x)), plus(a, f(a)), 1).map(([value]) => value.id)).toEqual([a.id]);
  expect(unifiers(signature, x, f(plus(x, y)), 2)).toHaveLength(1);
});

test("a sum of two symbols has two most general unifiers", () => {
  const found = unifiers(signature, plus(f(x), f(y)), plus(f(a), f(b)), 2);
  const shown = found.map((unifier) =>
    substituteAll(variablesFrom(0, 2), unifier)
      .map((term) => term.symbol.name)
      .join(),
  );
  expect(shown.sort()).toEqual(["a,b", "b,a"]);
});

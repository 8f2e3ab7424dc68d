import fc from "fast-check";
import { expect, test } from "vitest";
import { checkEvidence } from "../../../../src/check/check.js";
import { variable } from "../../../../src/logic/term.js";
import { model } from "../../../../src/search/strategies/model.js";
import {
  a,
  b,
  differs,
  enc,
  equals,
  f,
  fun,
  I,
  pair,
  plus,
  predicate,
  problemOf,
  rule,
  s,
  X,
  Y,
  Z,
} from "../../../support/built-problems.js";
import { clauses, isTrue, structureOf, tuples } from "./reference.js";

/** Searches until `wanted` queries have a model, and checks each. */
function search(problem, options = {}, wanted = problem.queries.length) {
  const open = new Set(problem.queries.keys());
  const { steps } = model.start({ problem, open, options: { elements: 8, megabytes: 64, ...options } });
  const models = new Map();
  while (models.size < wanted) {
    const { done, value } = steps.next();
    if (done) return { models, reason: value };
    if (!value) continue;
    expect(checkEvidence(problem, value.query, value.verdict, value.evidence).reason).toBeUndefined();
    open.delete(value.query);
    models.set(value.query, value.evidence.factors);
  }
  return { models };
}

const CIPHER = [rule([I(X), I(Y)], I(enc(X, Y))), rule([I(enc(X, Y)), I(Y)], I(X))];

test.each([
  ["free symbols", false, 3],
  ["xor", true, 4],
])(
  "with %s, clauses that are true in a structure get a model no larger",
  (_, withXor, size) => {
    const cells = fc.array(fc.noBias(fc.nat(11)), { minLength: 30, maxLength: 30 });
    const sizes = new Set();
    const property = fc.property(cells, fc.array(clauses(withXor), { minLength: 60, maxLength: 60 }), (chosen, all) => {
      const planted = structureOf(size, chosen);
      const { models } = search(
        problemOf(
          all.filter((clause) => isTrue(clause, planted)),
          [null],
        ),
        { elements: size },
      );
      expect(models.size).toBe(1);
      sizes.add(models.get(0)[0].size);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
    expect(sizes).toContain(size);
  },
  60_000,
);

test("it agrees with trying every structure of two elements", () => {
  const structures = [1, 2].flatMap((size) => tuples(2, size === 1 ? 2 : 9).map((cells) => structureOf(size, cells)));
  const twoConclusions = rule([], I(a), I(b));
  const outcomes = new Set();
  const property = fc.property(fc.array(clauses(true), { minLength: 2, maxLength: 6 }), (some) => {
    const all = [twoConclusions, ...some];
    const exists = structures.some((structure) => all.every((clause) => isTrue(clause, structure)));
    expect(search(problemOf(all, [null]), { elements: 2 }).models.has(0)).toBe(exists);
    outcomes.add(exists);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(outcomes.size).toBe(2);
}, 60_000);

test("a query with an attack gets no model, and does not keep the others from sharing one", () => {
  const problem = problemOf([...CIPHER, rule([], I(a)), rule([], I(enc(s, b)))], [[I(enc(a, a))], [I(s)], [I(b)]]);
  const { models, reason } = search(problem, { elements: 5 });
  expect([...models.keys()].sort()).toEqual([1, 2]);
  expect(models.get(1)).toEqual(models.get(2));
  expect(reason).toMatch(/fewer than 6 elements/);
});

test("equations count: commuting encryption opens the three-pass protocol", () => {
  const threePass = [...CIPHER, rule([], I(enc(s, a))), rule([I(X)], I(enc(X, b))), rule([I(enc(X, a))], I(f(X)))];
  const clauses = [...threePass, rule([I(f(enc(X, b)))], I(X))];
  const commutes = { left: enc(enc(X, Y), Z), right: enc(enc(X, Z), Y) };
  expect(search(problemOf(clauses, [[I(s)]]), { elements: 4 }).models.has(0)).toBe(true);
  expect([...search(problemOf(clauses, [[I(s)], [I(a)]], [commutes]), { elements: 4 }).models.keys()]).toEqual([1]);
});

test("xor counts", () => {
  const clauses = [rule([I(X), I(Y)], I(plus(X, Y))), rule([], I(plus(a, b, s))), rule([], I(plus(a, b)))];
  expect([...search(problemOf(clauses, [[I(s)], [I(a)]])).models.keys()]).toEqual([1]);
});

test("merging two messages does not switch off a disequality", () => {
  const clauses = [rule([], I(a)), rule([], I(b)), rule([I(X), I(Y), differs(X, Y)], I(s))];
  expect(search(problemOf(clauses, [[I(s)]]), { elements: 4 }).models.size).toBe(0);
});

test("many distinct constants need only a product of small structures", () => {
  const names = Array.from({ length: 20 }, (_, i) => fun(`c${i}`)());
  const distinct = names.flatMap((left, i) => names.slice(0, i).map((right) => rule([equals(left, right)])));
  expect(search(problemOf(distinct, [null]), { elements: 2 }).models.get(0).length).toBeLessThan(20);
});

test("a clause with forty variables is split, and checked", () => {
  const fields = Array.from({ length: 40 }, (_, i) => variable(i));
  const tuple = fields.reduceRight((rest, field) => pair(field, rest));
  const Seen = predicate("Seen");
  const clauses = [rule([], I(pair(X, Y))), rule([I(tuple)], Seen(enc(tuple, a)))];
  expect(search(problemOf(clauses, [[Seen(s)]])).models.get(0)[0].size).toBe(2);
});

test("it stops at its memory limit", () => {
  const problem = problemOf([rule([], I(fun("wide")(X, X, Y, Y, Z, Z, X, Y)))], [[I(X)]]);
  expect(search(problem, { megabytes: 8 }).reason).toMatch(/fewer than 4 elements/);
});

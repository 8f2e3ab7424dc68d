import fc from "fast-check";
import { expect, test } from "vitest";
import { checkEvidence } from "../../src/check/check.js";
import { clauses, isTrue, structureOf } from "../search/calculi/model/reference.js";
import { alterations } from "../support/alterations.js";
import { a, b, differs, f, I, plus, problemOf, rule, X } from "../support/built-problems.js";

const modelOf = (...factors) => ({ kind: "model", factors });
const outcome = (problem, evidence) => checkEvidence(problem, 0, "secure", evidence).reason ?? "accepted";
/** `I` holds of `a` alone, or of `b` alone; `f` is the identity. */
const onlyA = structureOf(2, [1, 0, 0, 0, 1, 0, 1]);
const onlyB = structureOf(2, [0, 1, 0, 0, 1, 0, 1]);

test.each([
  [false, 3],
  [true, 4],
])("it agrees with plain evaluation (xor: %s, size %i)", (withXor, size) => {
  const outcomes = new Set();
  const cells = fc.array(fc.noBias(fc.nat(11)), { minLength: 30, maxLength: 30 });
  const property = fc.property(clauses(withXor), cells, (clause, chosen) => {
    const structure = structureOf(size, chosen);
    const neverFires = clause.hypotheses.some(
      (atom) => atom.args.length === 2 && atom === differs(atom.args[0], atom.args[0]),
    );
    const expected = neverFires || isTrue(clause, structure) ? "accepted" : "false";
    expect(outcome(problemOf([clause], [null]), modelOf(structure))).toContain(expected);
    outcomes.add(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(outcomes.size).toBe(2);
});

test.each([
  ["the query", problemOf([rule([], I(a))], [[I(X)]]), [onlyA], /query is true/],
  ["an equation", problemOf([], [null], [{ left: f(X), right: a }]), [onlyA], /equation 0 is false/],
  ["a disequality", problemOf([rule([differs(a, b)])], [null]), [structureOf(1, [])], /clause 0 is false/],
  ["xor", problemOf([rule([I(plus(X, a))])], [null]), [structureOf(3, [])], /power of two/],
  ["a symbol", problemOf([rule([], I(a))], [null]), [{ ...onlyA, functions: [] }], /function a\/0 has no table/],
  ["the empty domain", problemOf([rule([I(X)]), rule([], I(X))], [null]), [structureOf(0, [])], /needs an element/],
  ["the empty product", problemOf([rule([])], [null]), [], /needs a factor/],
  ["a clause in one factor", problemOf([rule([], I(a))], [[I(a)]]), [onlyA, onlyB], /factor 1: clause 0/],
  ["a disjunction", problemOf([rule([], I(a), I(b)), rule([I(a)])], [[I(b)]]), [onlyA, onlyB], /only Horn/],
])("a model that ignores %s is refused", (_, problem, factors, reason) => {
  expect(outcome(problem, modelOf(...factors))).toMatch(reason);
});

test("clauses without a conclusion may hold in different factors", () => {
  const problem = problemOf([rule([I(a)]), rule([I(b)])], [null]);
  expect(outcome(problem, modelOf(onlyA, onlyB))).toBe("accepted");
  expect(outcome(problem, modelOf(onlyA, onlyA))).toMatch(/clause 0 is false/);
  expect(checkEvidence(problem, 0, "attack", modelOf(onlyA, onlyB)).ok).toBe(false);
});

test("no alteration crashes the checker, or makes a model of a contradiction", () => {
  const satisfiable = [rule([], I(a)), rule([I(X)], I(f(X)))];
  const problem = problemOf(satisfiable, [[I(f(f(a)))]]);
  expect(outcome(problemOf(satisfiable, [[I(b)]]), modelOf(onlyA))).toBe("accepted");
  const property = fc.property(alterations(modelOf(onlyA)), (altered) => {
    expect(outcome(problem, altered)).not.toBe("accepted");
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { isInstance } from "../../../src/algebra/theories/generality.js";
import { Unification } from "../../../src/algebra/theories/unifier.js";
import { showTerm } from "../../../src/logic/print.js";
import { substitute } from "../../../src/logic/substitution.js";
import { variable } from "../../../src/logic/term.js";
import { assignments } from "../../logic/terms.js";
import { algebraNamed, oneStepFrom, withinSteps, writtenTerms } from "../../support/algebras.js";

const RUNS = 120;
const GROUP = ["*/2", "*/2", "inverse/1"];

/** Checks the unifiers against the ground solutions among `candidates`, and says what kind of problem it was. */
function compare(algebra, equation, text, candidates) {
  const unknowns = candidates[0].map((_, i) => variable(i));
  const solves = (values) => algebra.instance(equation[0], values) === algebra.instance(equation[1], values);
  const unification = new Unification(algebra, [equation], unknowns.length);
  const unifiers = [...unification.solutions()].map(({ values }) => unknowns.map((it) => algebra.instance(it, values)));
  for (const unifier of unifiers) expect(solves(unifier), text).toBe(true);
  if (!unification.isComplete) return "incomplete";
  for (const solution of candidates.filter(solves).slice(0, 25)) {
    const isCovered = unifiers.some((unifier) => isInstance(algebra, solution, unifier));
    expect(isCovered, `${text} at ${solution.map((value) => showTerm(value)).join(", ")}`).toBe(true);
  }
  return unifiers.length > 0 ? "unifiable" : "none";
}

function tally(theory, algebra, equations, candidates) {
  const seen = { unifiable: 0, none: 0, incomplete: 0 };
  const property = fc.property(equations, (equation) => {
    const text = equation.map((side) => showTerm(side)).join(" = ");
    seen[withinSteps(2, text, () => compare(algebra, equation, text, candidates))]++;
  });
  fc.assert(property, { seed: theory.length, numRuns: RUNS, endOnFailure: true });
  return seen;
}

test.each([
  ["free", ["f/1", "k/2"], true],
  ["xor", ["+/2", "+/2", "f/1"], true],
  ["ac", ["*/2", "*/2", "f/1"], true],
  ["abelian_group", [...GROUP, "f/1"], true],
  ["distributive_exp", ["*/2", "exp/2", "exp/2", "mul/2"], true],
  ["exponent_group", [...GROUP, "exp/2", "exp/2", "f/1"], false],
  ["rsa_blinding", [...GROUP, "exp/2", "exp/2"], false],
  ["homomorphism", [...GROUP, "h/1", "f/1"], false],
  ["purse", ["*/2", "add/2", "dot/2", "exp/2", "h/1"], false],
])("%s: each unifier unifies, and a complete set covers the small solutions", (theory, operators, isAlwaysComplete) => {
  const named = algebraNamed(theory);
  const terms = writtenTerms(named.make, [0, 1, 0, 1, "a", "b"], operators, 3).filter(({ size }) => size < 10);
  const units = named.algebra.groups.map(({ unit }) => unit);
  const small = oneStepFrom(named, [named.make("a"), named.make("b")], operators).concat(units);
  // A side and an instance of it, with the variables exchanged for terms, are often unifiable in more than one way.
  const related = fc.tuple(terms, terms, terms).map(([side, ...values]) => [side, substitute(side, values)]);
  const equations = fc.oneof(
    fc.tuple(terms, terms),
    related.filter(([, { size }]) => size < 14),
  );
  const seen = tally(theory, named.algebra, equations, assignments(small, 2));
  expect(Math.min(seen.unifiable, seen.none)).toBeGreaterThan(RUNS / 30);
  expect(seen.incomplete).toBeLessThanOrEqual(isAlwaysComplete ? 0 : RUNS / 2);
});

test.each([
  ["chain", ["h/2"], true],
  ["cbc_chain", ["h/2", "+/2"], false],
])("%s: each unifier unifies, and a complete set covers the short lists", (theory, operators, isAlwaysComplete) => {
  const named = algebraNamed(theory);
  const { make } = named;
  const blocks = writtenTerms(make, [2, "a", "b"], operators, 1);
  const lists = (depth) => {
    const tail = fc.constantFrom(variable(0), variable(1), variable(0), variable(1), make("nil"));
    if (depth === 0) return tail;
    const parts = fc.tuple(blocks, lists(depth - 1));
    const chained = parts.map(([block, list]) => make("bc", list, block));
    return fc.oneof(
      tail,
      chained,
      chained,
      parts.map(([block, list]) => make("cons", block, list)),
    );
  };
  const small = oneStepFrom(named, [make("a"), make("b")], operators).slice(0, 5);
  const singles = small.map((block) => make("cons", block, make("nil")));
  const short = [make("nil"), ...singles, make("cons", small[0], singles[1]), make("cons", small[1], singles[1])];
  const candidates = assignments(short, 2).flatMap((two) => small.map((block) => [...two, block]));
  const seen = tally(theory, named.algebra, fc.tuple(lists(2), lists(2)), candidates);
  expect(Math.min(seen.unifiable, seen.none)).toBeGreaterThan(RUNS / 30);
  expect(seen.incomplete).toBeLessThanOrEqual(isAlwaysComplete ? 0 : RUNS / 2);
});

test.each([
  ["ac", ["*/2"]],
  ["exponent_group", [...GROUP, "exp/2"]],
  ["rsa_blinding", [...GROUP, "exp/2"]],
  ["distributive_exp", ["*/2", "exp/2", "mul/2"]],
  ["purse", [...GROUP, "add/2", "neg/1", "dot/2", "recip/1", "exp/2", "h/1"]],
  ["cbc_chain", ["h/2", "+/2", "cons/2", "bc/2"]],
])("%s: both sides of each instance of a law have one normal form", (theory, operators) => {
  const { algebra, make } = algebraNamed(theory);
  const values = fc.array(writtenTerms(make, ["a", "b", 3], operators, 3), { minLength: 3, maxLength: 3 });
  const property = fc.property(values, (given) => {
    for (const [left, right] of algebra.theories.flatMap(({ laws }) => laws))
      expect(algebra.instance(left, given).id).toBe(algebra.instance(right, given).id);
  });
  fc.assert(property, { seed: 5, numRuns: RUNS });
});

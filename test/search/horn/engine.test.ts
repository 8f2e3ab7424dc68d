import { expect, test } from "vitest";
import { familyText } from "../../../src/bench/families.js";
import { checkSaturation } from "../../../src/check/saturation/saturation.js";
import { Nodes } from "../../../src/check/terms.js";
import { parse, prove } from "../../../src/index.js";
import { showTerm } from "../../../src/logic/print.js";
import { HornEngine } from "../../../src/search/horn/engine.js";
import { premisesFirst } from "../../../src/search/horn/ground.js";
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
  predicate,
  s,
  signature,
  X,
  Y,
  Z,
} from "../../support/built-problems.js";

const [exp, next, name, h] = ["exp", "next", "name", "h"].map(fun);
const [g, zero, any] = ["g", "zero", "any"].map((text) => signature.constant(text));
const [P, event, atLeast, nat, notNat] = ["P", "event", "atLeast", "nat", "notNat"].map(predicate);
const rule = (hypotheses, conclusion) => ({ hypotheses, conclusions: [conclusion], variables: [] });
const INTRUDER = [
  rule([], I(name(X))),
  rule([I(X), I(Y)], I(pair(X, Y))),
  rule([I(pair(X, Y))], I(X)),
  rule([I(pair(X, Y))], I(Y)),
];
const MEANINGS = {
  universals: [any.symbol],
  blocking: [event(X, Y).symbol],
  naturals: {
    zero: zero.symbol,
    successor: next(X).symbol,
    isNatural: nat(X).symbol,
    isNotNatural: notNat(X).symbol,
    atLeast: atLeast(X, Y).symbol,
  },
};
const DIFFIE_HELLMAN = {
  variants: [
    { left: exp(X, Y), right: exp(X, Y) },
    { left: exp(exp(g, X), Y), right: exp(exp(g, Y), X) },
  ],
  reducible: [],
};

const problemOf = (clauses, more = {}) => ({ signature, clauses, equations: [], queries: [], ...MEANINGS, ...more });

function finish(steps, each = () => {}) {
  for (let step = 0; step < 3000; step++) {
    const { done, value } = steps.next();
    if (done) return value;
    if (value) each(value);
  }
  return "no end";
}

/** The goal's solutions as text, once the checker has accepted the saturated set. */
function solutions(problem, atoms, answer = [], settings = {}) {
  const engine = new HornEngine(problem, settings);
  const goal = { atoms, answer };
  const found = [];
  const show = (terms) => terms.map((term) => showTerm(term)).join(", ");
  const isComplete = finish(engine.solve(goal), ({ unresolved, blocking, constraints, answer: values }) =>
    found.push(`${show([...unresolved, ...blocking, ...constraints])} => ${show(values)}`.trim()),
  );
  if (isComplete !== true) return isComplete;
  const saturation = checkSaturation(problem, finish(engine.certificate([goal])), new Nodes());
  const { read } = saturation.logic;
  expect(saturation.solutions({ atoms: atoms.map(read), answer: answer.map(read) }, 0).length > 0).toBe(
    found.length > 0,
  );
  return found;
}

test("a solution keeps its blocking hypotheses, and its derivation gives unused inputs variables of their own", () => {
  const problem = problemOf([...INTRUDER, rule([I(pair(X, Y)), I(Z), event(a, X)], P(f(X)))]);
  expect(solutions(problem, [P(X)], [X])).toEqual(["I(X), event(a, X) => f(X)"]);
  let leaves;
  finish(new HornEngine(problem).solve({ atoms: [P(X)], answer: [X] }), (solution) => {
    leaves = premisesFirst(solution.derivation()).flatMap(({ atom, step }) => (step ? [] : showTerm(atom)));
  });
  expect(leaves.sort()).toEqual(["I(X)", "I(Y)", "I(Z)", "event(a, X)"]);
});

test("a universal variable makes a disequality say that a pattern does not match", () => {
  const otherwise = rule([P(X), differs(X, enc(any, a))], I(X));
  const problem = problemOf([otherwise, rule([], P(enc(s, a))), rule([], P(enc(s, b)))]);
  expect(solutions(problem, [I(X)], [X])).toEqual(["=> {s}b"]);
});

test("disequalities and goals are meant modulo the compiled equations", () => {
  const [one, other] = [exp(exp(g, a), b), exp(exp(g, b), a)];
  const compare = (left, right) =>
    solutions(
      problemOf([rule([], P(left, right)), rule([P(X, Y), differs(X, Y)], I(s))], { compiled: DIFFIE_HELLMAN }),
      [I(s)],
    );
  expect(
    [compare(one, other), compare(one, exp(exp(g, b), any)), compare(one, exp(exp(g, b), b))].map((all) => all.length),
  ).toEqual([0, 0, 1]);
  const problem = problemOf([], { compiled: DIFFIE_HELLMAN });
  expect(solutions(problem, [equals(exp(X, a), one)], [X])).toEqual(["=> exp(g, b)"]);
});

test.each([
  [[atLeast(X, next(Y)), atLeast(Y, X)], 0],
  [[atLeast(X, Y), atLeast(Y, X), differs(X, Y)], 0],
  [[atLeast(zero, X), differs(X, zero)], 0],
  [[nat(next(X)), notNat(X)], 0],
  [[atLeast(f(X), zero)], 0],
  [[atLeast(next(X), Y), atLeast(Y, X), differs(X, Y)], 1],
])("arithmetic, case %#", (constraints, count) => {
  expect(solutions(problemOf([]), constraints, [X, Y])).toHaveLength(count);
});

test("a lemma removes the derivations that break it", () => {
  const oracle = [rule([event(a, X)], P(X, b)), rule([P(a, Y), P(b, Y)], I(s))];
  const once = { premises: [event(X, Y), event(X, Z)], cases: [[equals(Y, Z)]], matchesConclusion: false };
  expect(solutions(problemOf(oracle), [I(s)])).toHaveLength(1);
  expect(solutions(problemOf(oracle, { lemmas: [once] }), [I(s)])).toEqual([]);
});

test("a false `not` hides no attack", () => {
  const clauses = [rule([I(enc(X, Y)), I(Y)], I(X)), rule([I(b)], I(s)), rule([], I(enc(b, a))), rule([], I(a))];
  expect(solutions(problemOf(clauses, { hints: { selection: [], underivable: [I(b)] } }), [I(s)])).toEqual(["=>"]);
});

test("a term that doubles at each level costs its graph", () => {
  const doubled = (term, levels) => (levels === 0 ? term : doubled(h(term, term), levels - 1));
  const problem = problemOf([...INTRUDER, rule([I(X)], P(doubled(X, 200))), rule([P(doubled(f(Y), 200))], I(Y))]);
  expect(solutions(problem, [I(s)])).toEqual([]);
});

test("forgetting distant events ends a loop that piles them up", () => {
  const problem = problemOf([rule([], P(name(a))), rule([P(name(X)), event(Y, f(X))], P(name(Y)))]);
  const engine = new HornEngine(problem);
  const steps = engine.solve({ atoms: [P(name(X))], answer: [X] });
  for (let step = 0; step < 40; step++) expect(steps.next().done).toBe(false);
  expect(engine.hasPiledUpEvents).toBe(true);
  expect(solutions(problem, [P(name(X))], [X], { forgetsEvents: true })).toContain("event(X, f(Y)) => X");
});

test("a loop through several clauses is noticed, and what it derives is still found", () => {
  const problem = problemOf([
    rule([], I(enc(zero, a))),
    rule([I(enc(X, a))], I(enc(f(X), b))),
    rule([I(enc(X, b))], I(enc(X, a))),
  ]);
  expect(solutions(problem, [I(s)])).toEqual([]);
  const deep = Array.from({ length: 9 }).reduce((term) => f(term), zero);
  const found = [];
  const steps = new HornEngine(problem).solve({ atoms: [I(enc(deep, a))], answer: [] });
  expect(finish(steps, (solution) => solution.deepen() || found.push(solution))).toBe(true);
  expect(found).toHaveLength(1);
});

test("an attack is found although the saturation never ends", async () => {
  const text = "P(a, a). P(X, Y) -> Q(f(Y), X). Q(X, a) -> P(a, X). P(a, f(f(f(a)))) -> I(s). query I(s).";
  expect((await prove(parse(text), { strategy: "selection" })).queries[0].verdict).toBe("attack");
});

test("the hints of a Horn file reach the engine, and one that names nothing is passed over", () => {
  const text = "pred c/1. fun f/2. nounif c:f( *x, y)/200. nounif c:g(x). not c:k[]. query c:s[]. reduc c:a[].";
  const { selection, underivable } = parse(text, { format: "horn" }).problem.hints;
  expect(selection.map(({ pattern, wildcards, weight }) => [showTerm(pattern), wildcards, weight])).toEqual([
    ["c(f(X, Y))", [0], -200],
  ]);
  expect(underivable.map((atom) => showTerm(atom))).toEqual(["c(k[])"]);
});

test("a hint's weight stays finite, so that it can be sent to another thread", () => {
  const text = `pred c/1. nounif c:x/${"9".repeat(400)}. query c:s[]. reduc c:a[].`;
  expect(parse(text, { format: "horn" }).problem.hints.selection[0].weight).toBe(-Number.MAX_SAFE_INTEGER);
});

test("the work on ffgg grows linearly with the sessions that its attack needs", async () => {
  const [small, large] = await Promise.all(
    [10, 40].map((size) => prove(parse(familyText(`ffgg:${size}`)), { strategy: "selection" })),
  );
  expect(large.queries[0].verdict).toBe("attack");
  expect(large.statistics.made).toBeLessThan(5 * small.statistics.made);
});

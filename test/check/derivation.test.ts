import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkEvidence } from "../../src/check/check.js";
import { TermTableWriter } from "../../src/evidence/term-table.js";
import { apply, Signature, sum, variable } from "../../src/logic/term.js";
import { alterations } from "../support/alterations.js";

const signature = new Signature();
const [X, Y] = [variable(0), variable(1)];
const [a, b, s] = ["a", "b", "s"].map((name) => signature.constant(name));
const [I, Red, Blue] = ["I", "Red", "Blue"].map((name) => (term) => apply(signature.predicate(name, 1), [term]));
const f = (term) => apply(signature.function("f", 1), [term]);
const plus = (...terms) => sum(signature, terms);
const equals = (...args) => apply(signature.equals, args);
const differs = (...args) => apply(signature.differs, args);
const rule = (hypotheses, ...conclusions) => ({ hypotheses, conclusions });
const problemOf = (clauses, atoms, equations = []) => ({ signature, clauses, equations, queries: [{ atoms }] });

function derivation(...cases) {
  const table = new TermTableWriter();
  const write = (step) => (step.values ? { ...step, values: table.addAll(step.values) } : step);
  const written = cases.map(({ assume = [], steps }) => ({ assume: table.addAll(assume), steps: steps.map(write) }));
  return { kind: "derivation", terms: table.rows, cases: written };
}
const fire = (clause, values = [], split?) => (split ? { clause, values, split } : { clause, values });
const outcome = (problem, evidence) => checkEvidence(problem, 0, "attack", evidence).reason ?? "accepted";

const pad = problemOf(
  [rule([], I(a)), rule([I(X)], I(plus(f(X), s))), rule([I(X)], I(f(X))), rule([I(X), I(Y)], I(plus(X, Y)))],
  [I(s)],
);
const padSteps = [fire(0), fire(1, [a]), fire(2, [a]), fire(3, [plus(f(a), s), f(a)]), fire("query")];
const padAttack = derivation({ steps: padSteps });

const colours = problemOf([rule([], Red(X), Blue(X)), rule([Red(a)]), rule([Blue(X)], I(X))], [I(a)]);
const notRed = { assume: [Red(a)], steps: [fire(1)] };
const coloursAttack = derivation(notRed, { steps: [fire(0, [a], [0, null]), fire(2, [a]), fire("query")] });

describe.each([
  ["xor", pad, padAttack],
  ["a case split", colours, coloursAttack],
])("with %s", (_, problem, attack) => {
  test("the derivation is accepted, for an attack only", () => {
    expect(outcome(problem, attack)).toBe("accepted");
    expect(checkEvidence(problem, 0, "secure", attack).reason).toMatch(/cannot back the verdict "secure"/);
    expect(checkEvidence(problem, 1, "attack", attack).ok).toBe(false);
  });

  test("dropping any step is refused", () => {
    attack.cases.forEach(({ steps }, inCase) =>
      steps.forEach((_, position) => {
        const altered = structuredClone(attack);
        altered.cases[inCase].steps.splice(position, 1);
        expect(outcome(problem, altered)).not.toBe("accepted");
      }),
    );
  });

  test("no alteration crashes the checker, or refutes the problem less a needed clause", () => {
    const property = fc.property(alterations(attack), fc.nat(problem.clauses.length - 1), (altered, dropped) => {
      const secure = { ...problem, clauses: problem.clauses.with(dropped, rule([], I(b))) };
      expect(outcome(problem, altered)).toBeTypeOf("string");
      expect(outcome(secure, altered)).not.toBe("accepted");
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

test("a changed value is refused with its place", () => {
  const altered = derivation({ steps: padSteps.with(2, fire(2, [b])) });
  expect(outcome(pad, altered)).toBe("case 0: step 2: hypothesis 0 is not known");
});

test("sums in the table are normalised by the checker itself", () => {
  const terms = [["b"], ["a"], [null], [null, 1, 0], [null, 0, 2, 3]];
  const evidence = (row) => ({ kind: "derivation", terms, cases: [{ assume: [], steps: [fire(0), fire(1, [row])] }] });
  const problem = problemOf([rule([], I(a)), rule([I(X)])], null);
  expect(outcome(problem, evidence(4))).toBe("accepted");
  expect(outcome(problem, evidence(3))).toMatch(/not known/);
});

test.each([
  ["assumes something at the end", [notRed], /last case must assume nothing/],
  ["has no case", [], /last case must assume nothing/],
  ["appeals to itself", [{ steps: [{ case: 0 }] }], /an earlier case/],
  ["appeals to unknown assumptions", [notRed, { steps: [{ case: 0 }] }], /assumption of case 0 is not known/],
  ["keeps both conclusions", [{ steps: [fire(0, [a]), fire(1)] }], /two conclusions/],
  ["skips a conclusion", [notRed, { steps: [fire(0, [a], [0])] }], /an entry for each conclusion/],
  ["refutes the wrong conclusion", [notRed, { steps: [fire(0, [a], [0, 0])] }], /assumption of case 0/],
  ["keeps an earlier case's facts", [notRed, { steps: [fire(1)] }], /not known/],
  ["leaves a variable open", [{ steps: [fire(0, [X])] }], /ground term/],
  ["uses an atom as a value", [{ steps: [fire(0, [I(a)])] }], /ground term/],
  ["omits a value", [{ steps: [fire(0)] }], /has no value/],
])("a derivation that %s is refused", (_, cases, reason) => {
  expect(outcome(colours, derivation(...cases))).toMatch(reason);
});

test("a disequality holds of different normal forms, unless something may equate them", () => {
  const clauses = [rule([differs(X, Y)])];
  const of = (left, right) => derivation({ steps: [fire(0, [left, right])] });
  expect(outcome(problemOf(clauses, null), of(a, b))).toBe("accepted");
  expect(outcome(problemOf(clauses, null), of(a, a))).toMatch(/not known/);
  expect(outcome(problemOf(clauses, null, [{ left: a, right: b }]), of(a, b))).toMatch(/not known/);
  expect(outcome(problemOf([...clauses, rule([], equals(a, b))], null), of(a, b))).toMatch(/not known/);
});

test("equality is reflexive", () => {
  const problem = problemOf([], [equals(X, a)]);
  expect(outcome(problem, derivation({ steps: [fire("query", [a])] }))).toBe("accepted");
  expect(outcome(problem, derivation({ steps: [fire("query", [b])] }))).toMatch(/not known/);
});

test.each([null, 3, "derivation", [[]], { kind: "constructor" }, { kind: "derivation" }])("%j is refused", (junk) => {
  expect(checkEvidence(pad, 0, "attack", junk).ok).toBe(false);
});

test("200,000 steps over terms as deep are checked", () => {
  const length = 200_000;
  const terms = [["a"], ...Array.from({ length }, (_, row) => ["f", row])];
  const steps = [fire(0), ...Array.from({ length }, (_, row) => fire(1, [row])), fire("query", [length])];
  const problem = problemOf([rule([], I(a)), rule([I(X)], I(f(X)))], [I(X)]);
  expect(outcome(problem, { kind: "derivation", terms, cases: [{ assume: [], steps }] })).toBe("accepted");
}, 60_000);

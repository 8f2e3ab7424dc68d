import fc from "fast-check";
import { expect, test } from "vitest";
import { SatSolver } from "../../../src/search/sat/solver.js";

function solverOf(variables, clauses) {
  const solver = new SatSolver(variables);
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

function finish(solver, assumption, budget) {
  for (;;) {
    const outcome = solver.solve(assumption, budget);
    if (outcome !== "paused") return outcome;
  }
}

const isSolution = (clauses, holds) => clauses.every((clause) => clause.some(holds));

test("it agrees with a truth table, however it is paused and whatever was assumed before", () => {
  const variables = 9;
  const literal = fc.noBias(fc.nat(2 * variables - 1));
  const clauses = fc.array(fc.array(literal, { minLength: 1, maxLength: 12 }), { maxLength: 4 });
  const triples = fc.array(fc.tuple(literal, literal, literal), { minLength: 25, maxLength: 50 });
  const seen = new Set();
  const property = fc.property(clauses, triples, fc.array(literal), fc.nat(30), (some, others, assumptions, budget) => {
    const formula = [...some, ...others];
    const solver = solverOf(variables, formula);
    for (const assumption of assumptions) {
      solver.solve(assumption ^ 1, budget);
      const outcome = finish(solver, assumption, budget);
      const whole = [[assumption], ...formula];
      const rows = Array.from({ length: 2 ** variables }, (_, bits) => (l) => ((bits >> (l >> 1)) & 1) !== (l & 1));
      expect(outcome).toBe(rows.some((holds) => isSolution(whole, holds)) ? "satisfiable" : "unsatisfiable");
      if (outcome === "satisfiable") expect(isSolution(whole, (l) => solver.holds(l))).toBe(true);
      seen.add(outcome);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(seen.size).toBe(2);
});

test("learnt clauses are forgotten safely: nine pigeons fit eight holes only if the last may stay out", () => {
  const [pigeons, holes] = [9, 8];
  const range = (length) => [...Array(length).keys()];
  const sits = (pigeon, hole) => 2 * (pigeon * holes + hole);
  const excused = sits(pigeons, 0);
  const formula = range(pigeons).flatMap((pigeon) => [
    [...range(holes).map((hole) => sits(pigeon, hole)), ...(pigeon === pigeons - 1 ? [excused] : [])],
    ...range(pigeon).flatMap((other) => range(holes).map((hole) => [sits(pigeon, hole) ^ 1, sits(other, hole) ^ 1])),
  ]);
  const solver = solverOf(pigeons * holes + 1, formula);
  expect(finish(solver, excused ^ 1, 10_000)).toBe("unsatisfiable");
  expect(finish(solver, excused, 10_000)).toBe("satisfiable");
  expect(isSolution(formula, (literal) => solver.holds(literal))).toBe(true);
}, 60_000);

import fc from "fast-check";
import { expect, test } from "vitest";
import { solveInequalities } from "../../src/algebra/inequalities.js";
import { Rational } from "../../src/algebra/rational.js";
import { choices } from "../../src/base/lists.js";

const row = (coefficients, constant, isStrict = false) => ({
  coefficients: coefficients.map(BigInt),
  constant: new Rational(BigInt(constant)),
  isStrict,
});

function holds({ coefficients, constant, isStrict }, values) {
  const { numerator } = values.reduce((total, value, i) => total.plus(value.scaled(coefficients[i])), constant);
  return isStrict ? numerator > 0n : numerator >= 0n;
}

test("a solution meets every row, and there is one whenever a grid has one", () => {
  const grid = Array.from({ length: 13 }, (_, i) => new Rational(BigInt(i), 3n));
  const small = fc.integer({ min: -2, max: 2 });
  const rows = fc.array(
    fc.tuple(fc.tuple(small, small), small, fc.boolean()).map((parts) => row(...parts)),
    { maxLength: 5 },
  );
  const property = fc.property(rows, (given) => {
    const values = solveInequalities(given, 2);
    if (values) expect(given.every((it) => holds(it, values)) && values.every((it) => it.numerator >= 0n)).toBe(true);
    else expect(choices([grid, grid]).some((point) => given.every((it) => holds(it, point)))).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("nothing is rounded", () => {
  const large = 10n ** 30n;
  expect(solveInequalities([row([1], -large, true), row([-1], large + 1n, true)], 1).join()).toBe(
    `${2n * large + 1n}/2`,
  );
  expect(solveInequalities([row([1], -large, true), row([-1], large)], 1)).toBeUndefined();
});

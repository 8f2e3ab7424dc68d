/* Linear inequalities over the rationals that are not negative, by Fourier-Motzkin elimination. Nothing is rounded. */
import { checkpoint } from "../base/limits.js";
import { gcd } from "./lattice.js";
import { Rational } from "./rational.js";

/** The constant and the multiples of the unknowns add up to at least zero, or to more. */
export interface Row {
  readonly coefficients: readonly bigint[];
  readonly constant: Rational;
  readonly isStrict: boolean;
}

interface Bound {
  readonly value: Rational;
  readonly isStrict: boolean;
}

/**
 * A value for each of the unknowns, or nothing if there is none. Each is as small as those before it allow, or whole if
 * there is no smallest. So differences that are bounded by whole numbers, and not strictly, get whole values.
 */
export function solveInequalities(given: readonly Row[], unknowns: number): Rational[] | undefined {
  const signs = Array.from({ length: unknowns }, (_, unknown) => ({
    coefficients: new Array<bigint>(unknowns).fill(0n).with(unknown, 1n),
    constant: new Rational(0n),
    isStrict: false,
  }));
  let rows = strongest([...given, ...signs]);
  const stages: Row[][] = [];
  for (let unknown = unknowns - 1; unknown >= 0; unknown--) {
    const lower = rows.filter(({ coefficients }) => coefficients[unknown] > 0n);
    const upper = rows.filter(({ coefficients }) => coefficients[unknown] < 0n);
    stages[unknown] = [...lower, ...upper];
    rows = strongest([
      ...rows.filter(({ coefficients }) => coefficients[unknown] === 0n),
      ...lower.flatMap((low) => upper.map((high) => eliminate(unknown, low, high))),
    ]);
  }
  if (rows.some(({ constant, isStrict }) => constant.numerator < (isStrict ? 1n : 0n))) return undefined;
  const values: Rational[] = [];
  for (const stage of stages) values.push(smallest(stage, values));
  return values;
}

function eliminate(unknown: number, low: Row, high: Row): Row {
  checkpoint(low.coefficients.length);
  const [lowFactor, highFactor] = [-high.coefficients[unknown], low.coefficients[unknown]];
  return {
    coefficients: low.coefficients.map((coefficient, i) => coefficient * lowFactor + high.coefficients[i] * highFactor),
    constant: low.constant.scaled(lowFactor).plus(high.constant.scaled(highFactor)),
    isStrict: low.isStrict || high.isStrict,
  };
}

/** Of the rows that differ only in their constants, one implies the others. */
function strongest(rows: readonly Row[]): Row[] {
  const kept = new Map<string, Row>();
  for (const { coefficients, constant, isStrict } of rows) {
    const divisor = coefficients.reduce(gcd, 0n) || 1n;
    const row = {
      coefficients: coefficients.map((it) => it / divisor),
      constant: constant.scaled(1n, divisor),
      isStrict,
    };
    const key = row.coefficients.join();
    const rival = kept.get(key);
    const comparison = rival ? row.constant.compare(rival.constant) : -1;
    if (comparison < 0 || (comparison === 0 && isStrict)) kept.set(key, row);
  }
  return [...kept.values()];
}

/** A value for the next unknown, which is the last that the rows mention. */
function smallest(rows: readonly Row[], values: readonly Rational[]): Rational {
  const [lower, upper]: Bound[][] = [[], []];
  for (const { coefficients, constant, isStrict } of rows) {
    const rest = values.reduce((total, value, i) => total.plus(value.scaled(coefficients[i])), constant);
    const coefficient = coefficients[values.length];
    (coefficient > 0n ? lower : upper).push({ value: rest.scaled(-1n, coefficient), isStrict });
  }
  const [low] = lower.sort((left, right) => right.value.compare(left.value) || +right.isStrict - +left.isStrict);
  const [high] = upper.sort((left, right) => left.value.compare(right.value) || +right.isStrict - +left.isStrict);
  if (!low.isStrict) return low.value;
  const whole = new Rational(low.value.numerator / low.value.denominator + 1n);
  const fits = !high || whole.compare(high.value) < (high.isStrict ? 0 : 1);
  return fits ? whole : low.value.plus(high.value).scaled(1n, 2n);
}

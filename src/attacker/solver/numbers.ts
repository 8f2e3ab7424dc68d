/*
 * The numbers of a solved system. Its inequalities hold, and a step's time is not less than that of a step before it.
 * That is all that time asks: steps that the order leaves unrelated can be sorted by their times.
 */
import { type Row, solveInequalities } from "../../algebra/inequalities.js";
import { Rational } from "../../algebra/rational.js";
import type { Term } from "../../logic/term.js";
import { atLeast, type Disequation, type Effect, type Inequality, isNumber } from "./program.js";
import type { System } from "./system.js";

/** A value for each variable that stands for a number; nothing if there are none that fit. */
export function solveNumbers(system: System): Map<Term, Rational> | undefined {
  const { numbers } = system.attacker.theory;
  const inequalities = [...timeOrder(system), ...system.inequalities];
  if (!numbers) return new Map();
  const read = (term: Term): ReturnType<typeof numbers.read> => numbers.read(system.value(term));
  const operands = inequalities.flatMap(({ terms }) => terms.map(([, term]) => read(term)));
  if (operands.includes(undefined)) return undefined;
  const unknowns = [...new Set(operands.flatMap((operand) => operand!.unknown ?? []))];
  for (const number of system.nonNumbers.map(read))
    if (number && (!number.unknown || unknowns.includes(number.unknown))) return undefined;

  const rows = inequalities.map(({ terms, constant, isStrict = false }): Row => {
    const coefficients = unknowns.map(() => 0n);
    for (const [coefficient, term] of terms) {
      const { offset, unknown } = read(term)!;
      constant += coefficient * offset;
      if (unknown) coefficients[unknowns.indexOf(unknown)] += coefficient;
    }
    return isStrict && numbers.areWhole
      ? { coefficients, constant: new Rational(constant - 1n), isStrict: false }
      : { coefficients, constant: new Rational(constant), isStrict };
  });
  const values = solveInequalities(rows, unknowns.length);
  return values && new Map(unknowns.map((unknown, i) => [unknown, values[i]]));
}

function timeOrder(system: System): Inequality[] {
  const timed = system.steps.flatMap((step) => (step.time ? { time: step.time, node: system.nodeOf(step)! } : []));
  const earlier = timed.map(({ time, node }) => ({
    time,
    others: timed.filter((it) => system.order.precedes(it.node, node)),
  }));
  // The first steps get their times first, and so start at zero.
  return earlier
    .sort((left, right) => left.others.length - right.others.length)
    .flatMap(({ time, others }) => [isNumber(time), ...others.map((other) => atLeast(time, other.time))]);
}

/** The inequalities of which one must hold, for a disequation that only the values of these unknowns can satisfy. */
export function keepApart(system: System, { lefts, rights }: Disequation, unknowns: readonly Term[]): Effect[] {
  const sides = (terms: readonly Term[]): Term[] => terms.map((term) => system.value(term));
  const unifier = system.bindings.unify(sides(lefts), sides(rights));
  if (!unifier) return [];
  const cases: Inequality[] = [];
  /** For a universal variable, the first unknown that fixes it. */
  const fixed = new Map<Term, { by: Term; offset: bigint }>();
  for (const unknown of unknowns) {
    const { offset, unknown: base } = system.attacker.theory.numbers!.read(unifier.resolve(unknown))!;
    const below = { terms: [[-1n, unknown] as const], constant: offset, isStrict: true };
    const other = base && (unknowns.includes(base) ? { by: base, offset: 0n } : fixed.get(base));
    if (!base) cases.push(below, { ...isNumber(unknown), constant: -offset, isStrict: true });
    else if (!other) {
      fixed.set(base, { by: unknown, offset });
      cases.push(below);
    } else if (base !== unknown) {
      const gap = offset - other.offset;
      cases.push(atLeast(unknown, other.by, gap, true), atLeast(other.by, unknown, -gap, true));
    }
  }
  return cases.map((inequality) => ({ inequalities: [inequality] }));
}

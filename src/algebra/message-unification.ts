import { substitute, type Substitution } from "../logic/substitution.js";
import { occursIn, variablesOf } from "../logic/subterms.js";
import { type Signature, type Term, variable } from "../logic/term.js";
import { is, isSum, raise, towerOf } from "./messages.js";
import { normalise } from "./protocol-theories.js";
import { type TermPair, unifiers } from "./xor-unification.js";

/** A substitution, and the first variable that neither it nor the terms that it came from use. */
export interface Unifier {
  readonly values: Substitution;
  readonly unused: number;
}

/** A quick test that never denies a unifier. */
export function mayUnify(left: Term, right: Term): boolean {
  if (left === right || left.variable >= 0 || right.variable >= 0) return true;
  if (left.ground && right.ground) return false;
  if (isSum(left) || isSum(right)) return true;
  return left.symbol === right.symbol && (is(left, "exp") || left.args.every((arg, i) => mayUnify(arg, right.args[i])));
}

/** Unifiers modulo xor and commuting exponents. Some are missed where a power stands inside a sum. */
export function* unifyMessages(signature: Signature, pairs: readonly TermPair[], start: Unifier): Generator<Unifier> {
  if (pairs.length === 0) return yield start;
  const [left, right] = pairs[0].map((term) => substitute(term, start.values));
  const rest = pairs.slice(1);
  if (left === right) return yield* unifyMessages(signature, rest, start);
  // Powers on one side are enough to make two of them meet, through a variable that occurs twice.
  if ([left, right].some((side) => side.variable >= 0 || isSum(side)) || !(hasPower(left) || hasPower(right))) {
    for (const values of unifiers(signature, left, right, start.unused))
      yield* unifyMessages(signature, rest, extended(start, values));
  } else if (is(left, "exp") && is(right, "exp")) {
    for (const [more, unused] of alignments(left, right, start.unused))
      yield* unifyMessages(signature, [...more, ...rest], { ...start, unused });
  } else if (left.symbol === right.symbol) {
    yield* unifyMessages(signature, [...left.args.map((arg, i): TermPair => [arg, right.args[i]]), ...rest], start);
  }
}

function hasPower(term: Term): boolean {
  return is(term, "exp") || term.args.some(hasPower);
}

function extended({ values, unused }: Unifier, more: Substitution): Unifier {
  const composed = values.map((value) => value && substitute(value, more));
  more.forEach((value, index) => (composed[index] ??= value));
  const introduced = variablesOf(more.filter((value) => value !== undefined));
  return { values: composed, unused: Math.max(unused, ...introduced.map((index) => index + 1)) };
}

/** Each exponent either meets one of the other power, or goes into the other's base, which must then be a variable. */
function* alignments(left: Term, right: Term, unused: number): Generator<[TermPair[], number]> {
  const { signature } = left.symbol;
  const [one, other] = [towerOf(normalise(left, [])), towerOf(normalise(right, []))];
  function* align(next: number, pairs: TermPair[], spare: Term[], unmet: Term[]): Generator<[TermPair[], number]> {
    if (next < one.exponents.length) {
      const exponent = one.exponents[next];
      for (const [i, partner] of unmet.entries()) {
        if (mayUnify(exponent, partner))
          yield* align(next + 1, [...pairs, [exponent, partner]], spare, unmet.toSpliced(i, 1));
      }
      if (other.base.variable >= 0) yield* align(next + 1, pairs, [...spare, exponent], unmet);
    } else if (spare.length + unmet.length === 0) yield [[...pairs, [one.base, other.base]], unused];
    else if (one.base === other.base) return;
    else if (unmet.length === 0) yield* bind(other.base, one.base, spare, pairs, unused);
    else if (spare.length === 0) yield* bind(one.base, other.base, unmet, pairs, unused);
    else
      for (const [more] of bind(other.base, variable(unused), spare, pairs, unused))
        yield* bind(one.base, variable(unused), unmet, more, unused + 1);
  }
  function* bind(
    unknown: Term,
    base: Term,
    exponents: Term[],
    pairs: TermPair[],
    next: number,
  ): Generator<[TermPair[], number]> {
    const power = raise(signature, base, exponents);
    if (unknown.variable >= 0 && !occursIn(unknown, power)) yield [[[unknown, power], ...pairs], next];
  }
  yield* align(0, [], [], other.exponents);
}

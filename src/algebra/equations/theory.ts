import { checkpoint } from "../../base/limits.js";
import { listAt } from "../../base/lists.js";
import type { Equation } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { subterms, variablesOf } from "../../logic/subterms.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import { match, unify } from "../../logic/unification.js";
import {
  chain,
  HOLE,
  identity,
  inContext,
  instance,
  isReducible,
  normalised,
  positions,
  renamed,
  reversed,
  type Rule,
  ruleOf,
} from "./rule.js";
import { occurrences, PathOrder, type ReductionOrder, SizeOrder } from "./termination.js";

/** Equations as a table: applied to normal forms, a symbol gives the normal form by one of its rules. */
export interface Theory {
  readonly variants: ReadonlyMap<Sym, readonly Rule[]>;
  /** No normal form holds an instance of the left side of one of these. */
  readonly reductions: readonly Rule[];
}

/** Why the equations have no such table. */
export interface Failure {
  readonly equation: Equation;
  readonly why: string;
}

const MAX_ADDED_RULES = 30;
/** For one symbol, beyond those that the equations state outright. Five exponents that commute have 120. */
const MAX_VARIANTS = 40;
const MAX_LINEAR_VARIANTS = 160;
/** Derived rules may be this many symbols larger than the largest that was given. */
const MAX_GROWTH = 20;
const MAX_EXPLORED = 150;
const SMALL = 4;

/**
 * Equations that share no symbol are taken apart, since confluence and innermost termination carry over to a disjoint
 * union. Each part must be linear, or else convergent, possibly after completion, beside permutations that it does not
 * overlap.
 */
export function exactTheory(equations: readonly Equation[]): Theory | Failure {
  if (!analysed.has(equations)) analysed.set(equations, analyse(equations));
  return analysed.get(equations)!;
}

const analysed = new WeakMap<readonly Equation[], Theory | Failure>();

/** A Failure, with the rule whose proof starts at the equation to blame. */
interface Obstacle {
  readonly rule: Rule;
  readonly why: string;
}

function analyse(equations: readonly Equation[]): Theory | Failure {
  const given = equations.map(ruleOf).filter(({ left, right }) => left !== right);
  const variants = new Map<Sym, readonly Rule[]>();
  const reductions: Rule[] = [];
  for (const part of disjointParts(given)) {
    const theory = theoryOfPart(part);
    if ("why" in theory) return { equation: equations[theory.rule.proof[0].equation], why: theory.why };
    for (const [symbol, rules] of theory.variants) variants.set(symbol, rules);
    reductions.push(...theory.reductions);
  }
  return { variants, reductions };
}

function disjointParts(rules: readonly Rule[]): Rule[][] {
  const symbolsOf = ({ left, right }: Rule): Sym[] =>
    [...subterms([left, right])].flatMap((term) => (term.variable < 0 ? term.symbol : []));
  const users = new Map<Sym, Rule[]>();
  for (const rule of rules) for (const symbol of symbolsOf(rule)) listAt(users, symbol).push(rule);
  const positions = new Map(rules.map((rule, i) => [rule, i]));
  const unplaced = new Set(rules);
  return rules.flatMap((first) => {
    if (!unplaced.delete(first)) return [];
    const part = [first];
    for (const rule of part) {
      for (const symbol of symbolsOf(rule)) {
        for (const other of users.get(symbol)!.splice(0)) if (unplaced.delete(other)) part.push(other);
      }
    }
    return [part.sort((one, other) => positions.get(one)! - positions.get(other)!)];
  });
}

function theoryOfPart(given: readonly Rule[]): Theory | Obstacle {
  const withSum = given.find(({ left, right }) => left.hasSum || right.hasSum);
  if (withSum) return { rule: withSum, why: "has a sum in it" };
  const first = convergentTheory(given, new PathOrder());
  if (!("why" in first) || given.every(isPermutation)) return first;
  const second = convergentTheory(given, new SizeOrder());
  if (!("why" in second)) return second;
  const third = given.every(isLinear) ? tabulate([], given) : first;
  return "why" in third ? first : third;
}

function convergentTheory(given: readonly Rule[], order: ReductionOrder): Theory | Obstacle {
  const reductions = complete(
    given.filter((rule) => !isPermutation(rule)),
    order,
  );
  if (!Array.isArray(reductions)) return reductions;
  const permutations = given.filter(isPermutation);
  const overlapping = permutations.find(({ left, right }) =>
    reductions.some((rule) => mayOverlap(rule.left, left) || mayOverlap(rule.left, right)),
  );
  if (overlapping) return { rule: overlapping, why: "overlaps an equation that reduces terms" };
  return tabulate(reductions, permutations);
}

/**
 * Linear equations are used in both directions, on the results and on the arguments. The steps that narrowing misses
 * lie inside the value of one variable, and are not needed once each message is written in one way throughout.
 */
function tabulate(reductions: readonly Rule[], linear: readonly Rule[]): Theory | Obstacle {
  const variants = new Map<Sym, Rule[]>();
  const bothWays = linear.flatMap((rule) => [rule, reversed(rule)]);
  const rules = [...reductions, ...bothWays];
  const most = linear.length > 0 ? MAX_LINEAR_VARIANTS : MAX_VARIANTS;
  for (const symbol of new Set(rules.map(({ left }) => left.symbol))) {
    const direct = rules.filter(({ left }) => left.symbol === symbol).length;
    const isNormal = ({ left }: Rule): boolean => !left.args.some((arg) => isReducible(arg, reductions));
    const found = narrowings(symbol, rules, direct + most, isNormal, bothWays);
    if (found.length > direct + most || isOversized(found.at(-1)!, rules))
      return { rule: found.at(-1)!, why: "has no small finite set of variants" };
    variants.set(
      symbol,
      found.filter(({ right }) => !isReducible(right, reductions)),
    );
  }
  return { variants, reductions };
}

/**
 * Some uses of any equations in either direction: the first `breadth` for each symbol, and as many more that shrink a
 * small term. Attacks found with it are real, but it may miss some.
 */
export function* unfoldedTheory(equations: readonly Equation[], breadth: number): Generator<undefined, Theory> {
  const usable = equations
    .map(ruleOf)
    .flatMap((rule) => [rule, reversed(rule)])
    .filter(({ left }) => left.symbol.kind === "function");
  const plain = usable.filter(({ left, right }) => !left.hasSum && !right.hasSum);
  const variants = new Map<Sym, Rule[]>();
  for (const symbol of new Set(usable.map(({ left }) => left.symbol))) {
    const direct = usable.filter(({ left }) => left.symbol === symbol);
    const first = narrowings(symbol, plain, direct.length + breadth, () => true);
    yield;
    const isSmall = ({ left, right }: Rule): boolean => left.size <= symbol.arity + SMALL && right.size <= left.size;
    const shrinking = narrowings(symbol, plain, MAX_EXPLORED, isSmall).filter(
      ({ left, right }) => right.size < left.size - 1,
    );
    const isNew = (rule: Rule): boolean => !first.some((known) => covers(known, rule));
    const best = shrinking
      .filter(isNew)
      .sort((one, other) => 4 * (one.right.size - other.right.size) + one.left.size - other.left.size);
    variants.set(symbol, [...first, ...best.slice(0, 2 * breadth), ...direct.filter((rule) => !plain.includes(rule))]);
    yield;
  }
  return { variants, reductions: [] };
}

/** Knuth-Bendix completion, bounded. It ends with rules that terminate and whose critical pairs all join. */
function complete(given: readonly Rule[], order: ReductionOrder): Rule[] | Obstacle {
  const failure = (rule: Rule, why: string): Obstacle => ({ rule, why });
  const rules: Rule[] = [];
  const pending = [...given];
  for (let next = 0; next < pending.length; next++) {
    const half = normalised(pending[next], rules);
    const joined = half && normalised(reversed(half), rules);
    if (!joined || isOversized(joined, given)) return failure(pending[next], "leads to ever larger rules");
    if (joined.left === joined.right) continue;
    const choices =
      next >= given.length && joined.left.size > joined.right.size
        ? [joined, reversed(joined)]
        : [reversed(joined), joined];
    const rule = choices.find(({ left, right }) => order.orient(left, right));
    if (!rule)
      return failure(
        joined,
        next < given.length ? "cannot be oriented so that rewriting ends" : "is not confluent with the others",
      );
    if (rules.push(rule) > given.length + MAX_ADDED_RULES) return failure(rule, "is not confluent with the others");
    for (const other of rules) pending.push(...narrow(reversed(rule), other), ...narrow(reversed(other), rule));
  }
  return rules;
}

/** The rule continued by one narrowing step on its right side, in every way. */
function narrow(start: Rule, rule: Rule, sparesRoot = false): Rule[] {
  const apart = renamed(rule, start.limit);
  return positions(start.right).flatMap(([subterm, context]) => {
    const unifier = sparesRoot && context === HOLE ? undefined : unify(subterm, apart.left);
    return unifier ? [instance(chain(start, inContext(context, apart)), unifier, apart.limit)] : [];
  });
}

/** Narrows `symbol(X1, ..., Xn)` until nothing new comes, or until there are more than `most` results. */
function narrowings(
  symbol: Sym,
  rules: readonly Rule[],
  most: number,
  isWanted: (rule: Rule) => boolean,
  onArguments: readonly Rule[] = [],
): Rule[] {
  const found = [identity(apply(symbol, variablesFrom(1, symbol.arity)))];
  for (const start of found) {
    const earlier = onArguments.flatMap((rule) => narrow(reversed(start), rule, true).map(reversed));
    for (const next of [...rules.flatMap((rule) => narrow(start, rule)), ...earlier]) {
      if (!isWanted(next) || found.some((known) => covers(known, next))) continue;
      if (found.push(next) > most || isOversized(next, rules)) return found;
    }
  }
  return found;
}

function covers(general: Rule, specific: Rule): boolean {
  checkpoint();
  const values: Term[] = [];
  return match(general.left, specific.left, values) && match(general.right, specific.right, values);
}

function isOversized({ left, right }: Rule, given: readonly Rule[]): boolean {
  return (
    given.length > 0 &&
    given.every((rule) => Math.max(left.size, right.size) > MAX_GROWTH + rule.left.size + rule.right.size)
  );
}

/**
 * Whether one term unifies with a part of the other once each occurrence of a variable stands for any term. Two
 * occurrences may be two forms of one message: if `f` commutes, `d(X, X)` applies to `d(f(a, b), f(b, a))`.
 */
function mayOverlap(one: Term, other: Term): boolean {
  const agree = (left: Term, right: Term): boolean =>
    left.variable >= 0 ||
    right.variable >= 0 ||
    (left.symbol === right.symbol && left.args.every((arg, i) => agree(arg, right.args[i])));
  const fitsIn = (whole: Term, term: Term): boolean => positions(whole).some(([part]) => agree(part, term));
  return fitsIn(one, other) || fitsIn(other, one);
}

/** Each variable occurs once on each side, and a function heads both, so that the equation can be used either way. */
function isLinear({ left, right }: Rule): boolean {
  const count = variablesOf([left, right]).length;
  return [left, right].every((side) => {
    const counts = [...occurrences(side).values()];
    return side.symbol.kind === "function" && counts.length === count && counts.every((times) => times === 1);
  });
}

/** Linear, and the same on both sides but for the places of its variables. */
function isPermutation(rule: Rule): boolean {
  const shape = (term: Term): Term => (term.variable >= 0 ? HOLE : apply(term.symbol, term.args.map(shape)));
  return shape(rule.left) === shape(rule.right) && isLinear(rule);
}

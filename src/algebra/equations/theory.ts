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
import { PathOrder } from "./termination.js";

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
const MAX_VARIANTS = 40;
/** Derived rules may be this many symbols larger than the largest that was given. */
const MAX_GROWTH = 20;
const MAX_EXPLORED = 150;
const SMALL = 4;

/**
 * Needs a convergent system, possibly after completion, beside permutations that overlap nothing but at their roots.
 */
export function exactTheory(equations: readonly Equation[]): Theory | Failure {
  if (!analysed.has(equations)) analysed.set(equations, analyse(equations));
  return analysed.get(equations)!;
}

const analysed = new WeakMap<readonly Equation[], Theory | Failure>();

function analyse(equations: readonly Equation[]): Theory | Failure {
  const failure = ({ proof }: Rule, why: string): Failure => ({ equation: equations[proof[0].equation], why });
  const given = equations.map(ruleOf).filter(({ left, right }) => left !== right);
  const withSum = given.find(({ left, right }) => left.hasSum || right.hasSum);
  if (withSum) return failure(withSum, "has a sum in it");

  const permutations = given.filter(isPermutation).flatMap((rule) => [rule, reversed(rule)]);
  const reductions = complete(
    given.filter((rule) => !isPermutation(rule)),
    failure,
  );
  if (!Array.isArray(reductions)) return reductions;
  for (const permutation of permutations) {
    const below = ({ left }: Rule): boolean => left.args.some((arg) => overlapsIn(arg, permutation));
    const meets = (rule: Rule): boolean => overlapsIn(rule.left, permutation) || overlapsIn(permutation.left, rule);
    if (permutations.some(below))
      return failure(permutation, "applies inside its own pattern or another's, without bound");
    if (reductions.some(meets)) return failure(permutation, "overlaps an equation that reduces terms");
  }

  const variants = new Map<Sym, Rule[]>();
  const rules = [...reductions, ...permutations];
  for (const symbol of new Set(rules.map(({ left }) => left.symbol))) {
    const found = narrowings(
      symbol,
      rules,
      MAX_VARIANTS,
      ({ left }) => !left.args.some((arg) => isReducible(arg, reductions)),
    );
    if (found.length > MAX_VARIANTS || isOversized(found.at(-1)!, rules))
      return failure(found.at(-1)!, "has no small finite set of variants");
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
function complete(given: readonly Rule[], failure: (rule: Rule, why: string) => Failure): Rule[] | Failure {
  const order = new PathOrder();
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
function narrow(start: Rule, rule: Rule): Rule[] {
  const apart = renamed(rule, start.limit);
  return positions(start.right).flatMap(([subterm, context]) => {
    const unifier = unify(subterm, apart.left);
    return unifier ? [instance(chain(start, inContext(context, apart)), unifier, apart.limit)] : [];
  });
}

/** Narrows `symbol(X1, ..., Xn)` until nothing new comes, or until there are more than `most` results. */
function narrowings(symbol: Sym, rules: readonly Rule[], most: number, isWanted: (rule: Rule) => boolean): Rule[] {
  const found = [identity(apply(symbol, variablesFrom(1, symbol.arity)))];
  for (const start of found) {
    for (const next of rules.flatMap((rule) => narrow(start, rule))) {
      if (!isWanted(next) || found.some((known) => covers(known, next))) continue;
      if (found.push(next) > most || isOversized(next, rules)) return found;
    }
  }
  return found;
}

function covers(general: Rule, specific: Rule): boolean {
  const values: Term[] = [];
  return match(general.left, specific.left, values) && match(general.right, specific.right, values);
}

function isOversized({ left, right }: Rule, given: readonly Rule[]): boolean {
  return (
    given.length > 0 &&
    given.every((rule) => Math.max(left.size, right.size) > MAX_GROWTH + rule.left.size + rule.right.size)
  );
}

function overlapsIn(term: Term, rule: Rule): boolean {
  const { left } = renamed(rule, identity(term).limit);
  return positions(term).some(([subterm]) => unify(subterm, left));
}

/** Linear, and the same on both sides but for the places of its variables. */
function isPermutation({ left, right }: Rule): boolean {
  const shape = (term: Term): Term => (term.variable >= 0 ? HOLE : apply(term.symbol, term.args.map(shape)));
  const occurrences = (term: Term): number =>
    term.variable >= 0 ? 1 : term.args.reduce((sum, arg) => sum + occurrences(arg), 0);
  const count = variablesOf([left, right]).length;
  const isLinear = (side: Term): boolean =>
    occurrences(side) === count && [...subterms([side])].filter((part) => part.variable >= 0).length === count;
  return left.variable < 0 && shape(left) === shape(right) && isLinear(left) && isLinear(right);
}

/*
 * Turns equations into rules. The rules are exact if the reductions terminate, their critical pairs join, and no
 * reduction overlaps a permutation: then equal terms have one normal form (Huet).
 */
import { checkpoint } from "../../base/limits.js";
import { Groups } from "../groups.js";
import { type Node, type Nodes, SUM } from "../terms.js";
import { Rewriting, type Rule, subnodes, type Theory, variablesIn } from "./rewriting.js";
import { Unification } from "./unification.js";

const MAX_ADDED_RULES = 30;
const MAX_RULE_SIZE = 200;
/** The search for a precedence is exponential. After so many comparisons the path order orients nothing more. */
const MAX_COMPARISONS = 200_000;

/** Whether the one term is above the other in a well-founded order that contexts and substitutions preserve. */
type Order = (left: Node, right: Node) => boolean;

/** Groups have normal forms of their own, which are exact beside equations that share no symbol with them. */
export function theoryOf(nodes: Nodes, equations: readonly Rule[]): Theory {
  const groups = new Groups(nodes, equations);
  if (!groups.exist) return rulesOf(nodes, equations);
  const theory = rulesOf(nodes, groups.others);
  const parts = subnodes(groups.others.flatMap(({ left, right }) => [left, right]));
  const areApart = ![...parts].some(({ head, args }) => groups.interprets(head, args.length));
  return { ...theory, groups, isExact: theory.isExact && areApart };
}

function rulesOf(nodes: Nodes, equations: readonly Rule[]): Theory {
  const syntax = new Unification(nodes, { reductions: [], permutations: [], isExact: true });
  const proper = equations.filter(({ left, right }) => left !== right);
  const permutations = proper.filter(isPermutation).flatMap((rule) => [rule, reversed(rule)]);
  const others = proper.filter((rule) => !isPermutation(rule));
  const bySize = complete(syntax, others, permutations, isLarger);
  const byPaths = bySize.isExact ? bySize : complete(syntax, others, permutations, pathOrder());
  const theory = byPaths.isExact ? byPaths : bySize;
  const hasSum = [...subnodes(proper.flatMap(({ left, right }) => [left, right]))].some(({ head }) => head === SUM);
  return { ...theory, isExact: theory.isExact && !hasSum };
}

/** Knuth-Bendix completion, bounded. An equation that cannot be oriented is left out. */
function complete(syntax: Unification, given: readonly Rule[], permutations: readonly Rule[], isAbove: Order): Theory {
  const reductions: Rule[] = [];
  const pending = [...given];
  let isExact = true;
  for (const equation of pending) {
    const rewriting = new Rewriting(syntax.nodes, { reductions, permutations: [], isExact });
    const [left, right] = [equation.left, equation.right].map((side) => rewriting.instance(side, new Map()));
    if (left === right) continue;
    const fits = reductions.length < given.length + MAX_ADDED_RULES && size(left) + size(right) < MAX_RULE_SIZE;
    const rule = fits && [{ left, right }, reversed({ left, right })].find((each) => isAbove(each.left, each.right));
    if (rule) {
      reductions.push(rule);
      for (const other of reductions) pending.push(...overlaps(syntax, rule, other), ...overlaps(syntax, other, rule));
    } else isExact = false;
  }
  const meet = (one: Rule, other: Rule): boolean =>
    mayApplyWithin(one.left, other.left) || mayApplyWithin(other.left, one.left);
  isExact &&= !permutations.some((permutation) => reductions.some((reduction) => meet(permutation, reduction)));
  return { reductions, permutations, isExact };
}

function mayApplyWithin(pattern: Node, outer: Node): boolean {
  return [...subnodes([outer])].some((part) => part.variable < 0 && mayMeet(pattern, part));
}

/** A variable that repeats rules nothing out, since its occurrences may be two forms of one message. */
function mayMeet(one: Node, other: Node): boolean {
  if (one.variable >= 0 || other.variable >= 0) return true;
  const haveOneHead = one.head === other.head && one.args.length === other.args.length;
  return haveOneHead && one.args.every((arg, i) => mayMeet(arg, other.args[i]));
}

/** The critical pairs in which the inner rule applies within the outer one's left side. */
function overlaps(syntax: Unification, outer: Rule, inner: Rule): Rule[] {
  const renaming = syntax.renaming([inner.left]);
  const [left, right] = [inner.left, inner.right].map((side) => syntax.resolve(side, renaming));
  const within = (node: Node, plug: (part: Node) => Node): Rule[] => {
    if (node.variable >= 0) return [];
    const here = syntax.unify([node], [left]).found.map((unifier) => ({
      left: syntax.resolve(plug(right), unifier),
      right: syntax.resolve(outer.right, unifier),
    }));
    const below = node.args.flatMap((arg, i) =>
      within(arg, (part) => plug(syntax.apply(node.head, node.args.with(i, part)))),
    );
    return [...here, ...below];
  };
  return within(outer.left, (part) => part);
}

function reversed({ left, right }: Rule): Rule {
  return { left: right, right: left };
}

function size(node: Node): number {
  return node.args.reduce((total, arg) => total + size(arg), 1);
}

function occurrences(variable: Node, node: Node): number {
  return node.args.reduce((total, arg) => total + occurrences(variable, arg), node === variable ? 1 : 0);
}

function keepsVariables(left: Node, right: Node): boolean {
  return variablesIn([right]).every((variable) => occurrences(variable, right) <= occurrences(variable, left));
}

function isPermutation({ left, right }: Rule): boolean {
  return size(left) === size(right) && keepsVariables(left, right) && keepsVariables(right, left);
}

function isLarger(left: Node, right: Node): boolean {
  return size(left) > size(right) && keepsVariables(left, right);
}

/** The lexicographic path order, whose precedence grows as comparisons need it. */
function pathOrder(): Order {
  const precedence: [string, string][] = [];
  let comparisons = 0;
  const precedes = (high: string, low: string): boolean =>
    high === low || precedence.some(([from, to]) => from === high && precedes(to, low));
  const compare: Order = (left, right) => {
    if (left.variable >= 0) return false;
    if (left.args.some((arg) => arg === right || isAbove(arg, right))) return true;
    if (right.variable >= 0 || !right.args.every((arg) => isAbove(left, arg))) return false;
    const [high, low] = [left, right].map(({ head, args }) => `${head}/${args.length}`);
    if (high === low) {
      const first = left.args.findIndex((arg, i) => arg !== right.args[i]);
      return first >= 0 && isAbove(left.args[first], right.args[first]);
    }
    if (precedes(low, high)) return false;
    if (!precedes(high, low)) precedence.push([high, low]);
    return true;
  };
  const isAbove: Order = (left, right) => {
    checkpoint();
    if (++comparisons > MAX_COMPARISONS) return false;
    const before = precedence.length;
    if (compare(left, right)) return true;
    precedence.length = before;
    return false;
  };
  return isAbove;
}

/* Matching and unification without equations. Each visits a shared subterm once. */
import { checkpoint } from "../../base/limits.js";
import type { Node, Nodes } from "../terms.js";

/** Values by variable. */
export type Values = ReadonlyMap<Node, Node>;

/** Numbers that no term table can use, even once a pair of cases has doubled its own. */
let unusedVariable = 2 ** 32;

export function freshVariable(nodes: Nodes): Node {
  return nodes.variable(unusedVariable++);
}

/** Rebuilds terms from the outside in. Where `image` gives a term, that replaces the subterm. */
export function rewriter(nodes: Nodes, image: (term: Node) => Node | undefined): (term: Node) => Node {
  const done = new Map<Node, Node>();
  const rewrite = (term: Node): Node => {
    let result = done.get(term);
    if (!result) {
      result = image(term) ?? (term.args.length === 0 ? term : nodes.apply(term.head, term.args.map(rewrite)));
      done.set(term, result);
    }
    return result;
  };
  return rewrite;
}

/** Replaces all variables at once. */
export function substitution(nodes: Nodes, values: Values): (term: Node) => Node {
  return rewriter(nodes, (term) => (term.ground ? term : values.get(term)));
}

/** Gives each variable a new name, the same in every term. */
export function renaming(nodes: Nodes): (term: Node) => Node {
  return rewriter(nodes, (term) => (term.ground ? term : term.variable >= 0 ? freshVariable(nodes) : undefined));
}

export function subtermsOf(terms: readonly Node[]): Set<Node> {
  const found = new Set(terms);
  for (const { args } of found) for (const arg of args) found.add(arg);
  return found;
}

export function variablesOf(terms: readonly Node[]): Node[] {
  return [...subtermsOf(terms)].filter(({ variable }) => variable >= 0);
}

/** The values of a pattern's variables, and of its other subterms, so far. The terms' variables count as constants. */
export class Match {
  readonly values = new Map<Node, Node>();
  private readonly order: Node[] = [];

  /** Whether the match extends to this pair in a way that satisfies `rest`. If not, it is left as it was. */
  extend(pattern: Node, term: Node, rest: () => boolean = () => true): boolean {
    checkpoint();
    const { length } = this.order;
    if (this.add(pattern, term) && rest()) return true;
    while (this.order.length > length) this.values.delete(this.order.pop()!);
    return false;
  }

  private add(pattern: Node, term: Node): boolean {
    if (pattern.ground) return pattern === term;
    if (pattern.variable < 0 && !haveSameHead(pattern, term)) return false;
    const known = this.values.get(pattern);
    if (known) return known === term;
    for (let i = 0; i < pattern.args.length; i++) if (!this.add(pattern.args[i], term.args[i])) return false;
    this.values.set(pattern, term);
    this.order.push(pattern);
    return true;
  }
}

export type Pair = readonly [Node, Node];

/**
 * The most general unifier of the pairs, as a function on terms. With `mayDefer`, a pair that it accepts is put in
 * `deferred` instead of being taken apart, as is a variable paired with a term that holds it.
 */
export function unify(
  nodes: Nodes,
  pairs: readonly Pair[],
  mayDefer?: (left: Node, right: Node) => boolean,
  deferred: Pair[] = [],
): ((term: Node) => Node) | undefined {
  const values = new Map<Node, Node>();
  const partners = new Map<Node, Node>();
  const valueOf = (term: Node): Node => (values.has(term) ? valueOf(values.get(term)!) : term);
  const occurs = (variable: Node, term: Node): boolean => {
    const reached = new Set([term]);
    for (const next of reached)
      for (const part of values.has(next) ? [values.get(next)!] : next.args) if (!part.ground) reached.add(part);
    return reached.has(variable);
  };
  const solve = (one: Node, other: Node): boolean => {
    checkpoint();
    const [left, right] = [valueOf(one), valueOf(other)];
    if (left === right || partners.get(left) === right) return true;
    if (left.variable < 0 && right.variable >= 0) return solve(right, left);
    if (left.variable >= 0 && !occurs(left, right)) return Boolean(values.set(left, right));
    if (mayDefer && (left.variable >= 0 || mayDefer(left, right))) return deferred.push([left, right]) > 0;
    if (left.variable >= 0 || !haveSameHead(left, right)) return false;
    partners.set(left, right);
    return left.args.every((arg, i) => solve(arg, right.args[i]));
  };
  if (!pairs.every(([left, right]) => solve(left, right))) return undefined;
  const instance = rewriter(nodes, (term): Node | undefined =>
    term.ground ? term : values.has(term) ? instance(values.get(term)!) : undefined,
  );
  return instance;
}

/** False only if the terms, or any renamings of them, do not unify. It looks a few levels deep and makes nothing. */
export function mayUnify(left: Node, right: Node, depth = 5): boolean {
  if (left.variable >= 0 || right.variable >= 0) return true;
  if (left.ground && right.ground) return left === right;
  if (!haveSameHead(left, right)) return false;
  for (let i = 0; depth > 0 && i < left.args.length; i++)
    if (!mayUnify(left.args[i], right.args[i], depth - 1)) return false;
  return true;
}

export function haveSameHead(left: Node, right: Node): boolean {
  return left.head === right.head && left.args.length === right.args.length;
}

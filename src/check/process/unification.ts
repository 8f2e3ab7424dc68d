/* Unification modulo the equations, by decomposition and narrowing. Each unifier is one; the list may lack some. */
import { checkpoint } from "../../base/limits.js";
import { type Node, SUM } from "../terms.js";
import { type Bindings, Rewriting, undecided, variablesIn } from "./rewriting.js";

export interface Unifiers {
  /** No bound variable occurs in their values. */
  readonly found: Bindings[];
  /** Whether every solution is an instance of one of them. */
  isComplete: boolean;
}

type Pair = readonly [Node, Node];

const MAX_NARROWINGS = 3;
const MAX_UNIFIERS = 1000;
/** Statements number their variables from zero, and have fewer than this. */
const FIRST_FRESH = 2 ** 30;

export class Unification extends Rewriting {
  private freshVariables = FIRST_FRESH;

  /** Whether two ground normal forms are equal. */
  equal(left: Node, right: Node): boolean {
    if (left !== right && !this.theory.isExact)
      undecided("the equations are too hard to show that two messages differ");
    return left === right;
  }

  /** The terms must be normal forms. */
  unify(lefts: readonly Node[], rights: readonly Node[], bindings: Bindings = new Map()): Unifiers {
    const result: Unifiers = { found: [], isComplete: this.theory.isExact };
    this.solve(zip(lefts, rights), bindings, MAX_NARROWINGS, result);
    return result;
  }

  /** A normal form with values for its variables. Unlike `instance` it does not visit ground subterms. */
  resolve(node: Node, bindings: Bindings, done = new Map<Node, Node>()): Node {
    if (node.ground || bindings.size === 0) return node;
    if (node.variable >= 0) return bindings.get(node.variable) ?? node;
    let result = done.get(node);
    if (!result) {
      const args = node.args.map((arg) => this.resolve(arg, bindings, done));
      result = this.apply(node.head, args);
      done.set(node, result);
    }
    return result;
  }

  /** Takes the variables of the terms to new ones. */
  renaming(terms: readonly Node[]): Bindings {
    return new Map(variablesIn(terms).map(({ variable }) => [variable, this.nodes.variable(this.freshVariables++)]));
  }

  /** Whether an instance of the term may have another head, or its arguments in other places. */
  isInterpreted({ head, args }: Node): boolean {
    return (
      head === SUM || this.isGrouped(head, args.length) || this.isPermuted(head) || this.reductionsAt(head).length > 0
    );
  }

  private solve(given: readonly Pair[], bindings: Bindings, narrowings: number, result: Unifiers): void {
    checkpoint();
    const pairs = given
      .map(([left, right]): Pair => [this.resolve(left, bindings), this.resolve(right, bindings)])
      .filter(([left, right]) => left !== right);
    if (pairs.some(([left, right]) => left.ground && right.ground)) return;
    if (result.found.length >= MAX_UNIFIERS) result.isComplete = false;
    else if (pairs.length === 0) result.found.push(bindings);
    else {
      // Easy pairs go first, since they may leave the hard ones ground.
      const isEasy = (pair: Pair): boolean => pair.every((side) => side.ground || !this.isInterpreted(side));
      const [[left, right]] = pairs.splice(Math.max(0, pairs.findIndex(isEasy)), 1);
      for (const { more, value, cost = 0 } of this.steps(left, right, result)) {
        if (cost > narrowings) result.isComplete = false;
        else this.solve([...more, ...pairs], value ? this.bind(bindings, value) : bindings, narrowings - cost, result);
      }
    }
  }

  private *steps(left: Node, right: Node, result: Unifiers): Generator<{ more: Pair[]; value?: Pair; cost?: number }> {
    const summands =
      left.head === SUM || right.head === SUM ? summandsOf(this.apply(SUM, [left, right])) : [left, right];
    const open = summands.filter(({ ground }) => !ground);
    for (const candidate of open.filter(({ variable }) => variable >= 0)) {
      const others = summands.filter((summand) => summand !== candidate);
      if (variablesIn(others).includes(candidate)) continue;
      yield { more: [], value: [candidate, this.apply(SUM, others)] };
      return;
    }
    if (hasOpen(summands, ({ head, args }) => this.isGrouped(head, args.length))) {
      const isFree = (side: Node): boolean => side.variable < 0 && !this.isInterpreted(side);
      result.isComplete &&= isFree(left) && isFree(right);
    }
    const isStable = ({ variable, head }: Node): boolean => variable < 0 && this.reductionsAt(head).length === 0;
    if (left.head === SUM || right.head === SUM) {
      // A summand that stays one must cancel against another.
      result.isComplete &&= open.every(isStable);
      const [first] = open.filter(({ variable }) => variable < 0);
      for (const other of first ? summands : []) {
        if (other === first || other.variable >= 0) continue;
        const rest = summands.filter((summand) => summand !== first && summand !== other);
        yield { more: [[first, other] as Pair, [this.apply(SUM, rest), this.apply(SUM, [])]] };
      }
      if (first) for (const step of this.narrowings(first, this.apply(SUM, [left, right, first]))) yield step;
    } else if (left.variable >= 0 || right.variable >= 0) {
      result.isComplete &&= !hasOpen([left, right], (node) => node.head === SUM || !isStable(node));
    } else {
      if (open.length === 2 && open.some(({ head }) => this.isPermuted(head))) result.isComplete = false;
      const [pattern, target] = left.ground ? [right, left] : [left, right];
      for (const { head, args } of this.forms(target)) {
        if (head === pattern.head && args.length === pattern.args.length) yield { more: zip(pattern.args, args) };
      }
      yield* this.narrowings(left, right);
      yield* this.narrowings(right, left);
    }
  }

  /** The ways in which an instance of the term reduces at its root. */
  private *narrowings(term: Node, other: Node): Generator<{ more: Pair[]; cost: number }> {
    for (const { left, right } of term.ground ? [] : this.reductionsAt(term.head)) {
      if (left.args.length !== term.args.length) continue;
      const renaming = this.renaming([left]);
      const sides = [...left.args, right].map((side) => this.instance(side, renaming));
      yield { more: zip([...term.args, other], sides), cost: 1 };
    }
  }

  private bind(bindings: Bindings, [{ variable }, value]: Pair): Bindings {
    const single = new Map([[variable, value]]);
    const extended = new Map(single);
    for (const [other, known] of bindings) extended.set(other, this.resolve(known, single));
    return extended;
  }
}

export function summandsOf(node: Node): readonly Node[] {
  return node.head === SUM ? node.args : [node];
}

/** Whether a subterm that has variables, and is none, passes the test. */
export function hasOpen(nodes: readonly Node[], test: (node: Node) => boolean): boolean {
  return nodes.some((node) => !node.ground && node.variable < 0 && (test(node) || hasOpen(node.args, test)));
}

function zip(lefts: readonly Node[], rights: readonly Node[]): Pair[] {
  return lefts.map((left, i) => [left, rights[i]]);
}

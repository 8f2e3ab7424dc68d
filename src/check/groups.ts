/*
 * Normal forms modulo the groups whose laws are among a problem's equations. Each step follows from those laws, so terms
 * with one normal form are equal. If no other equation is left, terms with different ones differ.
 */
import { checkpoint } from "../base/limits.js";
import type { Equation } from "../logic/problem.js";
import {
  type ExponentiationHeads,
  type GroupHeads,
  type HomomorphismHeads,
  keyOf,
  type Meaning,
  meaningsOf,
  type NodeEquation,
} from "./group-laws.js";
import { type Node, type Nodes, SUM } from "./terms.js";
import { refuse } from "./untrusted.js";

type Factors = ReadonlyMap<Node, bigint>;

/** Each row of a term table can double a power. */
const MAX_POWER = 2n ** 4096n;

export function groupsOf(nodes: Nodes, equations: readonly Equation[]): Groups {
  const nodeEquations = equations.map(({ left, right, variables }) => {
    const values = variables.map((_, i) => nodes.variable(i));
    return { left: nodes.instance(left, values), right: nodes.instance(right, values) };
  });
  return new Groups(nodes, nodeEquations);
}

export class Groups {
  /** Whether any symbol but xor has a meaning. */
  readonly exist: boolean;
  /** The equations that the normal forms do not account for. */
  readonly others: readonly NodeEquation[];
  private readonly meanings: ReadonlyMap<string, Meaning>;
  private readonly normalForms = new Map<Node, Node>();
  private readonly products = new Map<Node, Factors>();

  constructor(
    private readonly nodes: Nodes,
    equations: readonly NodeEquation[],
  ) {
    this.meanings = meaningsOf(nodes, equations);
    this.exist = this.meanings.size > 1;
    this.others = equations.filter(({ left, right }) => !this.exist || this.normal(left) !== this.normal(right));
  }

  /** Whether the head belongs to a group other than xor, or to a function on one. */
  interprets(head: string, arity: number): boolean {
    return this.exist && head !== SUM && this.meanings.has(keyOf(head, arity));
  }

  normal(node: Node): Node {
    const { normalForms } = this;
    const pending = [node];
    while (pending.length > 0) {
      const next = pending[pending.length - 1];
      const waiting = normalForms.has(next) ? [] : next.args.filter((arg) => !normalForms.has(arg));
      if (waiting.length === 0) pending.pop();
      else for (const arg of waiting) pending.push(arg);
      if (waiting.length > 0 || normalForms.has(next)) continue;
      const args = next.args.map((arg) => normalForms.get(arg)!);
      normalForms.set(next, next.variable >= 0 ? next : this.apply(next.head, args));
    }
    return normalForms.get(node)!;
  }

  /** The normal form of a head applied to normal forms. */
  apply(head: string, args: readonly Node[]): Node {
    const meaning = this.meanings.get(keyOf(head, args.length));
    if (!meaning) return this.nodes.apply(head, args);
    if (meaning.kind === "homomorphism") return this.image(meaning, args[0]);
    if (meaning.kind === "exponentiation") return this.raised(head, meaning, args[0], args[1]);
    return this.product(
      meaning.group,
      args.map((arg) => [arg, meaning.power]),
    );
  }

  private image({ head, from, to }: HomomorphismHeads, node: Node): Node {
    const images = [...this.factorsOf(from, node)].map(
      ([factor, power]) => [this.nodes.apply(head, [factor]), power] as const,
    );
    return this.product(to, images);
  }

  private raised(head: string, { group, link }: ExponentiationHeads, base: Node, exponent: Node): Node {
    const times = (inner: Node): Node =>
      this.product(group, [
        [inner, 1n],
        [exponent, 1n],
      ]);
    if (base.head === head && base.args.length === 2) {
      const total = times(base.args[1]);
      return total === group.unit ? base.args[0] : this.nodes.apply(head, [base.args[0], total]);
    }
    const factors = link ? [...this.factorsOf(link.to, base)] : [];
    if (!link || !factors.every(([factor]) => factor.head === link.head && factor.args.length === 1))
      return exponent === group.unit ? base : this.nodes.apply(head, [base, exponent]);
    const preimages = factors.map(([factor, power]) => [factor.args[0], power] as const);
    return this.image(link, times(this.product(link.from, preimages)));
  }

  private factorsOf(group: GroupHeads, node: Node): Factors {
    const meaning = this.meanings.get(keyOf(node.head, node.args.length));
    if (meaning?.kind !== "product" || meaning.group !== group) return new Map([[node, 1n]]);
    if (group.times === SUM) return new Map(node.args.map((summand) => [summand, 1n]));
    // The parts of a normal form need not be normal forms that were made here.
    if (!this.products.has(node))
      this.products.set(
        node,
        this.collect(
          group,
          node.args.map((arg) => [arg, meaning.power]),
        ),
      );
    return this.products.get(node)!;
  }

  private collect(group: GroupHeads, parts: readonly (readonly [Node, bigint])[]): Factors {
    const factors = new Map<Node, bigint>();
    for (const [part, times] of parts) {
      for (const [factor, power] of this.factorsOf(group, part)) {
        checkpoint();
        const total = (factors.get(factor) ?? 0n) + times * power;
        if (total > MAX_POWER || -total > MAX_POWER) refuse("a power may be at most 2 to the 4096");
        if (total === 0n || (group.times === SUM && total % 2n === 0n)) factors.delete(factor);
        else factors.set(factor, total);
      }
    }
    return factors;
  }

  /** The factors in the order of their ids, each to its power by repeated squaring. */
  private product(group: GroupHeads, parts: readonly (readonly [Node, bigint])[]): Node {
    const factors = this.collect(group, parts);
    if (group.times === SUM) return this.nodes.apply(SUM, [...factors.keys()]);
    const times = (list: readonly Node[]): Node => {
      if (list.length < 2) return list[0] ?? group.unit;
      const middle = list.length >> 1;
      return this.nodes.apply(group.times, [times(list.slice(0, middle)), times(list.slice(middle))]);
    };
    const raised = ([factor, power]: readonly [Node, bigint]): Node => {
      let result = factor;
      for (const bit of (power < 0n ? -power : power).toString(2).slice(1))
        result = times(bit === "1" ? [factor, result, result] : [result, result]);
      return power < 0n ? this.nodes.apply(group.inverse!, [result]) : result;
    };
    const node = times([...factors].sort(([left], [right]) => left.id - right.id).map(raised));
    if (node.head === group.times || node.head === group.inverse) this.products.set(node, factors);
    return node;
  }
}

/*
 * Normal forms. Permutations keep a term's size, so a term has finitely many forms under them, and the first that is
 * made stands for all. Every step here applies an equation, so terms with one normal form are always equal.
 */
import { checkpoint } from "../../base/limits.js";
import type { Groups } from "../groups.js";
import { type Node, type Nodes, SUM } from "../terms.js";
import { Refusal } from "../untrusted.js";

/** The checker can neither confirm nor refute something that the run depends on. */
export class Undecided extends Refusal {}

export function undecided(reason: string): never {
  throw new Undecided(reason);
}

export interface Rule {
  readonly left: Node;
  readonly right: Node;
}

export interface Theory {
  /** They terminate. */
  readonly reductions: readonly Rule[];
  /** Each in both directions. */
  readonly permutations: readonly Rule[];
  /** Whether terms with different normal forms are known to differ. */
  readonly isExact: boolean;
  /** Their laws are in neither list. */
  readonly groups?: Groups;
}

/** Values by variable number. */
export type Bindings = ReadonlyMap<number, Node>;

const MAX_FORMS = 200;

export class Rewriting {
  private readonly normalForms = new Map<Node, Node>();
  private readonly classes = new Map<Node, readonly Node[]>();
  private readonly reductions: ReadonlyMap<string, readonly Rule[]>;
  private readonly permutations: ReadonlyMap<string, readonly Rule[]>;

  constructor(
    readonly nodes: Nodes,
    readonly theory: Theory,
  ) {
    this.reductions = byHead(theory.reductions);
    this.permutations = byHead(theory.permutations);
  }

  /** The normal form of a symbol applied to normal forms. */
  apply(head: string, args: readonly Node[]): Node {
    checkpoint();
    if (this.isGrouped(head, args.length)) return this.theory.groups!.apply(head, args);
    const node = this.nodes.apply(head, args);
    if (head === SUM || !(this.reductions.has(head) || this.permutations.has(head))) return node;
    return this.normalForms.get(node) ?? this.normalise(node);
  }

  /** The normal form of any term, with values in normal form for some of its variables. */
  instance(term: Node, values: Bindings, done = new Map<Node, Node>()): Node {
    if (term.variable >= 0) return values.get(term.variable) ?? term;
    let result = done.get(term);
    if (!result) {
      const args = term.args.map((arg) => this.instance(arg, values, done));
      result = this.apply(term.head, args);
      done.set(term, result);
    }
    return result;
  }

  /** The ways to write a normal form as a symbol applied to normal forms. */
  forms(node: Node): readonly Node[] {
    return this.classes.get(node) ?? [node];
  }

  reductionsAt(head: string): readonly Rule[] {
    return this.reductions.get(head) ?? [];
  }

  isGrouped(head: string, arity: number): boolean {
    return this.theory.groups?.interprets(head, arity) ?? false;
  }

  isPermuted(head: string): boolean {
    return this.permutations.has(head);
  }

  private normalise(node: Node): Node {
    const forms = new Set([node]);
    for (const form of forms) {
      for (const { left, right } of this.reductionsAt(form.head)) {
        const [values] = this.matchArguments(left, form, new Map());
        if (!values) continue;
        const reduced = this.instance(right, values);
        this.normalForms.set(node, reduced);
        return reduced;
      }
      for (const { left, right } of this.permutations.get(form.head) ?? []) {
        for (const values of this.matchArguments(left, form, new Map())) {
          const args = right.args.map((arg) => this.instance(arg, values));
          forms.add(this.nodes.apply(right.head, args));
        }
      }
      if (forms.size > MAX_FORMS) undecided(`the equations give a message more than ${MAX_FORMS} forms`);
    }
    for (const form of forms) this.normalForms.set(form, node);
    this.classes.set(node, [...forms]);
    return node;
  }

  private matchArguments(pattern: Node, form: Node, start: Bindings): Bindings[] {
    if (pattern.head !== form.head || pattern.args.length !== form.args.length) return [];
    let matches = [start];
    pattern.args.forEach((arg, i) => {
      matches = matches.flatMap((values) => this.match(arg, form.args[i], values));
    });
    return matches;
  }

  private match(pattern: Node, node: Node, values: Bindings): Bindings[] {
    if (pattern.variable < 0) return this.forms(node).flatMap((form) => this.matchArguments(pattern, form, values));
    const value = values.get(pattern.variable);
    if (!value) return [new Map(values).set(pattern.variable, node)];
    return value === node ? [values] : [];
  }
}

function byHead(rules: readonly Rule[]): Map<string, Rule[]> {
  const index = new Map<string, Rule[]>();
  for (const rule of rules) index.set(rule.left.head, [...(index.get(rule.left.head) ?? []), rule]);
  return index;
}

/** The distinct subterms, each after its arguments. */
export function subnodes(nodes: Iterable<Node>, found = new Set<Node>()): Set<Node> {
  for (const node of nodes) if (!found.has(node)) subnodes(node.args, found).add(node);
  return found;
}

export function variablesIn(nodes: Iterable<Node>, seen = new Set<Node>()): Node[] {
  const found: Node[] = [];
  for (const node of nodes) {
    if (node.ground || seen.has(node)) continue;
    seen.add(node);
    found.push(...(node.variable >= 0 ? [node] : variablesIn(node.args, seen)));
  }
  return found;
}

/* A model's messages, as the checker's own nodes in normal form: their types, numbers and destructors. */
import type { Term } from "../../logic/term.js";
import type { Constructor, Destructor, ProcessModel } from "../../model/process.js";
import { headOf, type Node, Nodes, SUM } from "../terms.js";
import { undecided } from "./rewriting.js";
import { theoryOf } from "./theory.js";
import { Unification } from "./unification.js";

/** A message, or undefined for `fail`. */
export type Value = Node | undefined;

interface AttackerName {
  readonly number: number;
  readonly type: string;
}

const algebras = new WeakMap<ProcessModel, Algebra>();

export function algebraOf(model: ProcessModel): Algebra {
  if (!algebras.has(model)) algebras.set(model, new Algebra(model));
  return algebras.get(model)!;
}

export class Algebra extends Unification {
  readonly true: Node;
  readonly false: Node;
  readonly zero: Node;
  readonly successor: string;
  private readonly constructors = new Map<string, Constructor>();
  private readonly nameTypes = new Map<Node, string>();
  private readonly attackerNames = new Map<Node, AttackerName>();
  private readonly terms = new Map<Term, Node>();
  private readonly results = new Map<Destructor, Map<string, Value>>();

  constructor(readonly model: ProcessModel) {
    const nodes = new Nodes();
    const equations = model.equations.map(({ left, right, variables }) => {
      const values = variables.map((_, i) => nodes.variable(i));
      return { left: nodes.instance(left, values), right: nodes.instance(right, values) };
    });
    super(nodes, theoryOf(nodes, equations));
    for (const [symbol, constructor] of model.constructors)
      this.constructors.set(`${symbol.arity} ${headOf(symbol)}`, constructor);
    this.true = this.term(model.builtIn.true);
    this.false = this.term(model.builtIn.false);
    this.zero = this.term(model.builtIn.zero);
    this.successor = headOf(model.builtIn.successor);
  }

  /** The normal form of a term of the model. It keeps its variables. */
  term(term: Term): Node {
    if (term.variable >= 0) return this.nodes.variable(term.variable);
    let node = this.terms.get(term);
    if (!node) {
      const args = term.args.map((arg) => this.term(arg));
      node = this.apply(headOf(term.symbol), args);
      this.terms.set(term, node);
    }
    return node;
  }

  constructorOf(head: string, arity: number): Constructor | undefined {
    return this.constructors.get(`${arity} ${head}`);
  }

  /** No identifier starts with `#` or `@`, so these names differ from all that the model declares. */
  processName(binder: { readonly id: number; readonly type: string }, session: number): Node {
    return this.name(`#${binder.id}.${session}`, binder.type);
  }

  attackerName(number: number, type: string): Node {
    const node = this.name(`@${number}:${type}`, type);
    this.attackerNames.set(node, { number, type });
    return node;
  }

  /** A message that the attacker can always make: a name, unless the type has none. */
  anyMessage(number: number, type: string): Node {
    if (this.model.ignoresTypes) return this.attackerName(number, "bitstring");
    return type === "nat" ? this.zero : this.attackerName(number, type);
  }

  /** The term with such a message for each variable. */
  anyInstance(node: Node, type = "bitstring"): Node {
    if (node.ground) return node;
    if (node.variable >= 0) return this.anyMessage(0, type);
    const types = this.constructorOf(node.head, node.args.length)?.argumentTypes;
    return this.apply(
      node.head,
      node.args.map((arg, i) => this.anyInstance(arg, types?.[i] ?? type)),
    );
  }

  /** If the attacker makes the name, what it is made from. */
  ownName(node: Node): AttackerName | undefined {
    return this.attackerNames.get(node);
  }

  /** Whether a ground message may stand where the type is asked for. */
  hasType(node: Node, type: string): boolean {
    if (this.model.ignoresTypes || type === "any_type") return true;
    if (node.head === SUM) return node.args.every((summand) => this.hasType(summand, type));
    return (this.nameTypes.get(node) ?? this.constructorOf(node.head, node.args.length)?.type) === type;
  }

  /** The arguments of a ground message, if it has that head. */
  argumentsOf(node: Node, head: string, arity: number): readonly Node[] | undefined {
    const form = this.forms(node).find((each) => each.head === head && each.args.length === arity);
    if (!form && (!this.theory.isExact || this.reductionsAt(head).length > 0 || this.isGrouped(head, arity)))
      undecided("the equations are too hard to show that a message has not some form");
    return form?.args;
  }

  numberOf(node: Node): number | undefined {
    let [count, rest] = [0, node];
    for (
      let inner = this.argumentsOf(rest, this.successor, 1);
      inner;
      inner = this.argumentsOf(rest, this.successor, 1)
    )
      [count, rest] = [count + 1, inner[0]];
    return this.equal(rest, this.zero) ? count : undefined;
  }

  /** The runs of a model have most of their steps in common, so each result is kept. */
  destruct(destructor: Destructor, args: readonly Value[]): Value {
    if (!this.results.has(destructor)) this.results.set(destructor, new Map());
    const results = this.results.get(destructor)!;
    const key = args.map((arg) => arg?.id).join();
    if (!results.has(key)) results.set(key, this.byRules(destructor, args));
    return results.get(key);
  }

  private byRules({ name, rules }: Destructor, args: readonly Value[]): Value {
    let isSure = true;
    for (const rule of rules) {
      if (rule.isOtherwise && !isSure) break;
      const failing = new Set(rule.args.flatMap((arg, i) => (args[i] || arg === "fail" ? [] : arg.variable)));
      const fits = rule.args.every((arg, i) => (arg === "fail" || failing.has(arg.variable)) === !args[i]);
      if (!fits || ![...failing].every((variable) => rule.mayFail.includes(variable))) continue;
      const patterns = rule.args.flatMap((arg, i) => (arg === "fail" || !args[i] ? [] : this.term(arg)));
      const { found, isComplete } = this.unify(
        patterns,
        args.filter((arg) => arg !== undefined),
      );
      isSure &&= isComplete;
      if (found.length === 0) continue;
      if (rule.result === "fail" || failing.has(rule.result.variable)) return undefined;
      const pattern = this.term(rule.result);
      const result = found.map((values) => this.resolve(pattern, values)).find(({ ground }) => ground);
      if (result) return result;
      isSure = false;
    }
    return isSure ? undefined : undecided(`it is not known whether a rule of ${name} applies`);
  }

  private name(text: string, type: string): Node {
    const node = this.nodes.apply(`function ${text}`, []);
    this.nameTypes.set(node, type);
    return node;
  }
}

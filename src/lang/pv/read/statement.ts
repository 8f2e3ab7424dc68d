/* The terms of rules, equations, clauses and queries, which are built from constructors and quantified variables. */
import { fail } from "../../../base/diagnostic.js";
import type { Span } from "../../../base/source.js";
import { apply, type Term, variable } from "../../../logic/term.js";
import type { Destructor } from "../../../model/process.js";
import { MAX_DEPTH, numberOfVariable, TOO_DEEP } from "../../common/limits.js";
import { UNKNOWN } from "./findings.js";
import type { Globals, Namespace } from "./globals.js";
import type { BoundNode, Identifier, InfixNode, NameNode, TermNode, VariableNode } from "./syntax.js";

export interface TypedTerm {
  readonly term: Term;
  readonly type: string;
}

export interface DestructorCall {
  readonly destructor: Destructor;
  readonly args: readonly Term[];
}

/** What `let` has bound, by its name in the whole file. */
export type Bindings = ReadonlyMap<string, TypedTerm & { readonly name: string }>;

interface DeclaredVariable {
  readonly name: string;
  readonly type: string;
  readonly mayFail: boolean;
}

export const NO_BINDINGS: Bindings = new Map();

/** Reads one statement, and numbers its variables as they are met. */
export class StatementReader {
  readonly variables: string[] = [];
  readonly types: string[] = [];
  /** The variables declared `or fail`. */
  readonly mayFail: number[] = [];
  /** By their names in the whole file. */
  private readonly declared = new Map<string, DeclaredVariable>();

  constructor(
    protected readonly globals: Globals,
    protected readonly namespace: Namespace,
    variables: readonly VariableNode[],
    /** As in "cannot stand in ...". */
    protected readonly place: string,
  ) {
    for (const { name, type, mayFail } of variables)
      this.declared.set(namespace(name.name), { name: name.name, type: globals.type(type, namespace, true), mayFail });
  }

  term(node: TermNode, bindings: Bindings): TypedTerm {
    const result = this.build(node, bindings);
    return result.term.depth > MAX_DEPTH ? fail(node.span, TOO_DEEP, "limit") : result;
  }

  /** Reads the `let`s at the front, and returns what they lead to. */
  withoutLets(node: TermNode, bindings: Bindings): [TermNode, Bindings] {
    while (node.kind === "let" && node.pattern.kind === "variable" && !node.otherwise) {
      const { name } = node.pattern.name;
      bindings = new Map(bindings).set(this.namespace(name), { ...this.term(node.value, bindings), name });
      node = node.next!;
    }
    return [node, bindings];
  }

  /** An event, a table's entry or a predicate's fact. */
  atom(node: TermNode, bindings: Bindings, kind: "event" | "table" | "predicate"): Term {
    const [inner, scope] = this.withoutLets(node, bindings);
    if (inner.kind !== "name") return this.refuse(inner.span, `expected ${kind === "event" ? "an" : "a"} ${kind}`).term;
    const global = this.globals.find(inner.name, this.namespace, [kind]);
    const args = this.arguments(inner, scope, global?.argumentTypes);
    return global && args ? apply(global.symbol, args) : this.faulty().term;
  }

  protected isVariable(name: string, bindings: Bindings): boolean {
    return bindings.has(this.namespace(name)) || this.declared.has(this.namespace(name));
  }

  /** A destructor, a `letfun` or an operator, which the statement may not be able to hold. */
  protected evaluated(span: Span, what: string, _type: string, _call?: DestructorCall): TypedTerm {
    return this.refuse(span, `${what} cannot stand in ${this.place}, whose terms are made of constructors`);
  }

  protected boundName(node: BoundNode, _bindings: Bindings): TypedTerm {
    return this.refuse(node.span, `new ${node.name.name} cannot stand in ${this.place}`);
  }

  /** `*x`, or `choice[M, N]`. */
  protected special(node: TermNode, _bindings: Bindings): TypedTerm {
    return this.refuse(node.span, `this cannot stand in ${this.place}`);
  }

  protected freshVariable(name: string, type: string): TypedTerm {
    this.types.push(type);
    return { term: variable(this.variables.push(name) - 1), type };
  }

  protected refuse(span: Span, message: string): TypedTerm {
    this.globals.findings.error(span, message);
    return this.faulty();
  }

  private faulty(): TypedTerm {
    return { term: this.globals.builtIn.false, type: UNKNOWN };
  }

  private build(node: TermNode, bindings: Bindings): TypedTerm {
    switch (node.kind) {
      case "name":
        return this.application(node, bindings);
      case "tuple": {
        const parts = node.args.map((arg) => this.term(arg, bindings));
        const symbol = this.globals.tuple(parts.map(({ type }) => type));
        return {
          term: apply(
            symbol,
            parts.map(({ term }) => term),
          ),
          type: "bitstring",
        };
      }
      case "number":
        return this.plus(this.globals.builtIn.zero, node.value, node.span);
      case "infix":
        return this.infix(node, bindings);
      case "bound":
        return this.boundName(node, bindings);
      default: {
        const [inner, scope] = this.withoutLets(node, bindings);
        return inner === node ? this.special(node, bindings) : this.term(inner, scope);
      }
    }
  }

  private application(node: NameNode, bindings: Bindings): TypedTerm {
    const { name, span } = node.name;
    if (node.phase !== undefined || node.time) return this.refuse(node.span, "only a fact has a phase or a time");
    if (!node.args && this.isVariable(name, bindings)) return this.variable(node.name, bindings);
    if (name === "not" || (name === "is_nat" && !this.globals.get(name))) return this.evaluated(span, name, "bool");
    const global = this.globals.find(node.name, this.namespace, ["constructor", "destructor", "letfun"], () =>
      [...this.declared.values(), ...bindings.values()].map((known) => known.name),
    );
    const args = this.arguments(node, bindings, global?.argumentTypes);
    if (!global || !args) return this.faulty();
    if (global.kind !== "constructor") {
      const call = global.kind === "destructor" ? { destructor: global.destructor, args } : undefined;
      return this.evaluated(span, `the ${global.kind} ${name}`, global.type, call);
    }
    return { term: global.symbol ? apply(global.symbol, args) : args[0], type: global.type };
  }

  private arguments({ name, args = [] }: NameNode, bindings: Bindings, types?: readonly string[]): Term[] | undefined {
    const parts = args.map((arg) => this.term(arg, bindings));
    const fits = types && this.globals.findings.expectArguments(name, args, parts, types);
    return fits ? parts.map(({ term }) => term) : undefined;
  }

  private variable(use: Identifier, bindings: Bindings): TypedTerm {
    const known = bindings.get(this.namespace(use.name)) ?? this.declared.get(this.namespace(use.name))!;
    this.globals.findings.warnOfCapture(use, known.name);
    if ("term" in known) return known;
    const { name, type, mayFail } = known;
    const index = numberOfVariable(name, this.variables, use.span);
    if (mayFail && index === this.types.length) this.mayFail.push(index);
    this.types[index] = type;
    return { term: variable(index), type };
  }

  private infix(node: InfixNode, bindings: Bindings): TypedTerm {
    const { operator, span } = node;
    if (operator !== "+") return this.evaluated(span, `the operator ${operator}`, operator === "-" ? "nat" : "bool");
    const addition = additionOf(node);
    if (!addition) return this.refuse(span, NOT_AN_ADDITION);
    const { term, type } = this.term(addition.operand, bindings);
    this.globals.findings.expectType(addition.operand.span, "what is added to", type, "nat");
    return this.plus(term, addition.amount, span);
  }

  private plus(term: Term, amount: number, span: Span): TypedTerm {
    for (let i = withinNumbers(amount, span); i > 0; i--) term = apply(this.globals.builtIn.successor, [term]);
    return { term, type: "nat" };
  }
}

export const NOT_AN_ADDITION = "only a number that is written out can be added or subtracted";

/** `M + n`, `n + ... + n + M` or `M - n`. */
export function additionOf({ operator, left, right }: InfixNode): { operand: TermNode; amount: number } | undefined {
  if (right.kind === "number") return { operand: left, amount: right.value };
  let [amount, rest] = [0, left];
  while (rest.kind === "infix" && rest.operator === "+" && rest.right.kind === "number")
    [amount, rest] = [amount + rest.right.value, rest.left];
  return rest.kind === "number" && operator === "+" ? { operand: right, amount: amount + rest.value } : undefined;
}

/** A number is that many successors deep. */
const MAX_NUMBER = 1000;

export function withinNumbers(amount: number, span: Span): number {
  return amount > MAX_NUMBER ? fail(span, `this number is above the limit of ${MAX_NUMBER}`, "limit") : amount;
}

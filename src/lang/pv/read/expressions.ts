/* Checks and expands the terms of a process. */
import type { Span } from "../../../base/source.js";
import type { Sym } from "../../../logic/term.js";
import type { Expression } from "../../../model/process.js";
import { Expansion, type Typed, valuesOf } from "./expansion.js";
import { UNKNOWN } from "./findings.js";
import type { Global } from "./globals.js";
import { Operands } from "./operands.js";
import { binderNamed, namesIn, type Scope } from "./scope.js";
import { additionOf, NOT_AN_ADDITION, withinNumbers } from "./statement.js";
import { readCall, readStep } from "./steps.js";
import type { InfixNode, NameNode, TermNode } from "./syntax.js";

const CALLABLE = ["constructor", "destructor", "letfun", "predicate"] as const;

export class ExpressionReader extends Expansion {
  expression(node: TermNode, scope: Scope): Typed {
    this.descend(node.span);
    const typed = build(node, scope, this);
    this.ascend();
    return typed;
  }
}

function failure(span: Span, walk: Expansion): Expression {
  return { id: walk.nextId(span), span, kind: "fail" };
}

function refuse(span: Span, message: string, walk: Expansion): Typed {
  walk.globals.findings.error(span, message);
  return { value: failure(span, walk), type: UNKNOWN };
}

function construct(symbol: Sym, args: readonly Expression[], span: Span, walk: Expansion): Expression {
  return { id: walk.nextId(span), span, kind: "construct", symbol, args };
}

function build(node: TermNode, scope: Scope, walk: Expansion): Typed {
  const { span } = node;
  const { findings, builtIn } = walk.globals;
  switch (node.kind) {
    case "name":
      return application(node, scope, walk);
    case "tuple": {
      const parts = node.args.map((arg) => walk.expression(arg, scope));
      const symbol = walk.tuple(parts.map(({ type }) => type));
      return { value: construct(symbol, valuesOf(parts), span, walk), type: "bitstring" };
    }
    case "number":
      return plus(construct(builtIn.zero.symbol, [], span, walk), node.value, span, walk);
    case "infix":
      return infix(node, scope, walk);
    case "choice": {
      walk.choice ??= span;
      const left = walk.expression(node.left, scope);
      walk.expressionOf(left.type, "like the first choice, the second", node.right, scope);
      return left;
    }
    case "fail":
      return refuse(span, "fail can stand only in a rewrite rule", walk);
    case "bound":
      return refuse(span, `in a process a new name has a type: new ${node.name.name}: TYPE; TERM`, walk);
    case "wildcard":
      return refuse(span, "* can stand only in nounif and select", walk);
    default: {
      let type = UNKNOWN;
      const id = walk.nextId(span);
      const step = readStep<"expression">(
        node,
        scope.isInTerm ? scope : { ...scope, isInTerm: true },
        walk,
        (branch, inner) => {
          const next = node[branch];
          if (!next) return failure(span, walk);
          const typed = walk.expression(next, inner);
          if (branch === "next") type = typed.type;
          else findings.expectType(next.span, "like the first branch, the else branch", typed.type, type);
          return typed.value;
        },
      );
      return { value: { id, span, ...step }, type };
    }
  }
}

function application(node: NameNode, scope: Scope, walk: Expansion): Typed {
  const { name, args: nodes = [], span } = node;
  const { globals } = walk;
  if (node.phase !== undefined || node.time) return refuse(span, "only a fact in a query has a phase or a time", walk);
  const binder = binderNamed(scope, scope.namespace(name.name));
  if (binder) globals.findings.warnOfCapture(name, binder.name);
  if (binder && !node.args)
    return { value: { id: walk.nextId(span), span, kind: "variable", binder }, type: binder.type };
  if (binder) return refuse(name.span, `${name.name} is a variable here, and takes no arguments`, walk);
  const parts = nodes.map((arg) => walk.expression(arg, scope));
  const args = valuesOf(parts);
  if (name.name === "not" || (name.name === "is_nat" && !globals.get(name.name))) {
    globals.findings.expectArguments(name, nodes, parts, [name.name === "not" ? "bool" : UNKNOWN]);
    return { value: { id: walk.nextId(span), span, kind: "operator", operator: name.name, args }, type: "bool" };
  }
  const global = globals.find(name, scope.namespace, CALLABLE, () => namesIn(scope));
  const type = global && "type" in global ? global.type : global ? "bool" : UNKNOWN;
  if (!global || !globals.findings.expectArguments(name, nodes, parts, global.argumentTypes))
    return { value: failure(span, walk), type };
  return { value: call(global, args, span, scope, walk), type };
}

function call(
  global: Global & { readonly kind: (typeof CALLABLE)[number] },
  args: readonly Expression[],
  span: Span,
  scope: Scope,
  walk: Expansion,
): Expression {
  switch (global.kind) {
    case "constructor":
      return global.symbol ? construct(global.symbol, args, span, walk) : args[0];
    case "destructor":
      return { id: walk.nextId(span), span, kind: "destruct", destructor: global.destructor, args };
    case "predicate":
      return { id: walk.nextId(span), span, kind: "predicate", predicate: global.symbol, args };
    case "letfun":
      if (!walk.followsCalls) return failure(span, walk);
      return readCall<"expression">(global, args, { ...scope, isInTerm: true }, walk, {
        body: (inner) => walk.expression(global.node.body, inner).value,
        stop: (at) => failure(at, walk),
      });
  }
}

function infix(node: InfixNode, scope: Scope, walk: Expansion): Typed {
  const { operator, span } = node;
  if (operator === "==>") return refuse(span, "==> can stand only in a query", walk);
  if (operator === "+" || operator === "-") {
    const addition = additionOf(node);
    if (!addition) return refuse(span, NOT_AN_ADDITION, walk);
    const { operand, amount } = addition;
    const value = walk.expressionOf("nat", `each side of ${operator}`, operand, scope);
    if (operator === "+") return plus(value, amount, span, walk);
    return {
      value: { id: walk.nextId(span), span, kind: "minus", value, amount: withinNumbers(amount, span) },
      type: "nat",
    };
  }
  const operands = new Operands<"expression">(scope, walk);
  const sides = operands.read([node.left, node.right]);
  const { findings } = walk.globals;
  if (operator === "=" || operator === "<>")
    findings.expectType(node.right.span, `like the left side of ${operator}, the right`, sides[1].type, sides[0].type);
  else {
    const type = operator === "&&" || operator === "||" ? "bool" : "nat";
    for (const [i, side] of [node.left, node.right].entries())
      findings.expectType(side.span, `each side of ${operator}`, sides[i].type, type);
  }
  const args = valuesOf(sides);
  const form =
    operator === "<" || operator === "<="
      ? ({ operator: operator === "<" ? ">" : ">=", args: args.reverse() } as const)
      : { operator, args };
  return { value: operands.before({ id: walk.nextId(span), span, kind: "operator", ...form }), type: "bool" };
}

function plus(value: Expression, amount: number, span: Span, walk: Expansion): Typed {
  for (let i = withinNumbers(amount, span); i > 0; i--)
    value = construct(walk.globals.builtIn.successor, [value], span, walk);
  return { value, type: "nat" };
}

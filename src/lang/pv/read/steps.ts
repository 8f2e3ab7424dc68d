/* The steps that processes and terms share, and the binding of arguments at a call. */
import type { Span } from "../../../base/source.js";
import { suggestion } from "../../../base/wording.js";
import type { Sym } from "../../../logic/term.js";
import type { Binder, Expression, Step } from "../../../model/process.js";
import { type Expansion, valuesOf } from "./expansion.js";
import { UNKNOWN } from "./findings.js";
import type { Global } from "./globals.js";
import { checkLookup } from "./lookups.js";
import { Operands, placed, type Results } from "./operands.js";
import { PatternReader } from "./patterns.js";
import { binderNamed, namesIn, type Scope, withBinders } from "./scope.js";
import type { Identifier, StepHead, TermNode } from "./syntax.js";

/** `follow` reads a branch of the step in a scope, or makes the end that stands for a missing one. */
export function readStep<Of extends keyof Results>(
  node: StepHead & { readonly span: Span },
  scope: Scope,
  walk: Expansion,
  follow: (branch: "next" | "otherwise", scope: Scope) => Results[Of],
): Step<Of> {
  const { globals } = walk;
  const branches = (binders: readonly Binder[]): Record<"next" | "otherwise", Results[Of]> => ({
    next: follow("next", withBinders(scope, binders)),
    otherwise: follow("otherwise", scope),
  });
  switch (node.kind) {
    case "new": {
      const type = globals.type(node.type, scope.namespace);
      if (type === "nat") globals.findings.error(node.type.span, "a name cannot be a natural number", "type");
      const args = node.args?.flatMap((arg) => variableInScope(arg, scope, walk) ?? []);
      const restriction = { binder: walk.bind(node.name, type, scope), args };
      walk.restrict(restriction, scope);
      return { kind: "new", restriction, next: follow("next", withBinders(scope, [restriction.binder])) };
    }
    case "let": {
      const { value, type } = walk.expression(node.value, scope);
      const [reader, operands, { effects }] = [new PatternReader(scope, walk), new Operands<Of>(scope, walk), walk];
      const { pattern } = reader.read(node.pattern, type);
      const test =
        walk.effects === effects
          ? { value, pattern }
          : { value: operands.variableFor(value), pattern: operands.inPattern(pattern) };
      return operands.beforeStep({ kind: "let", ...test, ...branches(reader.binders) }, node.span);
    }
    case "if":
      return {
        kind: "if",
        condition: walk.expressionOf("bool", "a condition", node.condition, scope),
        ...branches([]),
      };
    case "suchthat": {
      const binders = node.variables.map(({ name, type }) =>
        walk.bind(name, globals.type(type, scope.namespace), scope),
      );
      const condition = walk.expressionOf("bool", "a condition", node.condition, withBinders(scope, binders));
      const fact = walk.followsCalls ? factOf(condition, walk) : { predicate: globals.signature.equals, args: [] };
      return { kind: "suchthat", binders, ...fact, ...branches(binders) };
    }
    case "event": {
      const [event, args] = readAtom("event", node.name, node.args, scope, walk);
      return { kind: "event", event: walk.eventIn(scope, event), args, next: follow("next", scope) };
    }
    case "insert": {
      const [table, args] = readAtom("table", node.name, node.args, scope, walk);
      return { kind: "insert", table, args, next: follow("next", scope) };
    }
    case "get": {
      const table = globals.find(node.name, scope.namespace, ["table"]);
      const fits = table && globals.findings.expectCount(node.name, node.patterns.length, table.argumentTypes);
      const [reader, operands, { effects }] = [new PatternReader(scope, walk), new Operands<Of>(scope, walk), walk];
      const patterns = node.patterns.map(
        (part, i) => reader.read(part, fits ? table.argumentTypes[i] : UNKNOWN).pattern,
      );
      const inner = withBinders(scope, reader.binders);
      const step: Step<Of> = {
        kind: "get",
        table: table?.symbol ?? globals.signature.equals,
        patterns: walk.effects === effects ? patterns : patterns.map(operands.inPattern),
        condition: node.condition && walk.expressionOf("bool", "a condition", node.condition, inner),
        isPrecise: isPrecise(node.options, walk),
        ...branches(reader.binders),
      };
      if (step.condition && walk.followsCalls) checkLookup(step.condition, globals.findings);
      return operands.beforeStep(step, node.span);
    }
  }
}

/**
 * Binds the parameters in order, and reads the body. `stop` is what follows an argument that fails, and `bound` may put
 * steps after a parameter that cannot hold a failure.
 */
export function readCall<Of extends keyof Results>(
  { node, namespace, argumentTypes }: Global & { readonly kind: "macro" | "letfun" },
  args: readonly Expression[],
  caller: Scope,
  walk: Expansion,
  read: {
    body(scope: Scope): Results[Of];
    stop(span: Span): Results[Of];
    bound?(binder: Binder, next: Results[Of]): Results[Of];
  },
): Results[Of] {
  const scope = { ...caller, namespace, variables: undefined };
  // As in ProVerif, queries can name a parameter unless it may fail, or a letfun is given a variable that is no name.
  const isRenamed = (arg: Expression): boolean =>
    node.kind === "letfun" && arg.kind === "variable" && !walk.names.has(arg.binder);
  const binders = node.parameters.map(({ name, mayFail }, i) =>
    walk.binder(name, argumentTypes[i], scope, !mayFail && !isRenamed(args[i])),
  );
  walk.descend(node.name.span, binders.length);
  let next = read.body(withBinders(scope, binders));
  walk.ascend(binders.length);
  for (let i = binders.length - 1; i >= 0; i--) {
    const [binder, value, { span }] = [binders[i], args[i], args[i]];
    const step: Step<Of> = node.parameters[i].mayFail
      ? { kind: "bind", binder, value, next }
      : {
          kind: "let",
          pattern: { kind: "variable", binder, span: binder.span },
          value,
          next: read.bound?.(binder, next) ?? next,
          otherwise: read.stop(span),
        };
    next = placed<Of>(step, span, walk);
  }
  return next;
}

export function isPrecise(options: readonly Identifier[], { globals }: Expansion): boolean {
  for (const { name, span } of options)
    if (name !== "precise") globals.findings.error(span, `the only option here is precise, not ${name}`);
  return options.length > 0 || globals.settings.isPrecise;
}

/** Any condition but a predicate's fact or a comparison is the fact that it equals `true`. */
function factOf(condition: Expression, walk: Expansion): { predicate: Sym; args: readonly Expression[] } {
  const { span } = condition;
  if (condition.kind === "predicate") return { predicate: condition.predicate, args: condition.args };
  if (condition.kind === "operator" && (condition.operator === "=" || condition.operator === "<>")) {
    const predicate = walk.predicates.relation(condition.operator === "=" ? "equal" : "different", span);
    return { predicate, args: condition.args };
  }
  const truth: Expression = {
    id: walk.nextId(span),
    span,
    kind: "construct",
    symbol: walk.globals.builtIn.true.symbol,
    args: [],
  };
  return { predicate: walk.predicates.relation("equal", span), args: [condition, truth] };
}

function readAtom(
  kind: "event" | "table",
  name: Identifier,
  nodes: readonly TermNode[],
  scope: Scope,
  walk: Expansion,
): [Sym, Expression[]] {
  const { globals } = walk;
  const global = globals.find(name, scope.namespace, [kind]);
  walk.effects++;
  const parts = nodes.map((arg) => walk.expression(arg, scope));
  if (global) globals.findings.expectArguments(name, nodes, parts, global.argumentTypes);
  return [global?.symbol ?? globals.signature.equals, valuesOf(parts)];
}

function variableInScope({ name, span }: Identifier, scope: Scope, walk: Expansion): Binder | undefined {
  return (
    binderNamed(scope, scope.namespace(name)) ??
    walk.globals.findings.error(span, `${name} is no variable here${suggestion(name, namesIn(scope))}`, "undeclared")
  );
}

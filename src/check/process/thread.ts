/* One sequential thread. It runs by itself up to each step that others can see or choose, and waits there. */
import { checkpoint } from "../../base/limits.js";
import type { Binder, Expression, Pattern, Process } from "../../model/process.js";
import { headOf, type Node } from "../terms.js";
import type { Algebra, Value } from "./algebra.js";
import { matchedFields } from "./data.js";
import { undecided } from "./rewriting.js";

/** What a thread waits to do. */
export type Action = { readonly point: Process | Expression } & (
  | { readonly kind: "parallel"; readonly branches: readonly Process[] }
  | { readonly kind: "copy"; readonly body: Process }
  | { readonly kind: "in"; readonly channel: Node; readonly pattern: Pattern }
  | { readonly kind: "out"; readonly channel: Node; readonly message: Node }
  | { readonly kind: "event" | "insert"; readonly atom: Node }
  | { readonly kind: "get"; readonly get: Get }
  /** The atom's variables, from 0 to `count`, are to get values. */
  | { readonly kind: "suchthat"; readonly atom: Node; readonly count: number }
  | { readonly kind: "phase"; readonly phase: number }
  | { readonly kind: "sync"; readonly barrier: number; readonly tag: string }
);

export type Get = Extract<Process | Expression, { kind: "get" }>;

/** It is resumed with the message, the entry's fields or the values, or with nothing for `else`. */
export type Steps<Result> = Generator<Action, Result, readonly Node[] | undefined>;

/** The variables in scope, the innermost first. */
export interface Scope {
  readonly binder: Binder;
  readonly value: Value;
  readonly outer?: Scope;
}

type Binding = readonly [Binder, Value];
type Shared = Extract<
  Process | Expression,
  { kind: "new" | "let" | "bind" | "if" | "suchthat" | "event" | "insert" | "get" }
>;

export class Thread {
  /** Where it is in the process. An expression that it waits in lies within this point. */
  point: Process;
  private scope: Scope | undefined;
  private readonly values = new Map<Binder, Value>();

  constructor(
    private readonly algebra: Algebra,
    start: Process,
    /** One for each replication above it, the outermost first. */
    readonly sessions: readonly number[],
    private readonly onBound: (thread: Thread, scope: Scope, isNew: boolean) => void,
    readonly parent?: Thread,
  ) {
    this.point = start;
    this.scope = parent?.scope;
  }

  get session(): number {
    return this.sessions.at(-1) ?? 0;
  }

  valueOf(binder: Binder): Value {
    return this.values.has(binder) ? this.values.get(binder) : this.parent?.valueOf(binder);
  }

  *run(): Steps<void> {
    for (let next: Process | undefined = this.point; next; next = yield* this.advance(next)) this.point = next;
  }

  /** Runs some of the thread's code to see what it would do. Nobody learns of what it binds. */
  preview<Result>(code: (copy: Thread) => Steps<Result>, holds: (atom: Node) => boolean): Result {
    const refuseNames = (_thread: Thread, _scope: Scope, isNew: boolean): void => {
      if (isNew) undecided("a condition makes a name");
    };
    const steps = code(new Thread(this.algebra, this.point, this.sessions, refuseNames, this));
    for (let next = steps.next(); ;) {
      if (next.done) return next.value;
      if (next.value.kind !== "suchthat" || next.value.count > 0) undecided("a condition has effects");
      next = steps.next(holds(next.value.atom) ? [] : undefined);
    }
  }

  /** Whether the messages fit. The condition sees the patterns' variables, but they are bound only once it holds. */
  *accepts(patterns: readonly Pattern[], messages: readonly Node[], condition?: Expression): Steps<boolean> {
    const bindings: Binding[] = [];
    for (const [i, pattern] of patterns.entries())
      if (!(yield* this.match(pattern, messages[i], bindings))) return false;
    if (condition) {
      const { scope } = this;
      for (const [binder, value] of bindings) this.scope = { binder, value, outer: this.scope };
      const value = yield* this.evaluate(condition);
      this.scope = scope;
      if (value === undefined || !this.algebra.equal(value, this.algebra.true)) return false;
    }
    for (const [binder, value] of bindings) this.bind(binder, value);
    return true;
  }

  *evaluate(expression: Expression): Steps<Value> {
    const { algebra } = this;
    checkpoint();
    switch (expression.kind) {
      case "variable":
        return this.valueOf(expression.binder);
      case "fail":
        return undefined;
      case "construct": {
        const args = yield* this.messages(expression.args);
        return args && algebra.apply(algebra.nodes.headOf(expression.symbol), args);
      }
      case "destruct":
        return algebra.destruct(expression.destructor, yield* this.evaluateAll(expression.args));
      case "operator":
        return yield* this.operate(expression);
      case "minus": {
        let value = yield* this.evaluate(expression.value);
        for (let i = 0; value && i < expression.amount; i++)
          value = algebra.argumentsOf(value, algebra.successor, 1)?.[0];
        return value;
      }
      case "predicate": {
        const args = yield* this.messages(expression.args);
        const atom = args && algebra.apply(headOf(expression.predicate), args);
        return atom && this.truth((yield { kind: "suchthat", point: expression, atom, count: 0 }) !== undefined);
      }
      default: {
        const { scope } = this;
        let next: Expression | undefined = expression;
        while (next && "next" in next) next = yield* this.step(next);
        const value = next && (yield* this.evaluate(next));
        this.scope = scope;
        return value;
      }
    }
  }

  private *advance(point: Process): Steps<Process | undefined> {
    checkpoint();
    switch (point.kind) {
      case "nil":
        return undefined;
      case "parallel":
        yield { kind: "parallel", point, branches: point.branches };
        return undefined;
      case "replicate":
        yield { kind: "copy", point, body: point.next };
        return point;
      case "macro":
        return point.next;
      case "in": {
        const channel = yield* this.evaluate(point.channel);
        const received = channel && (yield { kind: "in", point, channel, pattern: point.pattern });
        return received && (yield* this.accepts([point.pattern], received)) ? point.next : undefined;
      }
      case "out": {
        const parts = yield* this.messages([point.channel, point.message]);
        if (parts) yield { kind: "out", point, channel: parts[0], message: parts[1] };
        return parts && point.next;
      }
      case "phase":
        yield { kind: "phase", point, phase: point.phase };
        return point.next;
      case "sync":
        yield { kind: "sync", point, barrier: point.barrier, tag: point.tag };
        return point.next;
      default:
        return yield* this.step(point);
    }
  }

  /** Gives the branch that follows, if one does. */
  private step<Point extends Shared>(point: Point): Steps<Point["next"] | undefined>;
  private *step(point: Shared): Steps<Process | Expression | undefined> {
    const { algebra } = this;
    switch (point.kind) {
      case "new":
        this.bind(point.restriction.binder, algebra.processName(point.restriction.binder, this.session), true);
        return point.next;
      case "let": {
        const value = yield* this.evaluate(point.value);
        return value && (yield* this.accepts([point.pattern], [value])) ? point.next : point.otherwise;
      }
      case "bind":
        this.bind(point.binder, yield* this.evaluate(point.value));
        return point.next;
      case "if": {
        const value = yield* this.evaluate(point.condition);
        return value && (algebra.equal(value, algebra.true) ? point.next : point.otherwise);
      }
      case "event":
      case "insert": {
        const args = yield* this.messages(point.args);
        const head = headOf(point.kind === "event" ? point.event : point.table);
        if (args) yield { kind: point.kind, point, atom: algebra.apply(head, args) };
        return args && point.next;
      }
      case "get": {
        const fields = yield { kind: "get", point, get: point };
        if (!fields) return point.otherwise;
        return (yield* this.accepts(point.patterns, fields, point.condition)) ? point.next : undefined;
      }
      case "suchthat": {
        const { binders } = point;
        binders.forEach((binder, i) => this.values.set(binder, algebra.nodes.variable(i)));
        const args = yield* this.messages(point.args);
        if (!args) return undefined;
        const atom = algebra.apply(headOf(point.predicate), args);
        const values = yield { kind: "suchthat", point, atom, count: binders.length };
        if (!values) return point.otherwise;
        if (!binders.every(({ type }, i) => algebra.hasType(values[i], type))) return undefined;
        binders.forEach((binder, i) => this.bind(binder, values[i]));
        return point.next;
      }
    }
  }

  private *operate({ operator, args }: Extract<Expression, { kind: "operator" }>): Steps<Value> {
    const { algebra } = this;
    if (operator === "&&" || operator === "||") {
      for (const arg of args.slice(0, -1)) {
        const value = yield* this.evaluate(arg);
        if (!value) return undefined;
        if (algebra.equal(value, algebra.true) === (operator === "||")) return this.truth(operator === "||");
      }
      return yield* this.evaluate(args.at(-1)!);
    }
    const values = yield* this.messages(args);
    if (!values) return undefined;
    if (operator === "=" || operator === "<>")
      return this.truth(algebra.equal(values[0], values[1]) === (operator === "="));
    if (operator === "not") return this.truth(!algebra.equal(values[0], algebra.true));
    const [left, right] = values.map((value) => algebra.numberOf(value));
    if (operator === "is_nat") return this.truth(left !== undefined);
    if (left === undefined || right === undefined) return undefined;
    return this.truth(operator === ">" ? left > right : left >= right);
  }

  private *match(pattern: Pattern, message: Node, bindings: Binding[]): Steps<boolean> {
    const { algebra } = this;
    if (pattern.kind === "equal") {
      const value = yield* this.evaluate(pattern.value);
      return value !== undefined && algebra.equal(value, message);
    }
    if (pattern.kind === "variable") {
      // A later pattern of a `get` may use it.
      this.values.set(pattern.binder, message);
      bindings.push([pattern.binder, message]);
      return algebra.hasType(message, pattern.binder.type);
    }
    const args = matchedFields(algebra, message, algebra.nodes.headOf(pattern.symbol), pattern.args.length);
    if (!args) return false;
    for (const [i, arg] of args.entries()) if (!(yield* this.match(pattern.args[i], arg, bindings))) return false;
    return true;
  }

  private *evaluateAll(expressions: readonly Expression[]): Steps<Value[]> {
    const values: Value[] = [];
    for (const expression of expressions)
      values.push(expression.kind === "variable" ? this.valueOf(expression.binder) : yield* this.evaluate(expression));
    return values;
  }

  /** Nothing if one of them fails. */
  private *messages(expressions: readonly Expression[]): Steps<Node[] | undefined> {
    const values = yield* this.evaluateAll(expressions);
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  private truth(holds: boolean): Node {
    return holds ? this.algebra.true : this.algebra.false;
  }

  private bind(binder: Binder, value: Value, isNew = false): void {
    this.values.set(binder, value);
    this.scope = { binder, value, outer: this.scope };
    this.onBound(this, this.scope, isNew);
  }
}

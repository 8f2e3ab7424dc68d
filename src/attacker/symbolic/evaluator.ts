/*
 * Symbolic evaluation of a process's expressions, patterns and sequential steps. It is exact: for any values of the
 * variables, what the step does is an instance of one of the outcomes, whose constraints those values meet. Only the
 * outcomes that the caller has no use for may be missing.
 */
import { checkpoint } from "../../base/limits.js";
import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Term, variable } from "../../logic/term.js";
import { bindersOf, leavesOf, partsOf } from "../../model/process-walk.js";
import type { Binder, Expression, Pattern, Process, ProcessModel, Step } from "../../model/process.js";
import { Conditions } from "./conditions.js";
import { acceptsFailure, applyDestructor } from "./destructors.js";
import { areMessages, joined, type Outcome, plainValue, type Split, valued, type Ways } from "./outcomes.js";
import type { At, Effects, State, Value } from "./state.js";
import type { Unifier } from "./unifier.js";

/** The outcomes that the caller wants: those that may be `true`, all messages, or failures too. */
export type WantedOutcomes = "true" | "message" | "all";

type AnyStep = At<Step<"process">["kind"]>;

/** Where a step leads. Without `next`, the process stops or the expression fails. */
export interface Branch<Extra, Next> {
  readonly state: State<Extra>;
  readonly next?: Next;
}

type Bind<Extra> = (binder: Binder, value: Value, state: State<Extra>) => State<Extra>[];

interface Arguments<Extra> {
  readonly state: State<Extra>;
  readonly values: readonly Value[];
}

export class Evaluator<Extra> {
  readonly conditions: Conditions;
  private readonly acting = new Map<Process | Expression, boolean>();

  constructor(
    private readonly model: ProcessModel,
    unifier: Unifier,
    private readonly effects: Effects<Extra>,
  ) {
    this.conditions = new Conditions(model.builtIn, unifier);
  }

  evaluate(expression: Expression, state: State<Extra>, wants: WantedOutcomes): Outcome<Extra>[] {
    const value = plainValue(expression, state);
    if (value) return value === "fail" && wants !== "all" ? [] : [{ state, value }];
    const outcomes: Outcome<Extra>[] = [];
    const pending: Branch<Extra, Expression>[] = [{ state, next: expression }];
    while (pending.length > 0) {
      const { state, next } = pending.pop()!;
      if (next && "next" in next) pending.push(...this.step(next, state, wants === "all").reverse());
      else outcomes.push(...(next ? this.compute(next, state, wants) : [{ state, value: "fail" as const }]));
    }
    return wants === "all" ? outcomes : outcomes.filter(({ value }) => value !== "fail");
  }

  /** The ways in which none of the expressions fails. */
  messages(expressions: readonly Expression[], state: State<Extra>): { state: State<Extra>; values: Term[] }[] {
    return this.evaluateAll(expressions, state, false).filter(
      (outcome): outcome is { state: State<Extra>; values: Term[] } => !outcome.values.includes("fail"),
    );
  }

  /** Matches each message with its pattern, and binds the patterns' variables. */
  match(
    patterns: readonly Pattern[],
    messages: readonly Term[],
    state: State<Extra>,
    wantsNo: boolean,
    bind: Bind<Extra> = this.bind,
  ): Split<Extra> {
    const [first] = patterns;
    if (patterns.length === 1 && first.kind === "variable")
      return { yes: bind(first.binder, messages[0], state), no: [] };

    // Each `=M` is evaluated first, in the scope outside. The whole shape is then tested at once, so it fails in one way.
    const leaves = leavesOf(patterns);
    const tests = leaves.flatMap((leaf) => (leaf.kind === "equal" ? leaf.value : []));
    const binders = leaves.flatMap((leaf) => (leaf.kind === "variable" ? leaf.binder : []));
    return joined(this.evaluateAll(tests, state, wantsNo), ({ state, values }) => {
      if (!areMessages(values)) return { yes: [], no: [state] };
      const unknowns = variablesFrom(state.bindings.limit, binders.length);
      const rest = { equal: values.toReversed(), variable: unknowns.toReversed() };
      const shapeOf = (pattern: Pattern): Term =>
        pattern.kind === "data" ? apply(pattern.symbol, pattern.args.map(shapeOf)) : rest[pattern.kind].pop()!;
      const wider = { ...state, bindings: state.bindings.extended(binders.length) };
      const split = this.conditions.equal(messages, patterns.map(shapeOf), wider, { count: binders.length, wantsNo });
      const yes = binders.reduce(
        (states, binder, i) => states.flatMap((sofar) => bind(binder, sofar.bindings.follow(unknowns[i]), sofar)),
        split.yes,
      );
      return { yes, no: split.no };
    });
  }

  /** The branches of a step. Those that end at once are left out, unless failures are wanted. */
  step<Point extends AnyStep>(
    point: Point,
    state: State<Extra>,
    wantsFailure: boolean,
  ): Branch<Extra, Point["next"]>[] {
    checkpoint(10);
    const step: AnyStep = point;
    // Most steps of an expanded process only name an argument.
    const named = step.kind === "let" && step.pattern.kind === "variable" && plainValue(step.value, state);
    if (named && named !== "fail" && step.pattern.kind === "variable")
      return this.bind(step.pattern.binder, named, state).map((state) => ({ state, next: step.next }));
    const otherwise = "otherwise" in step ? step.otherwise : undefined;
    const wantsNo = !!otherwise && otherwise.kind !== "nil" && (wantsFailure || otherwise.kind !== "fail");
    const { yes, no, failed = [] } = this.take(step, state, wantsNo, wantsFailure);
    const branches: Branch<Extra, Process | Expression>[] = yes.map((state) => ({ state, next: step.next }));
    if (wantsNo) for (const state of no) branches.push({ state, next: otherwise });
    if (wantsFailure) for (const state of failed) branches.push({ state });
    return branches;
  }

  private take(step: AnyStep, start: State<Extra>, wantsNo: boolean, wantsFailure: boolean): Ways<Extra> {
    const { effects } = this;
    switch (step.kind) {
      case "new": {
        const [name, state] = effects.name(step, start);
        return { yes: this.bind(step.restriction.binder, name, state), no: [] };
      }
      case "bind": {
        const outcomes = this.evaluate(step.value, start, "all");
        return { yes: outcomes.flatMap(({ state, value }) => this.bind(step.binder, value, state)), no: [] };
      }
      case "let":
        return joined(this.evaluate(step.value, start, wantsNo ? "all" : "message"), ({ state, value }) =>
          value === "fail" ? { yes: [], no: [state] } : this.match([step.pattern], [value], state, wantsNo),
        );
      case "if":
        return this.test(step.condition, start, wantsNo, wantsFailure);
      case "event":
      case "insert":
        return joined(this.evaluateAll(step.args, start, wantsFailure), ({ state, values }) => {
          if (!areMessages(values)) return { yes: [], no: [], failed: [state] };
          const yes =
            step.kind === "event"
              ? effects.event(step, apply(step.event, values), state)
              : effects.insert(step, apply(step.table, values), state);
          return { yes, no: [] };
        });
      case "get": {
        const { patterns, condition } = step;
        // What a `=M` does happens even if the table is empty.
        const tests = partsOf(step) as Expression[];
        if (tests.some((test) => this.acts(test))) this.evaluateAll(tests, start, false);
        const columns = variablesFrom(start.bindings.limit, patterns.length);
        const wider = { ...start, bindings: start.bindings.extended(columns.length) };
        const yes = effects
          .get(step, apply(step.table, columns), wider)
          .flatMap((state) =>
            condition ? this.admit(step, condition, columns, state) : this.match(patterns, columns, state, false).yes,
          );
        return { yes, no: wantsNo ? effects.absent(step, start) : [] };
      }
      case "suchthat": {
        const unknowns = variablesFrom(start.bindings.limit, step.binders.length);
        const scope = step.binders.reduce((scope, { id }, i) => scope.with(id, unknowns[i]), start.scope);
        const wider = { ...start, scope, bindings: start.bindings.extended(unknowns.length) };
        return joined(this.evaluateAll(step.args, wider, wantsFailure), ({ state, values }) => {
          if (!areMessages(values)) return { yes: [], no: [], failed: [state] };
          const atom = apply(step.predicate, values);
          const yes = step.binders.reduce(
            (states, binder, i) => states.flatMap((sofar) => effects.bound(binder, unknowns[i], sofar)),
            effects.holds(step, atom, state),
          );
          return { yes, no: wantsNo ? effects.absent(step, state, atom) : [] };
        });
      }
    }
  }

  /** The condition of a `get` sees the patterns' variables, but they count as bound only once it holds. */
  private admit(get: At<"get">, condition: Expression, columns: readonly Term[], start: State<Extra>): State<Extra>[] {
    const admitted = this.match(get.patterns, columns, start, false, (...binding) => [
      withValue(...binding),
    ]).yes.flatMap((state) => this.test(condition, state, false, false).yes);
    return bindersOf(get).reduce(
      (states, binder) => states.flatMap((state) => this.bind(binder, state.scope.get(binder.id)!, state)),
      admitted,
    );
  }

  private test(
    condition: Expression,
    start: State<Extra>,
    wantsNo: boolean,
    wantsFailure: boolean,
  ): Required<Ways<Extra>> {
    const wants = wantsFailure ? "all" : wantsNo ? "message" : "true";
    return joined(this.evaluate(condition, start, wants), ({ state, value }) =>
      value === "fail"
        ? { yes: [], no: [], failed: [state] }
        : this.conditions.equal([value], [this.model.builtIn.true], state, { wantsNo }),
    );
  }

  private compute(
    expression: Exclude<Expression, AnyStep>,
    start: State<Extra>,
    wants: WantedOutcomes,
  ): Outcome<Extra>[] {
    const wantsFailure = wants === "all";
    const strictly = (
      args: readonly Expression[],
      body: (values: readonly Term[], state: State<Extra>) => Outcome<Extra>[],
    ): Outcome<Extra>[] =>
      this.evaluateAll(args, start, wantsFailure).flatMap(({ state, values }) =>
        areMessages(values) ? body(values, state) : { state, value: "fail" },
      );
    switch (expression.kind) {
      case "variable":
      case "fail":
        return [{ state: start, value: plainValue(expression, start)! }];
      case "construct":
        return strictly(expression.args, (values, state) => [{ state, value: apply(expression.symbol, values) }]);
      case "destruct": {
        const { destructor, args } = expression;
        return this.evaluateAll(args, start, wantsFailure || acceptsFailure(destructor)).flatMap(({ state, values }) =>
          applyDestructor(destructor, values, state, this.conditions, wantsFailure),
        );
      }
      case "minus":
        return strictly([expression.value], (values, state) => {
          const rest = variable(state.bindings.limit);
          const wider = { ...state, bindings: state.bindings.extended(1) };
          const whole = this.conditions.plus(rest, expression.amount);
          const { yes, no } = this.conditions.equal(values, [whole], wider, { count: 1, wantsNo: wantsFailure });
          return [...valued(yes, rest), ...valued(no, "fail")];
        });
      case "predicate":
        return strictly(expression.args, (values, state) => {
          const atom = apply(expression.predicate, values);
          const no = wants === "true" ? [] : this.effects.absent(expression, state, atom);
          return this.booleans({ yes: this.effects.holds(expression, atom, state), no });
        });
      case "operator": {
        const { operator, args } = expression;
        if (operator !== "&&" && operator !== "||" && operator !== "not")
          return strictly(args, (values, state) =>
            this.booleans(this.conditions.compare(operator, values, state, wants !== "true")),
          );
        const { yes, no, failed } = this.test(args[0], start, operator !== "&&" || wants !== "true", wantsFailure);
        if (operator === "not") return this.booleans({ yes: no, no: yes, failed });
        const [decided, open] = operator === "&&" ? [{ yes: [], no }, yes] : [{ yes, no: [] }, no];
        return [
          ...open.flatMap((state) => this.evaluate(args[1], state, wants)),
          ...this.booleans({ ...decided, failed }),
        ];
      }
    }
  }

  /** From left to right. An argument is evaluated even if an earlier one has failed, which shows if it acts. */
  private evaluateAll(
    expressions: readonly Expression[],
    state: State<Extra>,
    wantsFailure: boolean,
  ): Arguments<Extra>[] {
    const plain = expressions.map((expression) => plainValue(expression, state));
    if (!plain.includes(undefined)) return [{ state, values: plain as Value[] }];
    let found: Arguments<Extra>[] = [{ state, values: [] }];
    for (const [position, expression] of expressions.entries()) {
      const wants =
        wantsFailure || expressions.some((later, i) => i > position && this.acts(later)) ? "all" : "message";
      found = found.flatMap(({ state, values }) =>
        this.evaluate(expression, state, wants).map(({ state, value }) => ({ state, values: [...values, value] })),
      );
    }
    return found;
  }

  /** Whether evaluating it may leave a trace in the run, even if its value is not used. */
  private acts(expression: Process | Expression): boolean {
    if (expression.kind === "variable") return false;
    if (!this.acting.has(expression)) {
      const binds = "next" in expression;
      this.acting.set(expression, binds || partsOf(expression).some((part) => this.acts(part)));
    }
    return this.acting.get(expression)!;
  }

  private readonly bind: Bind<Extra> = (binder, value, state) => {
    const bound = withValue(binder, value, state);
    return value === "fail" ? [bound] : this.effects.bound(binder, value, bound);
  };

  private booleans({ yes, no, failed = [] }: Ways<Extra>): Outcome<Extra>[] {
    const { builtIn } = this.model;
    return [...valued(yes, builtIn.true), ...valued(no, builtIn.false), ...valued(failed, "fail")];
  }
}

function withValue<Extra>(binder: Binder, value: Value, state: State<Extra>): State<Extra> {
  return { ...state, scope: state.scope.with(binder.id, value) };
}

/* The Dolev-Yao attacker, in each phase: it applies what is public, takes data apart, and uses the channels it knows. */
import { Bindings } from "../../../attacker/symbolic/bindings.js";
import type { Conditions } from "../../../attacker/symbolic/conditions.js";
import { applyDestructor } from "../../../attacker/symbolic/destructors.js";
import { initialState, type Value } from "../../../attacker/symbolic/state.js";
import { choices } from "../../../base/lists.js";
import type { Span } from "../../../base/source.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../../logic/term.js";
import type { Constructor, Destructor, ProcessModel } from "../../../model/process.js";
import type { ClauseList } from "./clause-list.js";
import type { ModelSymbols } from "./symbols.js";
import type { TranslationOrigin } from "./translation.js";

const [X, Y] = variablesFrom(0, 2);

export class AttackerClauses {
  /** For what no declaration stands behind. */
  private readonly nowhere: Span;

  constructor(
    private readonly model: ProcessModel,
    private readonly symbols: ModelSymbols,
    private readonly conditions: Conditions,
    private readonly list: ClauseList,
  ) {
    this.nowhere = { source: { name: "the attacker", text: "", isBuiltIn: true }, start: 0, end: 0 };
  }

  /** What it works out by itself. These are true of every run. */
  computations(): void {
    const { model, symbols } = this;
    for (const [position, phase] of symbols.phases.entries()) {
      const knows = (term: Term): Term => apply(symbols.attacker[phase], [term]);
      if (position === 0) this.add("own_names", [], knows(apply(symbols.attackerName, [X])), { kind: "fresh" });
      else this.carry(symbols.attacker, position, X, "remember");
      for (const constructor of model.constructors.values())
        if (position === 0 || constructor.argumentTypes.length > 0) this.construct(constructor, knows);
      for (const destructor of model.destructors) if (destructor.isPublic) this.destruct(destructor, knows);
    }
  }

  channels(phase: number): void {
    const { model, symbols } = this;
    const knows = (term: Term): Term => apply(symbols.attacker[phase], [term]);
    const sent = (channel: Term): Term => apply(symbols.mess[phase], [channel, Y]);
    this.add("listen", [sent(X), knows(X)], knows(Y), { kind: "listen" });
    // Time passes even if the attacker is passive.
    const channel = model.attacker === "active" ? X : model.clock;
    if (channel) this.add("send", [knows(channel), knows(Y)], sent(channel), { kind: "send" });
  }

  /** What a table holds is still there in the next phase. */
  keep(table: Sym): void {
    const entry = apply(table, variablesFrom(0, table.arity));
    for (let position = 1; position < this.symbols.phases.length; position++)
      this.carry(this.symbols.table, position, entry, `keep_${table.name}`);
  }

  /** The terms with that head, and its own names, have the type. */
  typing(predicate: Sym, heads: readonly Sym[]): void {
    for (const head of [...heads, this.symbols.attackerName])
      this.add(predicate.name, [], apply(predicate, [apply(head, variablesFrom(0, head.arity))]), { kind: "type" });
  }

  private carry(predicates: readonly Sym[], position: number, term: Term, label: string): void {
    const [before, now] = [position - 1, position].map((at) => apply(predicates[this.symbols.phases[at]], [term]));
    this.add(label, [before], now, { kind: "phase" });
  }

  private construct(constructor: Constructor, knows: (term: Term) => Term): void {
    const { symbol, isPublic, isData, span, kind } = constructor;
    const args = symbol.kind === "xor" ? [X, Y] : variablesFrom(0, symbol.arity);
    const whole = knows(apply(symbol, args));
    const name = kind === "tuple" ? "tuple" : symbol.name;
    if (isPublic)
      this.add(
        `${args.length > 0 ? "apply" : "know"}_${name}`,
        args.map(knows),
        whole,
        { kind: "construct", constructor },
        span,
      );
    if (!isData) return;
    for (const [position, arg] of args.entries())
      this.add(`split_${name}`, [whole], knows(arg), { kind: "project", constructor, position }, span);
  }

  /** It can make any argument fail, which matters where a rule allows for that. */
  private destruct(destructor: Destructor, knows: (term: Term) => Term): void {
    const { rules, argumentTypes, name, span } = destructor;
    const mayFail = (position: number): boolean =>
      rules.some(({ args, mayFail }) => {
        const arg = args[position];
        return arg === "fail" || mayFail.includes(arg.variable);
      });
    const start = { ...initialState(undefined), bindings: new Bindings(argumentTypes.length) };
    for (const args of choices<Value>(
      argumentTypes.map((_, i) => (mayFail(i) ? [variable(i), "fail"] : [variable(i)])),
    )) {
      const hypotheses = args.filter((arg) => arg !== "fail").map(knows);
      for (const { state, value } of applyDestructor(destructor, args, start, this.conditions, false)) {
        if (value === "fail") continue;
        const origin = (formOf: (term: Term) => Term): TranslationOrigin => ({
          kind: "destruct",
          destructor,
          args: args.map((arg) => (arg === "fail" ? arg : formOf(arg))),
        });
        this.list.add({ hypotheses, conclusion: knows(value), label: `apply_${name}`, span, origin }, state);
      }
    }
  }

  private add(
    label: string,
    hypotheses: Term[],
    conclusion: Term,
    origin: TranslationOrigin,
    span = this.nowhere,
  ): void {
    const bindings = new Bindings(variableLimit([...hypotheses, conclusion]));
    this.list.add({ hypotheses, conclusion, label, span, origin: () => origin }, { bindings, constraints: [] });
  }
}

function variableLimit(terms: readonly Term[]): number {
  return variablesOf(terms).reduce((limit, index) => Math.max(limit, index + 1), 0);
}

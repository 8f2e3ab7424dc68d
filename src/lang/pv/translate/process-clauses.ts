/*
 * The clauses of the honest process. Each way from its top to an output, an insertion or an event gives one: if what
 * was received on the way can be had, and the tests on the way succeed, then so can this. They forget how often a step
 * may run, that an output waits for its reader, and why the `else` of a `get` or of a predicate is taken.
 */
import { Evaluator } from "../../../attacker/symbolic/evaluator.js";
import { type At, constrained, type Effects, initialState, type State } from "../../../attacker/symbolic/state.js";
import type { Unifier } from "../../../attacker/symbolic/unifier.js";
import { placeOf } from "../../../base/source.js";
import type { Abstraction } from "../../../evidence/process-proof.js";
import { apply, type Sym, type Term, variable } from "../../../logic/term.js";
import { bindersOf } from "../../../model/process-walk.js";
import type { Binder, Process, ProcessModel, Restriction } from "../../../model/process.js";
import type { ClauseList } from "./clause-list.js";
import type { EventUse } from "./events.js";
import { needsUnheardMessages } from "./overhearing.js";
import type { ModelSymbols } from "./symbols.js";
import type { PathStep } from "./translation.js";
import type { Types } from "./types.js";

/** What has happened on the way to a point. */
interface Way {
  readonly phase: number;
  readonly hypotheses: readonly Term[];
  readonly path: readonly PathStep[];
  readonly sessions: readonly Term[];
  /** The values that came from outside the thread, on which its later names depend. */
  readonly inputs: readonly Term[];
  /** The binders whose values were still variables. */
  readonly unknowns: readonly (readonly [value: Term, binder: Binder])[];
}

type Thread = State<Way>;

export interface Setting {
  readonly model: ProcessModel;
  readonly abstraction: Abstraction;
  readonly symbols: ModelSymbols;
  readonly events: EventUse;
  /** By binder: a constant for each query `secret x` that asks about it. */
  readonly secrets: ReadonlyMap<Binder, readonly Term[]>;
  readonly types?: Types;
  readonly unifier: Unifier;
  readonly list: ClauseList;
}

export class ProcessClauses implements Effects<Way> {
  readonly names = new Map<Sym, Restriction>();
  /** For names and occurrences: how many of the first arguments are session identifiers. */
  readonly sessionCounts = new Map<Sym, number>();
  /** The phases in which a channel is not plainly public, the tables that get entries, and whether a step is `precise`. */
  readonly channelPhases = new Set<number>();
  readonly tables = new Set<Sym>();
  usesPrecise = false;
  private readonly evaluator: Evaluator<Way>;
  private readonly precise: ReadonlySet<number>;
  /** Whether every message on a public channel may be taken to reach the attacker. */
  private readonly hearsAll: boolean;
  private readonly inputs = new Set<Binder>();

  constructor(private readonly setting: Setting) {
    this.evaluator = new Evaluator(setting.model, setting.unifier, this);
    const { model, abstraction } = setting;
    this.precise = new Set(abstraction.precise);
    this.hearsAll = !abstraction.queries.some((position) => needsUnheardMessages(model, model.queries[position]));
  }

  translate(): void {
    const start = initialState<Way>({ phase: 0, hypotheses: [], path: [], sessions: [], inputs: [], unknowns: [] });
    const pending: [Process, Thread][] = [[this.setting.model.process, start]];
    while (pending.length > 0) {
      const [point, thread] = pending.pop()!;
      for (const following of this.follow(point, thread).reverse()) pending.push(following);
    }
  }

  private follow(point: Process, thread: Thread): [Process, Thread][] {
    switch (point.kind) {
      case "nil":
        return [];
      case "macro":
        return [[point.next, thread]];
      case "parallel":
        return point.branches.map((next, branch) => [next, after(thread, { kind: "parallel", point, branch })]);
      case "replicate": {
        const [session, wider] = fresh(thread);
        const sessions = [...thread.extra.sessions, session];
        return [[point.next, after(wider, { kind: "replicate", point, session }, [], { sessions })]];
      }
      case "phase":
        return [
          [
            point.next,
            after(thread, { kind: "phase", point }, [], { phase: Math.max(point.phase, thread.extra.phase) }),
          ],
        ];
      case "sync":
        return [[point.next, this.sync(point, thread)]];
      case "in":
        return this.input(point, thread).map((next) => [point.next, next]);
      case "out":
        return this.evaluator.messages([point.channel, point.message], thread).map(({ state, values }) => {
          const [channel, message] = values;
          const next = after(state, { kind: "out", point, channel, message });
          return [point.next, this.conclude(this.sent(channel, message, next), next)];
        });
      default:
        return this.evaluator.step(point, thread, false).map(({ next, state }) => [next!, state]);
    }
  }

  private input(point: At<"in">, thread: Thread): Thread[] {
    for (const binder of bindersOf(point)) this.inputs.add(binder);
    return this.evaluator.messages([point.channel], thread).flatMap(({ state, values: [channel] }) => {
      const [message, wider] = fresh(state);
      const step = { kind: "in", point, channel, message, hypothesis: state.extra.hypotheses.length } as const;
      const next = after(wider, step, [this.sent(channel, message, state), ...this.once(point, message, state)]);
      return this.evaluator.match([point.pattern], [message], next, false).yes;
    });
  }

  /** An active attacker reads and writes a public channel, so there a message is as good as known. */
  private sent(channel: Term, message: Term, { bindings, extra: { phase } }: Thread): Term {
    const { model, symbols } = this.setting;
    const isPublic = (term: Term): boolean => {
      const { symbol, args } = bindings.follow(term);
      return !!model.constructors.get(symbol)?.isPublic && args.every(isPublic);
    };
    if (this.hearsAll && model.attacker === "active" && isPublic(channel))
      return apply(symbols.attacker[phase], [message]);
    this.channelPhases.add(phase);
    return apply(symbols.mess[phase], [channel, message]);
  }

  /**
   * For a `precise` step, the hypothesis by which the search knows that one session takes it with one value. After an
   * injective event, the value goes into the occurrence instead, where only a proof by cases looks for it: two
   * ends that share that event then share the session's later inputs too.
   */
  private once(point: At<"in" | "get">, value: Term, { extra: { sessions, hypotheses } }: Thread): Term[] {
    const { symbols, events } = this.setting;
    const isPrecise = point.isPrecise || this.precise.has(point.id);
    const isInjective = ({ symbol, args }: Term): boolean =>
      symbol === symbols.begin &&
      events.injective.has(args[0].symbol) &&
      this.sessionCounts.get(args[1].symbol) === sessions.length;
    if (!isPrecise && !hypotheses.some(isInjective)) return [];
    const args = isPrecise ? sessions : [...sessions, value];
    const occurrence = symbols.occurrence(point, args.length);
    if (isPrecise) this.usesPrecise = true;
    else this.sessionCounts.set(occurrence, sessions.length);
    return [apply(symbols.received, [apply(occurrence, args), value])];
  }

  /** A barrier opens once a thread has arrived for each tag at its level, and at the levels below. */
  private sync(point: At<"sync">, thread: Thread): Thread {
    const { barriers, arrivals } = this.setting.symbols;
    const own = apply(arrivals.get(point.id)!, []);
    const arrived = this.conclude(own, after(thread, { kind: "sync", point }));
    const awaited = [...barriers]
      .flatMap(([level, tags]) => (level <= point.barrier ? tags : []))
      .map((tag) => apply(tag, []))
      .filter((atom) => atom !== own && !thread.extra.hypotheses.includes(atom));
    return assuming(arrived, awaited);
  }

  name(point: At<"new">, thread: Thread): [Term, Thread] {
    const { restriction } = point;
    const { model, symbols, abstraction } = this.setting;
    const { stem, asked } = symbols.layouts.get(restriction)!;
    const { sessions, inputs } = thread.extra;
    const valueOf = ({ id }: Binder): Term => {
      const value = thread.scope.get(id)!;
      return value === "fail" ? model.signature.constant("@fail") : value;
    };
    const others = restriction.args?.map(valueOf) ?? (abstraction.coarseNames ? [] : inputs);
    const args = [...sessions, ...asked.map(valueOf), ...others];
    const name = apply(model.signature.function(stem, args.length), args);
    this.names.set(name.symbol, restriction);
    this.sessionCounts.set(name.symbol, sessions.length);
    return [name, after(thread, { kind: "new", point, name })];
  }

  event(point: At<"event">, event: Term, thread: Thread): Thread[] {
    const { model, symbols, events, abstraction } = this.setting;
    const next = after(thread, { kind: "event", point, event });
    let occurrence = model.signature.constant("@somewhere");
    if (events.counted.has(event.symbol)) {
      const { sessions, inputs } = thread.extra;
      const args = abstraction.coarseNames ? sessions : [...sessions, ...inputs];
      occurrence = apply(symbols.occurrence(point, args.length), args);
      this.sessionCounts.set(occurrence.symbol, sessions.length);
    }
    if (events.ends.has(event.symbol)) this.conclude(apply(symbols.end, [event, occurrence]), next);
    return [events.begins.has(event.symbol) ? assuming(next, [apply(symbols.begin, [event, occurrence])]) : next];
  }

  insert(point: At<"insert">, entry: Term, thread: Thread): Thread[] {
    this.tables.add(entry.symbol);
    const stored = apply(this.setting.symbols.table[thread.extra.phase], [entry]);
    return [this.conclude(stored, after(thread, { kind: "insert", point, entry }))];
  }

  get(point: At<"get">, entry: Term, thread: Thread): Thread[] {
    for (const binder of bindersOf(point)) this.inputs.add(binder);
    const { phase, hypotheses } = thread.extra;
    const stored = apply(this.setting.symbols.table[phase], [entry]);
    const step = { kind: "get", point, entry, hypothesis: hypotheses.length } as const;
    return [after(thread, step, [stored, ...this.once(point, entry, thread)])];
  }

  holds(point: At<"suchthat" | "predicate">, atom: Term, thread: Thread): Thread[] {
    if (point.kind === "predicate") return [assuming(thread, [atom])];
    for (const binder of point.binders) this.inputs.add(binder);
    const values = point.binders.map(({ id }) => thread.scope.get(id) as Term);
    return [after(thread, { kind: "suchthat", point, values }, [atom])];
  }

  absent(_: At<"get" | "suchthat" | "predicate">, thread: Thread): Thread[] {
    return [thread];
  }

  bound(binder: Binder, value: Term, start: Thread): Thread[] {
    const { secrets, types, symbols } = this.setting;
    let thread = start;
    const { inputs, unknowns } = thread.extra;
    const head = thread.bindings.follow(value);
    if (types && !types.allows(binder.type, head.symbol)) return [];
    if (types && binder.type === "nat") thread = constrained(thread, { kind: "isNatural", args: [value] });
    if (this.inputs.has(binder)) thread = changed(thread, { inputs: [...inputs, value] });
    if (head.variable >= 0 && !unknowns.some(([known, { type }]) => known === head && type === binder.type))
      thread = changed(thread, { unknowns: [...unknowns, [head, binder]] });
    for (const secret of secrets.get(binder) ?? []) {
      const step = { kind: "bound", point: symbols.binding.get(binder)!, binder: binder.id, value } as const;
      this.conclude(apply(symbols.value, [secret, value]), after(thread, step));
    }
    return [thread];
  }

  /** Adds the clause for the thread's last step, and returns the thread. */
  private conclude(conclusion: Term, thread: Thread): Thread {
    const { list, symbols, types } = this.setting;
    const { hypotheses, path, sessions, unknowns } = thread.extra;
    const typing = types ? types.hypotheses(unknowns, thread.bindings) : [];
    if (!typing) return thread;
    const { point, kind } = path.at(-1)!;
    const role = symbols.macros.get(point.id) ?? "process";
    list.add(
      {
        hypotheses: [...hypotheses, ...typing],
        conclusion,
        label: `${role}_${kind}_line_${placeOf(point.span).line}`,
        span: point.span,
        provenance: { kind: "role", role },
        names: [
          ...sessions.map((session) => [session, "session"] as const),
          ...unknowns.map(([value, { name }]) => [value, name] as const),
        ],
        origin: (formOf) => ({ kind: "process", path: path.map((step) => mapStep(step, formOf)) }),
      },
      thread,
    );
    return thread;
  }
}

function fresh(thread: Thread): [Term, Thread] {
  return [variable(thread.bindings.limit), { ...thread, bindings: thread.bindings.extended(1) }];
}

function changed(thread: Thread, change: Partial<Way>): Thread {
  return { ...thread, extra: { ...thread.extra, ...change } };
}

function assuming(thread: Thread, hypotheses: readonly Term[]): Thread {
  return changed(thread, { hypotheses: [...thread.extra.hypotheses, ...hypotheses] });
}

function after(thread: Thread, step: PathStep, hypotheses: readonly Term[] = [], change: Partial<Way> = {}): Thread {
  return changed(assuming(thread, hypotheses), { ...change, path: [...thread.extra.path, step] });
}

function mapStep(step: PathStep, formOf: (term: Term) => Term): PathStep {
  switch (step.kind) {
    case "replicate":
      return { ...step, session: formOf(step.session) };
    case "new":
      return { ...step, name: formOf(step.name) };
    case "in":
    case "out":
      return { ...step, channel: formOf(step.channel), message: formOf(step.message) };
    case "get":
    case "insert":
      return { ...step, entry: formOf(step.entry) };
    case "event":
      return { ...step, event: formOf(step.event) };
    case "suchthat":
      return { ...step, values: step.values.map(formOf) };
    case "bound":
      return { ...step, value: formOf(step.value) };
    default:
      return step;
  }
}

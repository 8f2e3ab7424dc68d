/* The state of a run. `take` refuses a step that the semantics does not allow, and otherwise records it. */
import type { Address, RunStep, ThreadStep } from "../../evidence/process-run.js";
import type { Process, ProcessModel } from "../../model/process.js";
import { headOf, type Node } from "../terms.js";
import { below, list, pick, record, refuse } from "../untrusted.js";
import { type Algebra, algebraOf } from "./algebra.js";
import { computed } from "./computation.js";
import { answers, firstSure, isEmpty } from "./predicates.js";
import { Undecided, undecided } from "./rewriting.js";
import { type Action, type Get, type Scope, type Steps, Thread } from "./thread.js";

export interface Waiting {
  readonly thread: Thread;
  readonly action: Action;
  readonly steps: Steps<void>;
  /** The step that brought the thread here, or -1. */
  readonly since: number;
}

/** What happened at one time. */
export interface Moment {
  readonly step: RunStep;
  readonly phase: number;
  /** The threads that took part, a sender before its receiver. */
  readonly actors: readonly Waiting[];
  readonly learnt?: Node;
  readonly mess?: readonly [channel: Node, message: Node];
  readonly event?: Node;
  readonly inserted?: Node;
}

export interface Bound {
  readonly thread: Thread;
  readonly scope: Scope;
  readonly isNew: boolean;
  readonly time: number;
}

type Barrier = readonly [level: number, tags: ReadonlySet<string>];
type Effect = Omit<Moment, "step" | "phase">;

export class Machine {
  readonly algebra: Algebra;
  readonly moments: Moment[] = [];
  readonly bound: Bound[] = [];
  readonly waiting = new Map<string, Waiting>();
  /** The threads that have ended, with the reason if the checker could not follow them. */
  readonly ended: { readonly thread: Thread; readonly reason?: string }[] = [];
  /** The atoms of blocking predicates that hold in this run. All others are false. */
  readonly granted = new Set<Node>();
  /** The times of each table's and each event's atoms, by head. */
  readonly times = new Map<string, number[]>();
  phase = 0;
  /** The time of the step under way, or -1 at the start. */
  private now = -1;
  private readonly denied: Node[] = [];
  private readonly sessions = new Set([0]);
  private readonly barriers: Barrier[];

  /** `terms` gives the message in a row of the run's table. */
  constructor(
    readonly model: ProcessModel,
    readonly terms: (row: unknown) => Node,
  ) {
    this.algebra = algebraOf(model);
    this.barriers = barriersOf(model.process);
    this.start(model.process, []);
  }

  /** The step may be any value. Returns its time. */
  take(untrusted: RunStep): number {
    const step = record<RunStep>(untrusted, "a step") as RunStep;
    this.now = this.moments.length;
    const effect = this.effectOf(step);
    const atom = effect.event ?? effect.inserted;
    if (atom && !this.times.has(atom.head)) this.times.set(atom.head, []);
    if (atom) this.times.get(atom.head)!.push(this.moments.length);
    return this.moments.push({ step, phase: this.phase, ...effect }) - 1;
  }

  /** A predicate that a step took for false must be so under all that the whole run has assumed. */
  finish(): void {
    for (const atom of this.denied)
      if (!isEmpty(answers(this.algebra, atom, new Map(), this.granted)))
        refuse("a predicate taken for false may hold");
  }

  /** The steps that inserted the entries which the thread's `get` could take now. */
  entriesFor(thread: Thread, get: Get): number[] {
    const holds = (atom: Node): boolean => {
      const answer = answers(this.algebra, atom, new Map()).next().value;
      return answer && (!answer.isSure || answer.assumes.length > 0) ? undecided("a condition is open") : !!answer;
    };
    return (this.times.get(headOf(get.table)) ?? []).filter((time) => {
      const entry = this.moments[time].inserted;
      return entry && thread.preview((copy) => copy.accepts(get.patterns, entry.args, get.condition), holds);
    });
  }

  /** The threads at the next barrier, if all have come. */
  atBarrier(): Waiting[] | undefined {
    const [level, expected] = this.barriers[0] ?? [];
    const arrived = [...this.waiting.values()].filter(
      ({ action }) => action.kind === "sync" && action.barrier === level,
    );
    const tags = new Set(arrived.map(({ action }) => action.kind === "sync" && action.tag));
    return tags.size === expected?.size ? arrived : undefined;
  }

  private effectOf(step: RunStep): Effect {
    switch (step.kind) {
      case "phase": {
        if (below(step.phase, this.model.lastPhase + 1, "a phase") <= this.phase) refuse("phases only go forward");
        this.phase = step.phase;
        const all = [...this.waiting.values()];
        for (const [key, { action }] of this.waiting)
          if (action.kind !== "phase" || action.phase < step.phase) this.waiting.delete(key);
        return this.resumeAll(all.filter(({ action }) => action.kind === "phase" && action.phase === step.phase));
      }
      case "sync": {
        const arrived = this.atBarrier() ?? refuse("not every thread has reached the barrier");
        this.barriers.shift();
        return this.resumeAll(arrived);
      }
      case "send":
        return { actors: [], mess: this.sent(step) };
      case "name":
      case "construct":
      case "destruct":
      case "xor":
      case "project":
        return { actors: [], learnt: computed(this.algebra, step, (time) => this.known(time)) };
      default:
        return this.act(step);
    }
  }

  private act(step: ThreadStep): Effect {
    const actor = this.at(step.at);
    const { action, thread } = actor;
    if (step.kind === "copy" && action.kind === "copy") {
      if (this.sessions.has(below(step.session, 2 ** 31, "a session"))) refuse("the session has started before");
      this.sessions.add(step.session);
      this.start(action.body, [...thread.sessions, step.session], thread);
      return { actors: [actor] };
    }
    if (step.kind === "in" && action.kind === "in") {
      const mess = this.sent(step, this.isClock(action.channel));
      if (mess[0] !== action.channel) refuse("the thread listens on another channel");
      return { ...this.resumeAll([actor], [mess[1]]), mess };
    }
    if ((step.kind === "out" || step.kind === "pass") && action.kind === "out") {
      const { channel, message } = action;
      const isHeard = step.kind === "out" || step.channel !== null;
      if (isHeard && this.known(step.channel) !== channel) refuse("the thread sends on another channel");
      const actors = step.kind === "pass" ? [actor, this.at(step.to)] : [actor];
      const receiver = actors[1]?.action;
      if (receiver && (receiver.kind !== "in" || receiver.channel !== channel))
        refuse("the receiver does not listen there");
      return { ...this.resumeAll(actors, [message]), mess: [channel, message], learnt: isHeard ? message : undefined };
    }
    if (step.kind === "event" && action.kind === "event") return { ...this.resumeAll([actor]), event: action.atom };
    if (step.kind === "insert" && action.kind === "insert")
      return { ...this.resumeAll([actor]), inserted: action.atom };
    if (step.kind === "get" && action.kind === "get") {
      if (step.entry === null && this.entriesFor(thread, action.get).length > 0)
        refuse("the table has an entry that fits");
      if (step.entry === null) return this.resumeAll([actor]);
      const entry = pick(this.moments, step.entry, "an entry").inserted;
      return entry?.head === headOf(action.get.table)
        ? this.resumeAll([actor], entry.args)
        : refuse("the table has no such entry");
    }
    if (step.kind === "suchthat" && action.kind === "suchthat") {
      if (step.values === null) this.denied.push(action.atom);
      if (step.values === null) return this.resumeAll([actor]);
      const values = list(step.values, "the values").map(this.terms);
      if (values.length !== action.count) refuse("each variable needs one value");
      const answer = firstSure(answers(this.algebra, action.atom, new Map(values.entries())));
      for (const atom of answer?.assumes ?? refuse("the predicate is not known to hold")) this.granted.add(atom);
      return this.resumeAll([actor], values);
    }
    return refuse(`the thread's next step is ${action.kind}`);
  }

  isClock(channel: Node): boolean {
    const { model, algebra } = this;
    return !!model.clock && algebra.equal(channel, algebra.apply(headOf(model.clock.symbol), []));
  }

  private known(time: unknown): Node {
    return pick(this.moments, time, "an earlier step").learnt ?? refuse(`the attacker learns nothing by step ${time}`);
  }

  /** Time passes even if the attacker is passive. */
  private sent(step: { readonly channel: number; readonly message: number }, isReading = false): [Node, Node] {
    if (this.model.attacker === "passive" && !isReading) refuse("a passive attacker sends nothing");
    return [this.known(step.channel), this.known(step.message)];
  }

  private at(address: Address): Waiting {
    const numbers = list(address, "an address").map((number) => below(number, 2 ** 31, "a point or session"));
    return this.waiting.get(numbers.join()) ?? refuse("no thread waits at that address");
  }

  private resumeAll(actors: readonly Waiting[], reply?: readonly Node[]): Effect {
    for (const actor of actors) {
      this.waiting.delete(addressOf(actor).join());
      this.resume(actor.thread, actor.steps, reply);
    }
    return { actors };
  }

  private start(process: Process, sessions: readonly number[], parent?: Thread): void {
    const onBound = (thread: Thread, scope: Scope, isNew: boolean): void => {
      this.bound.push({ thread, scope, isNew, time: this.now });
    };
    const thread = new Thread(this.algebra, process, sessions, onBound, parent);
    this.resume(thread, thread.run());
  }

  /** A thread that the checker cannot follow takes no further step, as any thread may. */
  private resume(thread: Thread, steps: Steps<void>, reply?: readonly Node[]): void {
    let action: Action | void;
    try {
      action = steps.next(reply).value;
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      this.ended.push({ thread, reason: error.message });
      return;
    }
    if (!action) this.ended.push({ thread });
    else if (action.kind === "parallel")
      for (const branch of action.branches) this.start(branch, thread.sessions, thread);
    else if (action.kind === "phase" && action.phase === this.phase) this.resume(thread, steps);
    else this.waiting.set(addressOf({ thread, action }).join(), { thread, action, steps, since: this.now });
  }
}

export function addressOf({ thread, action }: Pick<Waiting, "thread" | "action">): Address {
  return [action.point.id, thread.session];
}

/** The tags that each barrier waits for, in the order of the barriers. */
function barriersOf(process: Process): Barrier[] {
  const barriers = new Map<number, Set<string>>();
  const pending = [process];
  for (let point = pending.pop(); point; point = pending.pop()) {
    if (point.kind === "sync") barriers.set(point.barrier, (barriers.get(point.barrier) ?? new Set()).add(point.tag));
    if (point.kind === "parallel") pending.push(...point.branches);
    if ("next" in point) pending.push(point.next);
    if ("otherwise" in point) pending.push(point.otherwise);
  }
  return [...barriers].sort(([one], [other]) => one - other);
}

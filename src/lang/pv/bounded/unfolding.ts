/*
 * Unfolds a process, with so many copies of each replication, into the solver's steps. Every run of those copies is a
 * run of the steps. The converse fails only where a test is left out: predicates, `sync` and types. A solution that
 * relies on that does not replay, and then the search says that it is incomplete.
 */
import type { Step } from "../../../attacker/solver/program.js";
import type { AttackerTheory } from "../../../attacker/solver/theory.js";
import { Evaluator } from "../../../attacker/symbolic/evaluator.js";
import { type At, type Effects, initialState } from "../../../attacker/symbolic/state.js";
import { TermTooLarge } from "../../../base/limits.js";
import { type Term, variable } from "../../../logic/term.js";
import type { Binder, Process, ProcessModel } from "../../../model/process.js";
import type { NameOrigin } from "../replay/schedule.js";
import type { Equations } from "./equations.js";
import { Exchanges } from "./exchanges.js";
import { moved, type Occurrence, type Place, Steps, type Thread } from "./steps.js";

const MAX_STEPS = 50_000;

/** How many copies of a replication a run may have, in each copy of the replications around it. */
export type Copies = (replication: Process) => number;

interface Pending {
  readonly process: Process;
  readonly thread: Thread;
}

export class Unfolding {
  readonly steps: Steps;
  readonly exchanges: Exchanges;
  readonly events: Occurrence[] = [];
  /** The values that the watched binders take. */
  readonly values: Occurrence[] = [];
  /** For each name, the step that starts the copy in which it is made. */
  readonly names = new Map<Term, NameOrigin & { readonly copy?: Step }>();
  private readonly evaluator: Evaluator<Place>;

  constructor(
    private readonly model: ProcessModel,
    equations: Equations,
    theory: AttackerTheory,
    private readonly copies: Copies,
    private readonly watched: readonly Binder[],
  ) {
    this.steps = new Steps(equations, model.lastPhase);
    this.evaluator = new Evaluator(model, equations.unifier, this.effects());
    this.exchanges = new Exchanges(model, theory, this.steps, this.evaluator);
  }

  /** A thread that has done nothing yet. */
  get start(): Thread {
    const place = { unknowns: [], constraints: 0, irreducible: [], heard: [], read: [], sessions: [], phase: 0 };
    return this.steps.apart(initialState({ ...place, choice: this.steps.newChoice(), point: this.model.process.id }));
  }

  *run(): Generator<undefined> {
    const { steps } = this;
    const pending: Pending[] = [{ process: this.model.process, thread: this.start }];
    for (let task = pending.pop(); task; task = pending.pop()) {
      if (steps.all.length > MAX_STEPS) throw new TermTooLarge(`the process unfolds into more than ${MAX_STEPS} steps`);
      const next = this.advance(task.process, moved(steps.apart(task.thread), { point: task.process.id }));
      for (const { thread } of next) steps.variableLimit = Math.max(steps.variableLimit, thread.bindings.limit);
      pending.push(...next.reverse());
      yield;
    }
    yield* this.exchanges.connect();
  }

  private advance(process: Process, thread: Thread): Pending[] {
    const { steps, evaluator, exchanges } = this;
    const then = (next: Process) => (after: Thread) => ({ process: next, thread: after });
    switch (process.kind) {
      case "nil":
        return [];
      case "macro":
      case "sync":
        return [{ process: process.next, thread }];
      case "phase":
        if (process.phase < thread.extra.phase) return [];
        return [{ process: process.next, thread: moved(thread, { phase: process.phase }) }];
      case "parallel":
        return steps
          .make(thread)
          .flatMap((fork) => process.branches.map((branch) => then(branch)(this.spawned(fork.thread))));
      case "replicate":
        return steps.make(thread).flatMap((fork) => this.copiesOf(process, fork.thread).map(then(process.next)));
      case "out":
        return evaluator
          .messages([process.channel, process.message], thread)
          .flatMap(({ state, values: [channel, message] }) => exchanges.send(process, channel, message, state))
          .map(then(process.next));
      case "in":
        return evaluator
          .messages([process.channel], thread)
          .flatMap(({ state, values: [channel] }) => {
            const message = variable(state.bindings.limit);
            return exchanges
              .receive(process, channel, message, { ...state, bindings: state.bindings.extended(1) })
              .flatMap((after) => evaluator.match([process.pattern], [message], after, false).yes);
          })
          .map(then(process.next));
      default:
        return evaluator.step(process, thread, false).flatMap(({ state, next }) => (next ? then(next)(state) : []));
    }
  }

  private spawned(thread: Thread): Thread {
    return moved(thread, { choice: this.steps.newChoice() });
  }

  private copiesOf(process: Process, fork: Thread): Thread[] {
    let twin: Step | undefined;
    return Array.from({ length: this.copies(process) }, (_, copy) => {
      const sessions = [...fork.extra.sessions, this.model.signature.constant(`!${copy + 1}`)];
      const { step, thread } = this.steps.mark(moved(this.spawned(fork), { sessions }));
      step.effect = { ...step.effect, sessions: 1 };
      step.twin = twin;
      twin = step;
      return moved(thread, { copy: step });
    });
  }

  private effects(): Effects<Place> {
    const { model, steps } = this;
    const noted = (list: Occurrence[], point: number, term: Term, thread: Thread): Thread[] =>
      steps.make(thread, [term]).map((made) => {
        steps.visit(made, point);
        list.push({ step: made.step, term: made.terms[0], phase: thread.extra.phase });
        return made.thread;
      });
    return {
      name: ({ restriction: { binder } }, thread) => {
        const { sessions, copy } = thread.extra;
        const name = model.signature.constant(
          `${binder.name}#${binder.id}${sessions.map(({ symbol }) => symbol.name).join("")}`,
        );
        this.names.set(name, { binder: binder.id, sessions, copy });
        return [name, thread];
      },
      event: (point, event, thread) => noted(this.events, point.id, event, thread),
      insert: (point, entry, thread) => this.exchanges.insert(point, entry, thread),
      get: (point, entry, thread) => this.exchanges.get(point, entry, thread),
      holds: (point, _, thread) => this.tested(point, thread, true),
      absent: (point, thread) =>
        point.kind === "get" ? this.exchanges.miss(point, thread) : this.tested(point, thread, false),
      bound: (binder, value, thread) =>
        this.watched.includes(binder) ? noted(this.values, thread.extra.point, value, thread) : [thread],
    };
  }

  /** Either outcome of a predicate is allowed. */
  private tested(point: At<"suchthat" | "predicate">, thread: Thread, holds: boolean): Thread[] {
    const binders = point.kind === "suchthat" ? point.binders : [];
    const values = holds ? binders.map(({ id }) => thread.scope.get(id) as Term) : [];
    return this.steps.make(thread, values).map((made) => {
      this.steps.visit(made, point.id, holds ? made.terms : undefined);
      return made.thread;
    });
  }
}

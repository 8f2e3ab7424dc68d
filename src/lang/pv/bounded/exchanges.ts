/*
 * How threads pass messages. On a channel that the attacker is sure to have, every message goes through the attacker.
 * On any other, an output is received once: by one input, at the same moment, or by an attacker who has the channel.
 * An entry can be got after it is inserted, and `else` needs every fitting entry to be inserted later.
 */
import { Attacker } from "../../../attacker/solver/attacker.js";
import { both, type Effect, isNumber, oneOf, type Step, type Task } from "../../../attacker/solver/program.js";
import { type AttackerTheory, mayUnify } from "../../../attacker/solver/theory.js";
import type { Evaluator } from "../../../attacker/symbolic/evaluator.js";
import type { At } from "../../../attacker/symbolic/state.js";
import { subterms } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";
import { type Made, moved, type Occurrence, type OpenStep, type Place, type Steps, type Thread } from "./steps.js";

const ATTACKER = -1;

/** A step on a channel. */
export interface Port {
  readonly step: OpenStep;
  readonly channel: Term;
  readonly message: Term;
  readonly phase: number;
  /** The choice of who is at the other end, and its cases. */
  readonly choice: number;
  readonly cases: Effect[];
}

export class Exchanges {
  /** The outputs that may not reach the attacker. */
  readonly outputs: Port[] = [];
  readonly entries: Occurrence[] = [];
  private readonly inputs: Port[] = [];
  private readonly gets: Made[] = [];
  private readonly misses: { readonly point: At<"get">; readonly made: Made }[] = [];
  private readonly attacker: Attacker;

  constructor(
    private readonly model: ProcessModel,
    private readonly theory: AttackerTheory,
    private readonly steps: Steps,
    private readonly evaluator: Evaluator<Place>,
    /** Without it, a public channel is like any other. */
    private readonly hearsAll: boolean,
  ) {
    this.attacker = new Attacker(theory);
  }

  send(point: At<"out">, written: Term, sent: Term, start: Thread): Thread[] {
    return this.steps.make(start, [written, sent]).map((made) => {
      const [channel, message] = made.terms;
      const isPublic = this.isPublic(channel, made.thread);
      const { step, thread } = made;
      step.sends = message;
      this.steps.visit(made, point.id);
      this.steps.passOn(made, message, isPublic);
      if (isPublic) return thread;
      const port = this.port(made, channel, message, [channel]);
      // A passive attacker cannot pass a message on, but overhears one that a thread receives.
      step.whenHeard = this.model.attacker === "passive" ? { needs: [channel] } : port.cases[0];
      this.outputs.push(port);
      return thread;
    });
  }

  receive(point: At<"in">, written: Term, message: Term, start: Thread): Thread[] {
    return this.steps.make(start, [written, message]).map((made) => {
      const { step, thread } = made;
      const [channel] = made.terms;
      this.steps.visit(made, point.id, [message]);
      if (channel === this.model.clock) step.time = message;
      if (step.time || this.isPublic(channel, thread)) {
        step.effect = both(step.effect, { needs: [message] });
        return moved(thread, { heard: [...thread.extra.heard, message] });
      }
      const { attacker, clock } = this.model;
      const port = this.port(made, channel, message, attacker === "active" || clock ? [channel, message] : undefined);
      // With a passive attacker only the clock answers, and the channel may turn out to be that.
      if (attacker === "passive" && clock)
        port.cases[0] = { ...port.cases[0], equal: [[channel, clock]], inequalities: [isNumber(message)] };
      this.inputs.push(port);
      return moved(thread, { read: [...thread.extra.read, message] });
    });
  }

  insert(point: At<"insert">, entry: Term, start: Thread): Thread[] {
    return this.steps.make(start, [entry]).map((made) => {
      this.steps.visit(made, point.id);
      this.steps.passOn(made, made.terms[0], false);
      this.entries.push({ step: made.step, term: made.terms[0], phase: start.extra.phase });
      return made.thread;
    });
  }

  get(point: At<"get">, entry: Term, start: Thread): Thread[] {
    return this.steps.make(start, [entry]).map((made) => {
      this.steps.visit(made, point.id, [entry]);
      this.gets.push(made);
      return moved(made.thread, { read: [...made.thread.extra.read, entry] });
    });
  }

  miss(point: At<"get">, start: Thread): Thread[] {
    return this.steps.make(start).map((made) => {
      this.steps.visit(made, point.id);
      this.misses.push({ point, made });
      return made.thread;
    });
  }

  /** Once all steps are known, gives each its partners. */
  *connect(): Generator<undefined> {
    for (const input of this.inputs) {
      for (const output of this.outputs) this.join(output, input);
      yield;
    }
    for (const { step, terms } of this.gets) {
      const cases = this.entries
        .filter(({ term }) => term.symbol === terms[0].symbol)
        .map((entry): Effect => ({ take: [entry.step], order: [[entry.step, step]], equal: [[terms[0], entry.term]] }));
      step.effect = both(step.effect, { tasks: [oneOf(cases)] });
      yield;
    }
    for (const { point, made } of this.misses.slice()) {
      const tasks = new Map<Step, Task[]>();
      for (const { step, term } of this.entries.filter((entry) => entry.term.symbol === point.table)) {
        tasks.set(step, [oneOf([...this.misfits(point, made.thread, term), { order: [[made.step, step]] }])]);
        yield;
      }
      made.step.effect = both(made.step.effect, { watchers: [(step) => tasks.get(step) ?? []] });
    }
  }

  private isPublic(channel: Term, { bindings, extra }: Thread): boolean {
    if (this.model.attacker === "passive" || !this.hearsAll) return false;
    const { attacker } = this;
    return (
      attacker.isKnown(channel) ||
      bindings.resolveAll(extra.heard).some((sent) => attacker.fields(sent).includes(channel))
    );
  }

  /** `needs` are what the attacker must have to be at the other end, if it can be. */
  private port({ step, thread }: Made, channel: Term, message: Term, needs?: readonly Term[]): Port {
    const choice = this.steps.newChoice();
    const cases: Effect[] = needs ? [{ decide: [[choice, ATTACKER]], needs, before: step }] : [];
    const task: Task = (system) => (system.decisionOn(choice) === undefined ? cases : [{}]);
    step.effect = both(step.effect, { tasks: [task] });
    return { step, channel, message, phase: thread.extra.phase, choice, cases };
  }

  /** The input follows the output, which follows all else that the input does. So nothing need come between them. */
  private join(output: Port, input: Port): void {
    if (output.phase !== input.phase || !mayUnify(output.channel, input.channel, this.theory)) return;
    const effect: Effect = {
      take: [output.step, input.step],
      decide: [
        [output.choice, input.step.id],
        [input.choice, output.step.id],
      ],
      equal: [
        [output.channel, input.channel],
        [output.message, input.message],
      ],
      order: [[output.step, input.step], ...(input.step.parent ? [[input.step.parent, output.step] as const] : [])],
    };
    output.cases.push(effect);
    input.cases.push(effect);
  }

  /** The cases in which the `get` would not take the entry. */
  private misfits({ patterns, condition }: At<"get">, thread: Thread, entry: Term): Effect[] {
    const { evaluator, steps } = this;
    const unknowns = [...subterms([entry, ...thread.extra.unknowns])].filter(({ variable }) => variable >= 0);
    const { yes, no } = evaluator.match(patterns, entry.args, moved(steps.apart(thread), { unknowns }), true);
    const refused = yes
      .flatMap((state) => (condition ? evaluator.evaluate(condition, state, "all") : []))
      .flatMap(({ state, value }) =>
        value === "fail"
          ? state
          : evaluator.conditions.equal([value], [this.model.builtIn.true], state, { wantsNo: true }).no,
      );
    return [...no, ...refused].flatMap((state) => steps.assumptions(state, []).map(({ effect }) => effect));
  }
}

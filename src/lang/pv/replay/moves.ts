/* The step that a waiting thread takes towards a target, or what keeps it from taking one. */
import { addressOf, type Waiting } from "../../../check/process/machine.js";
import { answers, firstSure } from "../../../check/process/predicates.js";
import type { Action, Thread } from "../../../check/process/thread.js";
import { headOf, type Node } from "../../../check/terms.js";
import type { Pattern } from "../../../model/process.js";
import type { Plan, Target } from "./plan.js";
import type { Recorder } from "./recorder.js";

/** How far a step may stray from the plan. Each is tried only when no step can be taken at those before. */
export const Licence = { planned: 0, unplanned: 1, otherValue: 2 } as const;

export type Obstacle = { readonly actor: Waiting } & (
  | { readonly kind: "no receiver" | "no sender"; readonly channel: Node }
  /** An `else` is wanted, but these steps have inserted entries that fit. */
  | { readonly kind: "entry"; readonly inserts: readonly number[] }
  | { readonly kind: "no message" | "no entry" | "predicate" | "phase" | "sync" | "put off" }
);

type At<Kind extends Action["kind"]> = Waiting & { readonly action: Extract<Action, { kind: Kind }> };

export class Moves {
  /** The addresses at which a blocking predicate was taken to hold. */
  readonly assumptions: string[] = [];

  /**
   * At a `marked` address an event or insertion is put off, a blocking predicate is false, and an output is kept for
   * the plan's inputs. `taken` are the addresses of the steps so far.
   */
  constructor(
    private readonly plan: Plan,
    private readonly recorder: Recorder,
    private readonly marked: ReadonlySet<string>,
    private readonly taken: ReadonlySet<string>,
  ) {}

  /** Takes a step, unless there is an obstacle. */
  attempt(actor: Waiting, target: Target, licence: number): Obstacle | void {
    const { recorder } = this;
    const { action, thread } = actor;
    const at = addressOf(actor);
    switch (action.kind) {
      case "copy":
        return recorder.take({ kind: "copy", at, session: target.sessions[thread.sessions.length] });
      case "event":
      case "insert":
        if (licence === Licence.planned && this.marked.has(at.join())) return { kind: "put off", actor };
        return recorder.take({ kind: action.kind, at });
      case "out":
        return this.output({ ...actor, action }, licence);
      case "in":
        return this.input({ ...actor, action }, licence);
      case "get":
        return this.lookUp({ ...actor, action }, target, licence);
      case "suchthat":
        return this.choose({ ...actor, action }, target);
      case "sync":
        return recorder.machine.atBarrier() ? recorder.take({ kind: "sync" }) : { kind: "sync", actor };
      default:
        return { kind: "phase", actor };
    }
  }

  private output(actor: At<"out">, licence: number): Obstacle | void {
    const { recorder, plan } = this;
    const { channel, message } = actor.action;
    if (!plan.hearsAll && licence === Licence.planned && this.demandFor(message) > 0)
      return { kind: "no receiver", actor, channel };
    const heard = recorder.show(channel);
    // An active attacker can pass on what it takes.
    const mayGo = (heard !== undefined && plan.model.attacker === "active") || this.isSpare(actor, licence);
    if (mayGo && heard !== undefined) return recorder.take({ kind: "out", at: addressOf(actor), channel: heard });
    const receivers = mayGo && licence !== Licence.planned ? this.waitingOn("in", channel) : [];
    const receiver = receivers.find((each) => (this.wantedBy(each)?.[0] ?? message) === message);
    return receiver ? this.pass(actor, receiver, channel) : { kind: "no receiver", actor, channel };
  }

  /** Whether the output may go to someone whom the plan does not name. */
  private isSpare(sender: At<"out">, licence: number): boolean {
    const { channel, message } = sender.action;
    if (this.marked.has(addressOf(sender).join())) return false;
    if (licence === Licence.otherValue) return true;
    const supply = this.waitingOn("out", channel).filter(({ action }) => action.message === message);
    return supply.length > this.demandFor(message);
  }

  /** How many of the plan's steps are still to take the message. */
  private demandFor(message: Node): number {
    return [...this.plan.wanted].filter(([key, [value]]) => value === message && !this.taken.has(key)).length;
  }

  private input(actor: At<"in">, licence: number): Obstacle | void {
    const { recorder, plan } = this;
    const { channel, pattern } = actor.action;
    const wanted = this.wantedBy(actor)?.[0];
    const maySend = plan.model.attacker === "active" || recorder.machine.isClock(channel);
    const open = maySend ? recorder.show(channel) : undefined;
    if (open !== undefined) {
      const message = recorder.show(wanted ?? this.anyMatch(actor.thread, pattern));
      if (message !== undefined) return recorder.take({ kind: "in", at: addressOf(actor), channel: open, message });
    }
    const senders = this.waitingOn("out", channel);
    const willDo = (each: At<"out">): boolean =>
      wanted ? licence === Licence.otherValue : licence !== Licence.planned && this.isSpare(each, licence);
    const sender = senders.find(({ action }) => action.message === wanted) ?? senders.find(willDo);
    if (sender) return this.pass(sender, actor, channel);
    return open === undefined ? { kind: "no sender", actor, channel } : { kind: "no message", actor };
  }

  private pass(sender: Waiting, receiver: Waiting, channel: Node): void {
    const heard = this.plan.hearsAll ? (this.recorder.show(channel) ?? null) : null;
    this.recorder.take({ kind: "pass", at: addressOf(sender), to: addressOf(receiver), channel: heard });
  }

  private lookUp(actor: At<"get">, target: Target, licence: number): Obstacle | void {
    const { machine } = this.recorder;
    const { get } = actor.action;
    const wanted = this.wantedBy(actor);
    const take = (entry: number | null): void => this.recorder.take({ kind: "get", at: addressOf(actor), entry });
    const isWanted = (time: number): boolean =>
      machine.moments[time].inserted?.args.every((arg, i) => arg === wanted![i]) ?? false;
    const entry = wanted && machine.times.get(headOf(get.table))?.find(isWanted);
    if (entry !== undefined) return take(entry);
    if (wanted && licence < Licence.otherValue) return { kind: "no entry", actor };
    const inserts = machine.entriesFor(actor.thread, get);
    const branch = this.branchTo(actor, target) ?? (wanted && "next");
    if (inserts.length === 0) return branch === "next" ? { kind: "no entry", actor } : take(null);
    const mayTake = branch === "next" || (!branch && licence === Licence.otherValue);
    return mayTake ? take(inserts[0]) : { kind: "entry", actor, inserts };
  }

  private choose(actor: At<"suchthat">, target: Target): Obstacle | void {
    const { recorder, plan } = this;
    const { atom, count } = actor.action;
    const at = addressOf(actor);
    const wanted = this.wantedBy(actor);
    const all = answers(plan.algebra, atom, new Map(wanted?.entries()));
    const answer =
      this.branchTo(actor, target) === "otherwise" || this.marked.has(at.join()) ? undefined : firstSure(all);
    if (!answer) return wanted ? { kind: "predicate", actor } : recorder.take({ kind: "suchthat", at, values: null });
    if (answer.assumes.length > 0) this.assumptions.push(at.join());
    const values = Array.from({ length: count }, (_, i) => answer.bindings.get(i) ?? plan.algebra.nodes.variable(i));
    const rows = values.map((value) => recorder.rowOf(plan.algebra.anyInstance(value)));
    return recorder.take({ kind: "suchthat", at, values: rows });
  }

  /** The branch in which the target lies, unless the choice is made within an expression. */
  private branchTo({ action, thread: { point } }: Waiting, { host }: Target): "next" | "otherwise" | undefined {
    if (action.point !== point || !("otherwise" in point) || host === point) return undefined;
    return this.plan.layout.leadsTo(point.next, host) ? "next" : "otherwise";
  }

  /** A message for an input that the plan says nothing about. */
  private anyMatch(thread: Thread, pattern: Pattern): Node {
    const { algebra } = this.plan;
    if (pattern.kind === "variable") return algebra.anyMessage(0, pattern.binder.type);
    if (pattern.kind === "equal")
      return (
        thread.preview(
          (copy) => copy.evaluate(pattern.value),
          () => true,
        ) ?? algebra.true
      );
    return algebra.apply(
      headOf(pattern.symbol),
      pattern.args.map((arg) => this.anyMatch(thread, arg)),
    );
  }

  private wantedBy(actor: Waiting): readonly Node[] | undefined {
    return this.plan.wanted.get(addressOf(actor).join());
  }

  private waitingOn<Kind extends "in" | "out">(kind: Kind, channel: Node): At<Kind>[] {
    const isThere = ({ action }: Waiting): boolean =>
      action.kind === kind && "channel" in action && action.channel === channel;
    return [...this.recorder.machine.waiting.values()].filter(isThere) as At<Kind>[];
  }
}

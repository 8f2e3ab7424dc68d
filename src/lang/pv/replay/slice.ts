/* Drops the steps that a violation does not depend on. Fewer events can satisfy no conclusion that more did not. */
import type { Machine, Waiting } from "../../../check/process/machine.js";
import { bindingOf } from "../../../check/process/run.js";
import type { Thread } from "../../../check/process/thread.js";
import type { PremiseSteps, ProcessRun, RunStep } from "../../../evidence/process-run.js";
import type { ProcessQuery } from "../../../model/process-query.js";
import type { Recorder } from "./recorder.js";

/** `alsoKeep` names further steps to keep, such as the events that a restriction may ask for. */
export function sliced(
  { machine, terms }: Recorder,
  query: ProcessQuery,
  violation: readonly PremiseSteps[],
  alsoKeep: readonly number[],
): ProcessRun {
  const { moments } = machine;
  const kept = new Set([...violation.flat().filter((step) => step !== null), ...alsoKeep]);
  if (query.kind === "secret") {
    const { thread, time } = bindingOf(machine, query.binders, moments[violation[0][0]!].learnt)!;
    keepWayTo(machine, { thread, since: time }, kept);
  }
  for (const time of kept) {
    const { step, actors, phase } = moments[time];
    for (const earlier of referencesOf(step)) kept.add(earlier);
    if (step.kind === "send" && phase > 0) kept.add(moments.findIndex((moment) => moment.phase === phase));
    if (step.kind !== "phase") for (const actor of actors) keepWayTo(machine, actor, kept);
  }
  const order = [...kept].sort((one, other) => one - other);
  const positions = new Map(order.map((time, position) => [time, position]));
  const positionOf = (time: number): number => positions.get(time)!;
  const steps = order.map((time) => renumbered(moments[time].step, positionOf));
  return {
    kind: "process-run",
    terms,
    steps,
    violation: violation.map((times) => times.map((time) => (time === null ? null : positionOf(time)))),
  };
}

/** A change of phase moves many threads, of which only this one matters. */
function keepWayTo(machine: Machine, { thread, since }: Pick<Waiting, "thread" | "since">, kept: Set<number>): void {
  if (since < 0) return;
  kept.add(since);
  const { step, actors } = machine.moments[since];
  const earlier = step.kind === "phase" && actors.find((actor) => descendsFrom(thread, actor.thread));
  if (earlier) keepWayTo(machine, earlier, kept);
}

export function descendsFrom(thread: Thread | undefined, ancestor: Thread): boolean {
  return thread !== undefined && (thread === ancestor || descendsFrom(thread.parent, ancestor));
}

/** The earlier steps that it names. */
export function referencesOf(step: RunStep): number[] {
  const times: number[] = [];
  renumbered(step, (time) => times.push(time));
  return times;
}

/** The step with each reference to an earlier one replaced. */
function renumbered(step: RunStep, replace: (time: number) => number): RunStep {
  const optional = (time: number | null): number | null => (time === null ? null : replace(time));
  switch (step.kind) {
    case "in":
    case "send":
      return { ...step, channel: replace(step.channel), message: replace(step.message) };
    case "out":
      return { ...step, channel: replace(step.channel) };
    case "pass":
      return { ...step, channel: optional(step.channel) };
    case "get":
      return { ...step, entry: optional(step.entry) };
    case "project":
      return { ...step, from: replace(step.from) };
    case "xor":
      return { ...step, args: step.args.map(replace) };
    case "construct":
    case "destruct":
      return { ...step, args: step.args.map(optional) };
    default:
      return step;
  }
}

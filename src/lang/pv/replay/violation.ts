/* Finds, in a run, the instances of the premises that violate a query. */
import { type Instance, Judge } from "../../../check/process/query.js";
import type { Node } from "../../../check/terms.js";
import type { PremiseSteps } from "../../../evidence/process-run.js";
import type { Correspondence, ProcessQuery } from "../../../model/process-query.js";
import type { Recorder } from "./recorder.js";

/** Injectivity is judged on all pairs of so many instances, and on larger sets of the first few. */
const MAX_INSTANCES = 60;
const MAX_SET = 8;

/** It may add steps in which the attacker works out `learns`, or what the query names. */
export function violationIn(
  recorder: Recorder,
  query: ProcessQuery,
  learns: readonly Node[],
): PremiseSteps[] | undefined {
  const { machine } = recorder;
  if (query.kind === "unchecked") return undefined;
  if (query.kind === "secret") {
    for (const { scope } of machine.bound) {
      const step = query.binders.includes(scope.binder) && scope.value ? recorder.show(scope.value) : undefined;
      if (step !== undefined) return [[step]];
    }
    return undefined;
  }
  showKnowledge(recorder, query, learns);
  const judge = new Judge(machine, query);
  const instances: Instance[] = [];
  for (const instance of judge.instances()) {
    if (judge.lacksConclusion(instance)) return [instance.steps];
    if (instances.length < MAX_INSTANCES) instances.push(instance);
  }
  if (!query.premises.some((fact) => fact.kind === "event" && fact.isInjective)) return undefined;
  const pairs = instances.flatMap((last, i) => instances.slice(0, i).map((first) => [first, last]));
  let violation = [...pairs, instances.slice(0, MAX_SET)].find((set) => judge.isViolatedBy(set));
  for (const instance of violation ?? []) {
    const fewer = violation!.filter((other) => other !== instance);
    if (judge.isViolatedBy(fewer)) violation = fewer;
  }
  return violation?.map(({ steps }) => steps);
}

/** Gives a step to each message that a premise `attacker` or `mess` may be about. */
export function showKnowledge(
  recorder: Recorder,
  { premises, types }: Correspondence,
  learns: readonly Node[],
  mayAct = true,
): void {
  const { algebra, model } = recorder.machine;
  for (const fact of premises) {
    if (fact.kind !== "attacker" && fact.kind !== "mess") continue;
    const pattern = algebra.term(fact.message);
    const instances = learns.filter((message) => algebra.unify([pattern], [message]).found.length > 0);
    const messages = [...instances, algebra.anyInstance(pattern, types[pattern.variable])].flatMap(
      (message) => recorder.show(message) ?? [],
    );
    if (fact.kind !== "mess" || !mayAct || model.attacker === "passive") continue;
    const channel = recorder.show(algebra.anyInstance(algebra.term(fact.channel), "channel"));
    if (channel === undefined) continue;
    if (recorder.machine.phase < fact.phase) recorder.take({ kind: "phase", phase: fact.phase });
    for (const message of messages) recorder.take({ kind: "send", channel, message });
  }
}

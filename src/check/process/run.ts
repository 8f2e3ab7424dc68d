/* Replays a run of a process, and evaluates the query on it. It shares nothing with the translation to clauses. */
import type { PremiseSteps, ProcessRun, RunStep } from "../../evidence/process-run.js";
import type { ProcessQuery } from "../../model/process-query.js";
import type { Binder, ProcessModel } from "../../model/process.js";
import { type Node, SUM } from "../terms.js";
import { below, list, pick, refuse, type Untrusted, within } from "../untrusted.js";
import { clockTimes } from "./clock.js";
import { type Bound, Machine } from "./machine.js";
import { Judge } from "./query.js";

export function checkRunOfProcess(model: ProcessModel, position: number, run: Untrusted<ProcessRun>): void {
  const query = pick(model.queries, position, "the query's position");
  const machine = replayed(model, run);
  const broken = brokenAssumption(machine);
  if (broken) refuse(`the run is not known to respect the ${broken.kind} ${broken.text}`);
  const violation = list(run.violation, "the violation").map((steps) =>
    list(steps, "an instance of the premises").map((step) =>
      step === null ? null : below(step, machine.moments.length, "a step"),
    ),
  );
  if (!violates(machine, query, violation)) refuse("the run is not known to violate the query");
}

/** The state after all of the run's steps. */
export function replayed(model: ProcessModel, run: Untrusted<ProcessRun>): Machine {
  const rows = list(run.terms, "the term table");
  const messages: Node[] = [];
  // A row is read when a step first needs it, since it may hold a name that is only made during the run.
  const machine: Machine = new Machine(model, (row) => {
    const last = below(row, rows.length, "a row");
    while (messages.length <= last) messages.push(readMessage(machine, rows[messages.length], messages));
    return messages[last];
  });
  within(
    () => `step ${machine.moments.length}`,
    () => list(run.steps, "the steps").forEach((step) => machine.take(step as RunStep)),
  );
  machine.finish();
  if (model.clock) clockTimes(machine);
  return machine;
}

export function brokenAssumption(machine: Machine): ProcessModel["assumptions"][number] | undefined {
  return machine.model.assumptions.find((assumption) => !new Judge(machine, assumption).allows(assumption.kind));
}

/** Where one of the binders got the value. */
export function bindingOf({ bound }: Machine, binders: readonly Binder[], value: Node | undefined): Bound | undefined {
  return value && bound.find(({ scope }) => scope.value === value && binders.includes(scope.binder));
}

function violates(machine: Machine, query: ProcessQuery, violation: readonly PremiseSteps[]): boolean {
  if (query.kind === "unchecked") return false;
  if (query.kind === "secret")
    return violation.some(([step]) => bindingOf(machine, query.binders, machine.moments[step ?? -1]?.learnt));
  const judge = new Judge(machine, query);
  return judge.isViolatedBy(violation.flatMap((steps) => [...judge.instances(steps)]));
}

function readMessage({ algebra, model, bound }: Machine, row: unknown, earlier: readonly Node[]): Node {
  const [name, ...positions] = list(row, "a term");
  const args = positions.map((position) => pick(earlier, position, "an argument"));
  if (name === null && model.xor) return algebra.apply(SUM, args);
  if (typeof name !== "string") return refuse("a term must start with a function's name");
  const head = `function ${name}`;
  const types = algebra.constructorOf(head, args.length)?.argumentTypes;
  if (types && args.every((arg, i) => algebra.hasType(arg, types[i]))) return algebra.apply(head, args);
  const own = /^@(\d{1,9}):(.*)$/.exec(name);
  if (own && (model.ignoresTypes || own[2] !== "nat")) return algebra.attackerName(Number(own[1]), own[2]);
  const made = bound.find(({ isNew, scope }) => isNew && scope.value?.head === head);
  return made?.scope.value ?? refuse("a term is no message of the run");
}

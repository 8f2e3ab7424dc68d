/* The first steps that no honest run gets past. What lies behind them is secure for want of happening. */
import { type Diagnostic, diagnostic } from "../../../base/diagnostic.js";
import { listed } from "../../../base/wording.js";
import { apply } from "../../../logic/term.js";
import { walk } from "../../../model/process-walk.js";
import type { Expression, Process, ProcessModel } from "../../../model/process.js";
import { isReachability } from "../translate/plain.js";
import { marked, type Marked, probed } from "./markers.js";
import { Mismatches } from "./mismatch.js";
import { Network } from "./network.js";
import { namesIn, showMessage } from "./notation.js";
import { Reachability } from "./reachability.js";

const MAX_WARNINGS = 3;

export function blockedWarnings(model: ProcessModel): Diagnostic[] {
  const reachability = new Reachability(marked(model));
  const network = new Network(reachability.marked.model, "honest");
  if (network.translation.incompleteness) return [];
  reachability.explore(network);
  const candidates = reachability
    .frontier()
    .filter(({ step, branch }) => branch === "next" && !isDeliberate(step, model));
  if (candidates.length === 0) return [];
  const mismatches = new Mismatches(network, reachability);
  const findings = candidates
    .map((marker) => ({ step: marker.step, ...mismatches.at(marker) }))
    .filter(({ step, kind }) => kind !== "always" || !isSwitch(step));
  // What follows a step that always fails has no clauses, so its outputs seem absent.
  const hasDeadCode = findings.some(({ kind }) => kind === "always");
  const causes = findings.filter(({ kind }) => kind !== "unreached" && !(kind === "absent" && hasDeadCode));
  const first = (causes.length > 0 ? causes : findings.slice(0, 1)).slice(0, MAX_WARNINGS);
  const operands = operandsAt(
    first.flatMap(({ step, explanation }) => (explanation ? [] : step)),
    model,
    reachability.marked,
  );
  return first.map(({ step, kind, explanation }) => {
    const failure =
      kind === "always"
        ? "it fails whatever is received"
        : "the messages that are sent do not meet all its conditions together";
    const reason = explanation ?? operands.get(step) ?? failure;
    return diagnostic("warning", step.span, `no honest run gets past this ${nameOfStep(step)}: ${reason}`, "blocked");
  });
}

/** What each test compares, or each `let` takes apart, in one honest run that arrives there. */
function operandsAt(steps: readonly Process[], model: ProcessModel, copy: Marked): Map<Process, string> {
  const probes = steps.flatMap((step) => probeOf(step) ?? []);
  if (probes.length === 0) return new Map();
  const { model: probing, events } = probed(
    model,
    copy,
    new Map(probes.map(({ step, operands }) => [step.id, operands])),
  );
  const network = new Network(probing, "honest");
  return new Map(
    probes.flatMap(({ step, phrase }) => {
      const event = events.get(step.id)!;
      const values = network.find(network.goalFor(event));
      if (typeof values === "string") return [];
      const names = namesIn(apply(event, values), network.translation);
      return [[step, phrase(values.map((value) => showMessage(value, network.translation, names)))]];
    }),
  );
}

function probeOf(
  step: Process,
): { step: Process; operands: readonly Expression[]; phrase(values: string[]): string } | undefined {
  if (step.kind === "if" && step.condition.kind === "operator" && step.condition.operator === "=")
    return { step, operands: step.condition.args, phrase: ([left, right]) => `it compares ${left} with ${right}` };
  if (step.kind !== "let") return undefined;
  const { pattern, value } = step;
  if (value.kind === "destruct" && pattern.kind === "variable")
    return {
      step,
      operands: value.args,
      phrase: (args) => `no rule of ${value.destructor.name} applies to ${listed(args)}`,
    };
  return { step, operands: [value], phrase: ([given]) => `it is given ${given}` };
}

export function nameOfStep(step: Process): string {
  if (step.kind === "let") return step.pattern.kind === "variable" ? "let" : "pattern";
  const names: Partial<Record<Process["kind"], string>> = { in: "input", out: "output", if: "test", suchthat: "let" };
  return names[step.kind] ?? step.kind;
}

/**
 * Whether the step is meant to keep honest runs out. Either its `else` is the longer way on, or all that follows is
 * an alarm: an event that a query says never happens, or a secret in the clear.
 */
function isDeliberate(step: Process, model: ProcessModel): boolean {
  const behind = "next" in step ? stepsOf(step.next) : [];
  if ("otherwise" in step && stepsOf(step.otherwise).length > behind.length) return true;
  const facts = model.queries.flatMap((query) =>
    query.kind === "correspondence" && isReachability(query) ? query.premises : [],
  );
  const isAlarm = (point: Process): boolean =>
    facts.some((fact) =>
      fact.kind === "event"
        ? point.kind === "event" && point.event === fact.event.symbol
        : fact.kind === "attacker" &&
          point.kind === "out" &&
          point.message.kind === "construct" &&
          point.message.symbol === fact.message.symbol,
    );
  return behind
    .filter(({ kind }) => kind === "in" || kind === "out" || kind === "event" || kind === "insert")
    .every(isAlarm);
}

/** A test against a constant, or of a variable alone, that always fails is how a model turns an option off. */
function isSwitch(step: Process): boolean {
  const isConstant = (part: Expression): boolean => part.kind === "construct" && part.args.length === 0;
  if (step.kind === "let") return step.pattern.kind === "equal" && isConstant(step.pattern.value);
  if (step.kind !== "if") return false;
  const { condition } = step;
  return condition.kind !== "operator" || condition.operator !== "=" || condition.args.some(isConstant);
}

function stepsOf(process: Process): Process[] {
  const steps: Process[] = [];
  walk(process, (point) => {
    if ("next" in point && point.kind !== "macro") steps.push(point as Process);
  });
  return steps;
}

/* From a schedule to a checked run: follows it, and amends it a bounded number of times where it fails. */
import { Heap } from "heap-js";
import { isStackOverflow } from "../../../base/limits.js";
import { placeOf } from "../../../base/source.js";
import { checkProcessRun } from "../../../check/check.js";
import { brokenAssumption } from "../../../check/process/run.js";
import { Refusal } from "../../../check/untrusted.js";
import type { Point, ProcessModel } from "../../../model/process.js";
import { needsUnheardMessages } from "../translate/overhearing.js";
import { amended } from "./amendments.js";
import { type Amendments, Execution } from "./execution.js";
import type { Obstacle } from "./moves.js";
import { Plan } from "./plan.js";
import type { Recorder } from "./recorder.js";
import type { Replay, Schedule } from "./schedule.js";
import { sliced } from "./slice.js";
import { showKnowledge, violationIn } from "./violation.js";

/**
 * So many attempts in a row may get no further. A schedule that gives one input two messages is seldom worth as many.
 */
const PATIENCE = 12;
const PATIENCE_IF_REPEATED = 2;
/** No attempt starts after so many steps have been tried. */
const MAX_WORK = 10_000;

/** `query` is a position among the model's queries. It must be called within the budget's guard. */
export function runOfSchedule(model: ProcessModel, query: number, schedule: Schedule, patience = PATIENCE): Replay {
  try {
    const heard = search(new Plan(model, schedule), query, patience);
    if (heard.ok || !needsUnheardMessages(model, model.queries[query])) return heard;
    const unheard = search(new Plan(model, schedule, false), query, patience);
    return unheard.ok ? unheard : heard;
  } catch (error) {
    if (!(error instanceof Refusal) && !isStackOverflow(error)) throw error;
    const reason = error instanceof Refusal ? error.message : "its messages are nested too deeply";
    return { ok: false, reason, repeated: [] };
  }
}

function search(plan: Plan, query: number, patience: number): Replay {
  const { model } = plan;
  const limit = plan.repeated.size > 0 ? Math.min(patience, PATIENCE_IF_REPEATED) : patience;
  // Amendments of the attempt that got furthest go first, and otherwise the oldest.
  const queue = new Heap<{ amendments: Amendments; progress: number; age: number }>(
    (one, other) => other.progress - one.progress || one.age - other.age,
  );
  queue.push({ amendments: { before: [], after: [], marked: new Set() }, progress: 0, age: 0 });
  let reason: string | undefined;
  let [furthest, fruitless, work, age] = [-1, 0, 0, 0];
  while (!queue.isEmpty() && fruitless < limit && work < MAX_WORK) {
    const { amendments } = queue.pop()!;
    const { execution, result } = attempt(plan, query, amendments);
    if (result?.ok) return { ok: true, run: result.evidence };
    reason ??= result?.reason ?? explanation(plan, execution);
    const { machine } = execution.recorder;
    work += execution.work;
    const { progress } = execution;
    fruitless = progress > furthest ? 0 : fruitless + 1;
    furthest = Math.max(furthest, progress);
    for (const next of amended(plan, model.queries[query], amendments, execution, result && brokenAssumption(machine)))
      queue.push({ amendments: next, progress, age: ++age });
  }
  return { ok: false, reason: reason!, repeated: [...plan.repeated] };
}

/** There is no result if the run shows no violation. */
function attempt(
  plan: Plan,
  position: number,
  amendments: Amendments,
): { execution: Execution; result?: ReturnType<typeof checkProcessRun> } {
  const { model, learns } = plan;
  const query = model.queries[position];
  // Unless the conclusion is `false`, it matters how soon the attacker knows.
  const isTimed =
    query.kind === "correspondence" && !(query.conclusion.kind === "or" && query.conclusion.parts.length === 0);
  const onHeard = isTimed ? (recorder: Recorder) => showKnowledge(recorder, query, learns, false) : undefined;
  const execution = new Execution(plan, amendments, onHeard);
  const { recorder } = execution;
  try {
    execution.run();
    const violation = violationIn(recorder, query, learns);
    if (!violation) return { execution };
    const result = checkProcessRun(model, position, sliced(recorder, query, violation, []));
    if (result.ok) return { execution, result };
    const { moments } = recorder.machine;
    const acts = [...moments.keys()].filter((time) => moments[time].actors.length > 0);
    return { execution, result: checkProcessRun(model, position, sliced(recorder, query, violation, acts)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { execution, result: { ok: false, reason: error.message } };
  }
}

const OBSTACLES: Readonly<Record<Obstacle["kind"], string>> = {
  "no receiver": "nobody receives the output",
  "no sender": "nobody sends the message for the input",
  "no message": "the attacker does not have, in time, the message for the input",
  "no entry": "the table lacks the entry for the get",
  entry: "the table has an entry that rules out the else of the get",
  predicate: "the predicate is not known to hold",
  phase: "the run does not reach the phase",
  sync: "not every thread reaches the barrier",
  "put off": "the run does not take the step",
};

function explanation({ repeated, layout }: Plan, { impasses, missed, recorder }: Execution): string {
  const onLine = ({ span }: Point): string => `on line ${placeOf(span).line}`;
  for (const point of repeated) return `one session would take two messages ${onLine(layout.points.get(point)!.point)}`;
  for (const { thread, reason } of recorder.machine.ended) if (reason) return `${onLine(thread.point)}, ${reason}`;
  // An output that is left over at the end of a thread's part is no cause, so inputs go first.
  const obstacles = [...impasses.values()].map(({ obstacle }) => obstacle);
  const first = obstacles.find(({ kind }) => kind !== "no receiver") ?? obstacles[0];
  if (first) return `${OBSTACLES[first.kind]} ${onLine(first.actor.action.point)}`;
  for (const { point } of missed) return `a test keeps the session from the step ${onLine(point)}`;
  return "the run that follows it is not known to violate the query";
}

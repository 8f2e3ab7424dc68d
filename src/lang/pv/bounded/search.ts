/* Searches all runs of a process that have at most so many copies of each replication. */
import { both, type Effect, MAX_FRESH } from "../../../attacker/solver/program.js";
import { type Searched, withinSize } from "../../../attacker/solver/search.js";
import type { Solution } from "../../../attacker/solver/solution.js";
import type { Checked } from "../../../evidence/evidence.js";
import type { ProcessRun } from "../../../evidence/process-run.js";
import { walk } from "../../../model/process-walk.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Schedule } from "../replay/schedule.js";
import { runOfSchedule } from "../replay/search.js";
import { Denials } from "./denials.js";
import { methodFor } from "./method.js";
import { type Copies, Unfolding } from "./unfolding.js";
import { Violations } from "./violation.js";

export type BoundedResult =
  | { readonly kind: "attack"; readonly run: Checked<ProcessRun> }
  /** The search was complete. */
  | { readonly kind: "none" }
  | { readonly kind: "incomplete"; readonly reason: string };

/** `query` is a position among the model's queries. */
export function* searchRuns(model: ProcessModel, query: number, copies: Copies): Generator<undefined, BoundedResult> {
  const { found, gap } = yield* withinSize(solve(model, query, copies));
  if (found) return { kind: "attack", run: found };
  return gap === undefined ? { kind: "none" } : { kind: "incomplete", reason: gap };
}

/** Without one, a complete search decides every query. */
export function hasReplication({ process }: ProcessModel): boolean {
  let found = false;
  walk(process, ({ kind }) => {
    found ||= kind === "replicate";
  });
  return found;
}

function* solve(
  model: ProcessModel,
  position: number,
  copies: Copies,
): Generator<undefined, Searched<Checked<ProcessRun>>> {
  const query = model.queries[position];
  if (query.kind === "unchecked") return { gap: query.reason };
  if (query.variables.length > MAX_FRESH) return { gap: `the query has more than ${MAX_FRESH} variables` };
  const method = methodFor(model);
  if (typeof method === "string") return { gap: method };
  const { equations, theory } = method;
  const unfolding = new Unfolding(model, equations, theory, copies, query);
  yield* unfolding.run();
  const { steps } = unfolding;
  const denials = new Denials(unfolding, equations);
  const cases =
    query.kind === "secret"
      ? unfolding.made.map(({ step, term }): Effect => ({ take: [step], needs: [term] }))
      : new Violations(query, unfolding, equations, denials).cases();
  const always = model.assumptions.map((it) => denials.assumed(it)).reduce(both, { take: steps.phaseStarts });
  const goal = cases.map((effect) => both(always, effect));
  return yield* method.search({ steps: steps.all, variableLimit: steps.variableLimit }, goal, (solution) => {
    const replay = runOfSchedule(model, position, scheduleOf(solution, unfolding));
    return replay.ok ? replay.run : `a run that it found does not replay: ${replay.reason}`;
  });
}

function scheduleOf({ steps: taken, deductions, value }: Solution, { steps, names }: Unfolding): Schedule {
  const visits = taken.flatMap((step) => steps.visits.get(step) ?? []);
  return {
    visits: visits.map((visit) => ({ ...visit, values: visit.values?.map(value) })),
    learns: deductions,
    originOf: (name) => names.get(name),
  };
}

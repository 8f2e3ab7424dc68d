/* Looks for a run that breaks one query, among ever more copies of the replicated processes. */
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import { hasReplication, searchRuns } from "../bounded/search.js";
import type { Task } from "./tasks.js";
import type { Verdicts } from "./verdicts.js";

/** So many copies of every replication, or so many by the point of each. */
export type Bound = number | ReadonlyMap<number, number>;

const STRATEGY = "bounded";

export class RunSearch implements Task {
  readonly queries: readonly number[];
  private readonly steps: Generator<undefined, true>;

  constructor(model: ProcessModel, query: number, bounds: readonly Bound[], verdicts: Verdicts) {
    this.queries = [query];
    this.steps = search(model, query, bounds, verdicts);
  }

  async resume(part: Budget): Promise<boolean> {
    return (await part.run(this.steps)) ?? false;
  }
}

function* search(
  model: ProcessModel,
  query: number,
  bounds: readonly Bound[],
  verdicts: Verdicts,
): Generator<undefined, true> {
  const isFinite = !hasReplication(model);
  for (const bound of isFinite ? [1] : bounds) {
    const result = yield* searchRuns(model, query, ({ id }) =>
      typeof bound === "number" ? bound : (bound.get(id) ?? 0),
    );
    if (result.kind === "attack") {
      verdicts.attack(query, STRATEGY, result.run);
      break;
    }
    const obstacle = verdicts.obstacles.get(query);
    if (result.kind === "incomplete" && obstacle && !obstacle.includes(result.reason))
      verdicts.obstacles.set(query, `${obstacle}; in the search for runs, ${result.reason}`);
    if (result.kind === "incomplete") verdicts.gaps.set(query, result.reason);
    if (result.kind !== "none" || typeof bound !== "number") continue;
    if (isFinite)
      verdicts.secure(query, {
        strategy: STRATEGY,
        notes: ["the process has no replication, so the verdict rests on a search of all its runs"],
      });
    verdicts.noAttackWithin(query, bound);
  }
  return true;
}

/* What the second thread does. The first one watches the limits, and stops it. */
import type { QueryResult } from "../../../evidence/result.js";
import { Budget } from "../../../search/core/budget.js";
import type { WorkerMessage } from "../../../search/core/job.js";
import { type HelperJob, type News, Standing } from "./helper.js";
import { modelOfParts } from "./parts.js";
import { Plan } from "./plan.js";
import { Verdicts } from "./verdicts.js";

export async function runHelper(
  { parts, request, standings }: HelperJob,
  send: (message: WorkerMessage) => void,
): Promise<void> {
  const model = modelOfParts(parts);
  const budget = new Budget({ timeout: Infinity });
  const found: [number, QueryResult][] = [];
  const verdicts = new Verdicts(model, budget, (query, result) => found.push([query, result]));
  const listen = (): void => {
    for (const query of verdicts.open) {
      if (standings[query] === Standing.secure) verdicts.secure(query, { strategy: request.strategy, notes: [] });
      if (standings[query] === Standing.broken) verdicts.open.delete(query);
    }
    found.length = 0;
  };

  listen();
  const plan = new Plan(model, { ...request, certify: false }, verdicts);
  do {
    listen();
    plan.adapt();
    plan.widen();
    await plan.advance(budget);
    const news: News = {
      proofs: found.flatMap(([query, { verdict }]) =>
        verdict === "secure" ? [[query, verdicts.proofs.get(query)!]] : [],
      ),
      attacks: found.flatMap(([query, { verdict, strategy, evidence }]) =>
        verdict === "attack" ? [[query, strategy, evidence]] : [],
      ),
      doubts: [...verdicts.doubts].map(([query, { reason, notes }]) => [query, { reason, notes }]),
      searched: verdicts.searched,
      statistics: plan.tasks.statistics,
    };
    send({ kind: "news", news });
  } while (plan.hasWork);
  send({ kind: "done" });
}

/* Proofs that prove nothing. A warning is given only when it is certain, so a search that is cut short gives none. */
import { type Diagnostic, diagnostic } from "../../../base/diagnostic.js";
import { isTooLarge, LimitReached, type Stop, watched } from "../../../base/limits.js";
import type { QueryResult, Uncovered } from "../../../evidence/result.js";
import type { ProcessQuery } from "../../../model/process-query.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import { isReachability } from "../translate/plain.js";
import { symbolsOf } from "../translate/symbols.js";
import { blockedWarnings, nameOfStep } from "./blocked.js";
import { marked } from "./markers.js";
import { Network } from "./network.js";
import { placeOfMarker, Reachability } from "./reachability.js";

/** The search for blocked steps has this share of the time that the verdicts took, up to a limit. */
const SHARE = 0.15;
const MAX_SECONDS = 3;
/** And however quick they were, so many readings of the limits: a few thousand term operations each. */
const MIN_READINGS = 50;

const OVER: Stop = { limit: "time", reason: "the search for empty proofs has had its share" };

/** `vacuous` are the proved queries whose premises never hold together. */
export function vacuityWarnings(
  model: ProcessModel,
  results: readonly QueryResult[],
  vacuous: readonly number[],
  budget: Budget,
): Diagnostic[] {
  const premises = vacuous.flatMap((position) => premiseWarning(model.queries[position], model) ?? []);
  if (model.xor || !results.some(({ verdict }) => verdict === "secure")) return premises;
  const deadline = budget.seconds + Math.min(MAX_SECONDS, SHARE * budget.seconds);
  let readings = 0;
  const isOver = (): boolean => ++readings > MIN_READINGS && budget.seconds > deadline;
  return [...(attempt(model, budget, isOver, () => blockedWarnings(model)) ?? []), ...premises];
}

/** Every place that no run arrives at, even with the attacker's help, and those that the search could not tell of. */
export function unreachablePoints(model: ProcessModel, budget: Budget): Uncovered[] {
  const reachability = new Reachability(marked(model));
  if (!model.xor)
    attempt(
      model,
      budget,
      () => false,
      () => reachability.explore(new Network(reachability.marked.model, "attacker")),
    );
  const places = new Map<string, Uncovered>();
  const reached = new Set([...reachability.reached].map(placeOfMarker));
  for (const marker of reachability.marked.markers.filter((one) => !reached.has(placeOfMarker(one)))) {
    const { step, branch } = marker;
    const isCertain = reachability.unreachable.has(marker) && places.get(placeOfMarker(marker))?.fires !== "undecided";
    const label = `${branch === "next" ? "what follows" : "the else of"} the ${nameOfStep(step)}`;
    places.set(placeOfMarker(marker), { label, span: step.span, fires: isCertain ? "never" : "undecided" });
  }
  return [...places.values()];
}

function premiseWarning(query: ProcessQuery, { assumptions }: ProcessModel): Diagnostic | undefined {
  if (query.kind !== "correspondence" || isReachability(query)) return undefined;
  const what = query.premises.length > 1 ? "the premises never hold together" : "the premise never holds";
  const where = assumptions.length > 0 ? " in a run that the axioms and restrictions allow" : "";
  return diagnostic(
    "warning",
    query.span,
    `${what}${where}, so this is true whatever its conclusion says`,
    "empty-premise",
  );
}

function attempt<Result>(
  model: ProcessModel,
  budget: Budget,
  isOver: () => boolean,
  work: () => Result,
): Result | undefined {
  return budget.guard(() => {
    try {
      // The model's own translations must have the first choice of names.
      symbolsOf(model);
      return watched(() => budget.exhausted() ?? (isOver() ? OVER : undefined), work);
    } catch (error) {
      if (error instanceof LimitReached || isTooLarge(error)) return undefined;
      throw error;
    }
  });
}

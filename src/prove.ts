import { UsageError } from "./formats/diagnostic.js";
import type { Input } from "./formats/read.js";
import { Budget, type Limits } from "./search/budget.js";
import type { Classification, DecidableClass } from "./search/classes/classification.js";
import { classify } from "./search/classes/classify.js";
import { coverage, type Uncovered } from "./search/coverage.js";
import { decide } from "./search/decide.js";
import type { QueryResult } from "./search/result.js";
import { chooseStrategy } from "./search/strategies.js";
import type { Statistics } from "./search/strategy.js";

export interface ProveOptions extends Limits {
  /** `NAME` or `NAME:OPTION=VALUE,...`; `auto` unless given. */
  readonly strategy?: string;
  /** Spend some more time to back each `secure` with evidence. */
  readonly certify?: boolean;
  /** Also find the labelled clauses that can never fire. */
  readonly coverage?: boolean;
}

export interface Report {
  readonly class: DecidableClass | null;
  readonly classification: Classification;
  readonly queries: readonly QueryResult[];
  readonly statistics: Statistics;
  readonly coverage?: readonly Uncovered[];
}

/** Decides every query. It rejects only for bad options, with a UsageError, or for a fault in hornbeam. */
export async function prove(input: Input, options: ProveOptions = {}): Promise<Report> {
  const { strategy = "auto", certify = false } = options;
  const { name } = chooseStrategy(strategy);
  if (options.timeout !== undefined && !(options.timeout >= 0)) throw new UsageError("the time limit must be a number of seconds");
  if (name === "bounded") throw new UsageError("the strategy bounded is for protocols in AnB, not for clauses");
  const budget = new Budget(options);
  const classification = classify(input.problem);
  const request = { strategy, terminates: classification.terminates, certify };
  const queries = await decide(input.problem, request, options.coverage ? budget.part(0.8) : budget);
  const uncovered = options.coverage ? await coverage(input.problem, budget) : undefined;
  return { class: classification.class, classification, queries, statistics: budget.statistics, coverage: uncovered };
}

import { UsageError } from "./formats/diagnostic.js";
import type { Input } from "./formats/read.js";
import { analyse, DEFAULT_SESSIONS } from "./protocol/analysis.js";
import { assumptionsOf } from "./protocol/assumptions.js";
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
  /** For protocols: how many sessions of each role to search for a run; 2 unless given. */
  readonly sessions?: number;
}

export interface Report {
  readonly class: DecidableClass | null;
  readonly classification: Classification;
  readonly queries: readonly QueryResult[];
  readonly statistics: Statistics;
  readonly coverage?: readonly Uncovered[];
  /** For protocols: what the verdicts rest on. */
  readonly assumptions?: readonly string[];
}

/** Decides every query. It rejects only for bad options, with a UsageError, or for a fault in hornbeam. */
export async function prove(input: Input, options: ProveOptions = {}): Promise<Report> {
  const { strategy = "auto", certify = false, sessions = DEFAULT_SESSIONS } = options;
  const { protocol } = input;
  const { name } = chooseStrategy(strategy);
  if (options.timeout !== undefined && !(options.timeout >= 0))
    throw new UsageError("the time limit must be a number of seconds");
  if (!Number.isInteger(sessions) || sessions < 1)
    throw new UsageError("the number of sessions must be a positive whole number");
  if (!protocol && options.sessions !== undefined)
    throw new UsageError("--sessions is for protocols in AnB, not for clauses");
  if (!protocol && name === "bounded")
    throw new UsageError("the strategy bounded is for protocols in AnB, not for clauses");
  const budget = new Budget(options);
  const classification = classify(input.problem);
  const request = { strategy, terminates: classification.terminates, certify };
  const share = options.coverage ? budget.part(0.8) : budget;
  const queries = await (protocol
    ? analyse(protocol, input.problem, { strategy, certify, sessions }, share)
    : decide(input.problem, request, share));
  const uncovered = options.coverage ? await coverage(input.problem, budget) : undefined;
  const assumptions = protocol && assumptionsOf(protocol);
  return {
    class: classification.class,
    classification,
    queries,
    statistics: budget.statistics,
    coverage: uncovered,
    assumptions,
  };
}

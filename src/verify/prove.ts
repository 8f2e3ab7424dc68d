import { UsageError } from "../base/diagnostic.js";
import type { Classification } from "../evidence/classification.js";
import type { QueryResult, Report } from "../evidence/result.js";
import { Budget, type Limits } from "../search/core/budget.js";
import { chooseStrategy } from "../search/strategies/strategies.js";
import { classify } from "./classify.js";
import { checkOptions } from "./formats.js";
import type { Input } from "./parse.js";

export interface ProveOptions extends Limits {
  /** `NAME` or `NAME:OPTION=VALUE,...`; `auto` unless given. */
  readonly strategy?: string;
  /** Spend some more time to back each `secure` with evidence. */
  readonly certify?: boolean;
  /** Also find the labelled clauses that can never fire. */
  readonly coverage?: boolean;
  /** Hears of each `secure` and `attack` as soon as it stands, and again if it gains evidence. */
  readonly onResult?: (query: number, result: QueryResult) => void;
  /** For protocols: how many sessions of each role to search for a run; 2 unless given. */
  readonly sessions?: number;
}

/** Decides every query. It rejects only for bad options, with a UsageError, or for a fault in hornbeam. */
export async function prove(input: Input, options: ProveOptions = {}): Promise<Report> {
  const { strategy = "auto", certify = false, coverage = false, sessions, timeout, onResult } = options;
  const { language } = input;
  const { name } = chooseStrategy(strategy);
  if (timeout !== undefined && !(timeout >= 0)) throw new UsageError("the time limit must be a number of seconds");
  if (sessions !== undefined && (!Number.isInteger(sessions) || sessions < 1))
    throw new UsageError("the number of sessions must be a positive whole number");
  checkOptions(input.format, { sessions });

  const budget = new Budget(options);
  const classification = budget.guard(() => classify(input));
  const analysis = classification
    ? await language.analyse(input, { strategy, certify, coverage, sessions, onResult }, budget)
    : { queries: unanswered(input, name, budget) };
  const known = classification ?? UNCLASSIFIED;
  return { class: known.class, classification: known, ...analysis, statistics: budget.statistics };
}

const UNCLASSIFIED: Classification = {
  class: null,
  terminates: false,
  summary: "a limit was reached before the clauses were classified",
  obstacles: [],
};

function unanswered(input: Input, strategy: string, budget: Budget): QueryResult[] {
  const { seconds } = budget;
  const result = { verdict: "unknown", strategy, checked: false, seconds, notes: [], ...budget.exhausted()! } as const;
  return input.language.claims(input).queries.map(({ text, label }) => ({ query: text, label, ...result }));
}

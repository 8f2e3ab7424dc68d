import { UsageError } from "../../base/diagnostic.js";
import { listed, suggestion } from "../../base/wording.js";
import type { Strategy, StrategyOption, Task } from "../core/strategy.js";
import { forward } from "./forward.js";
import { groups } from "./groups.js";
import { model } from "./model.js";
import { ordered } from "./ordered.js";
import { selection } from "./selection.js";

export type StrategyDescription = Pick<Strategy, "name" | "summary" | "options">;

/** The strategies that are one search on clauses. */
export const SEARCHES: readonly Strategy[] = [ordered, selection, model, forward, groups];

export const strategies: readonly StrategyDescription[] = [
  { name: "auto", summary: "the default: a portfolio of the others, with sound over-approximations", options: [] },
  ...SEARCHES.map(({ name, summary, options }) => ({ name, summary, options })),
  {
    name: "bounded",
    summary: "for AnB and .pv: searches the runs within --sessions, which proves only a process without replication",
    options: [],
  },
];

export interface StrategyChoice {
  readonly name: string;
  readonly options: Task["options"];
}

/** Reads `NAME` or `NAME:OPTION=VALUE,OPTION=VALUE`, and fills in the defaults. */
export function chooseStrategy(text: string): StrategyChoice {
  const [name, ...settings] = text.split(/[:,]/).filter((part, i) => i === 0 || part !== "");
  const strategy = strategies.find((candidate) => candidate.name === name);
  if (!strategy) throw new UsageError(`there is no strategy ${name}${hint(name, strategies)}`);
  const options = Object.fromEntries(strategy.options.map((option) => [option.name, option.default]));
  for (const setting of settings) {
    const [key, value = ""] = setting.split("=");
    const option = strategy.options.find((candidate) => candidate.name === key);
    if (!option) throw new UsageError(`the strategy ${name} has no option ${key}${hint(key, strategy.options)}`);
    options[key] = valueOf(option, value);
  }
  return { name, options };
}

function valueOf({ name, choices }: StrategyOption, value: string): string | number {
  if (choices ? choices.includes(value) : /^[1-9]\d*$/.test(value)) return choices ? value : Number(value);
  throw new UsageError(
    `the option ${name} takes ${choices ? listed(choices, "or") : "a positive whole number"}, not "${value}"`,
  );
}

function hint(name: string, known: readonly { readonly name: string }[]): string {
  const names = known.map((item) => item.name);
  return suggestion(name, names) || (names.length > 0 ? `; choose ${listed(names, "or")}` : "");
}

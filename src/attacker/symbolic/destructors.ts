import { substitute, variablesFrom } from "../../logic/substitution.js";
import type { Term } from "../../logic/term.js";
import type { Destructor, RewriteRule } from "../../model/process.js";
import type { Conditions } from "./conditions.js";
import type { Outcome } from "./outcomes.js";
import type { State, Value } from "./state.js";

/** The results of a destructor. Failures may be left out unless they are wanted. */
export function applyDestructor<Extra>(
  { rules }: Destructor,
  args: readonly Value[],
  start: State<Extra>,
  conditions: Conditions,
  wantsFailure: boolean,
): Outcome<Extra>[] {
  const outcomes: Outcome<Extra>[] = [];
  const lastOtherwise = rules.findLastIndex(({ isOtherwise }) => isOtherwise);
  /** The state in which no rule so far has matched. */
  let rest = start;
  /** Rules that no `otherwise` parts do not exclude each other: under equations they may give different results. */
  let group = start;
  let hasMatched = false;
  for (const [position, rule] of rules.entries()) {
    if (rule.isOtherwise && hasMatched) break;
    if (rule.isOtherwise) group = rest;
    const failed = failedVariables(rule, args);
    if (!failed) continue;
    const count = rule.variables.length;
    const renaming = variablesFrom(rest.bindings.limit, count);
    const bindings = rest.bindings.extended(count);
    const lefts = args.filter((arg) => arg !== "fail");
    const rights = rule.args.flatMap((arg, i) => (args[i] === "fail" ? [] : substitute(arg as Term, renaming)));
    const wantsNo = !hasMatched && (wantsFailure || position < lastOtherwise);
    const { yes, no } = conditions.equal(lefts, rights, { ...group, bindings }, { count, wantsNo });
    const { result } = rule;
    const value = result === "fail" || failed.includes(result.variable) ? "fail" : substitute(result, renaming);
    for (const state of yes) outcomes.push({ state, value: value === "fail" ? value : state.bindings.follow(value) });
    if (!wantsNo) continue;
    if (no.length === 0) hasMatched = true;
    if (hasMatched) continue;
    const added = no[0].constraints.slice(group.constraints.length);
    rest = { ...rest, bindings, constraints: [...rest.constraints, ...added] };
  }
  if (wantsFailure && !hasMatched) outcomes.push({ state: rest, value: "fail" });
  return outcomes;
}

export function acceptsFailure({ rules }: Destructor): boolean {
  return rules.some(({ args, mayFail }) => mayFail.length > 0 || args.includes("fail"));
}

/** The rule's variables that stand for `fail`; nothing if the rule does not fit the arguments that fail. */
function failedVariables({ args: patterns, mayFail }: RewriteRule, args: readonly Value[]): number[] | undefined {
  const failed = patterns.flatMap((pattern, i) =>
    args[i] === "fail" && pattern !== "fail" && mayFail.includes(pattern.variable) ? pattern.variable : [],
  );
  const fits = patterns.every(
    (pattern, i) => (pattern === "fail" || failed.includes(pattern.variable)) === (args[i] === "fail"),
  );
  return fits ? failed : undefined;
}

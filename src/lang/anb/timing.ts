/* Reads guards, and the goals about freshness and keys. */
import { fail } from "../../base/diagnostic.js";
import {
  AGENT,
  firstUse,
  type Goal,
  type Guard,
  NOW,
  type Protocol,
  type Role,
  TIMESTAMP,
} from "../../model/protocol.js";
import type { Names } from "./names.js";
import type * as Syntax from "./syntax.js";

export function readGuard(guard: Syntax.Guard, names: Names): Guard {
  const { left, relation, right } = guard;
  const [larger, smaller] = relation.startsWith("<") ? [right, left] : [left, right];
  const terms: [bigint, string][] = [];
  let constant = 0n;
  for (const [side, summands] of [
    [1n, larger],
    [-1n, smaller],
  ] as const) {
    for (const { isNegative, name } of summands) {
      const sign = isNegative ? -side : side;
      if (/^\d/.test(name.text)) constant += sign * BigInt(name.text);
      else if (name.text === NOW || (names.types.get(name.text) === TIMESTAMP && names.variables.includes(name.text)))
        terms.push([sign, name.text]);
      else
        fail(
          names.span(name),
          `a guard compares ${NOW}, whole numbers and variables of type ${TIMESTAMP}, and ${name.text} is none of these`,
        );
    }
  }
  return {
    terms,
    constant,
    relation: relation === "=" ? "=" : relation.endsWith("=") ? ">=" : ">",
    span: names.span(guard),
  };
}

export function readSearchedGoal(goal: Syntax.SearchedGoal, names: Names): Pick<Goal, "freshness" | "keys"> {
  const madeValue = (name: Syntax.Name): string => {
    if (!names.variables.includes(name.text) || names.types.get(name.text) === AGENT)
      fail(names.span(name), `${name.text} is not a value that a role makes; name a variable that is no Agent`);
    return name.text;
  };
  if (goal.kind === "fresh") {
    names.agent(goal.role);
    return { freshness: { name: madeValue(goal.value), role: goal.role.text, limit: BigInt(goal.limit) } };
  }
  if (goal.kind !== "order") return { keys: { kind: goal.kind } };
  const order = goal.keys.map(madeValue);
  const repeated = goal.keys.find(({ text }, i) => order.indexOf(text) < i);
  if (repeated) fail(names.span(repeated), `${repeated.text} is in the order twice`);
  return { keys: { kind: "order", names: order } };
}

/** Throws an InputError if a guard or a goal speaks of a value that its role does not have. */
export function checkTiming({ roles, actions, goals }: Protocol): void {
  const has = (role: Role, name: string, steps: number): boolean =>
    role.variables.some((variable, index) => variable.name === name && firstUse(role, index) < steps);
  for (const role of roles) {
    for (const [position, { kind, action }] of role.steps.entries()) {
      for (const { terms, span } of kind === "receive" ? actions[action].guards : []) {
        const unread = terms.find(([, name]) => name !== NOW && !has(role, name, position + 1));
        if (unread)
          fail(span, `${role.name} cannot test ${unread[1]}: it has not read that stamp by message ${action + 1}`);
      }
    }
  }
  for (const { freshness, keys, span } of goals) {
    const role = roles.find(({ name }) => name === freshness?.role);
    if (freshness && !(role && has(role, freshness.name, Infinity)))
      fail(span, `${freshness.role} never has ${freshness.name}`);
    const unmade = keys?.kind === "order" && keys.names.find((name) => !roles.some((any) => has(any, name, Infinity)));
    if (unmade) fail(span, `no role makes ${unmade}`);
  }
}

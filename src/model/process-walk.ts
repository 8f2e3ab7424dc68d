/* Visits every point of a process once, without recursion, since a process may be thousands of steps long. */
import { checkpoint } from "../base/limits.js";
import type { Binder, Expression, Pattern, Process } from "./process.js";

/** What lies above a point. */
export interface Surroundings {
  /** The binders in scope, innermost first. */
  readonly scope?: Scope;
  readonly replications: number;
  /** The innermost macro. */
  readonly macro?: string;
}

export interface Scope {
  readonly binder: Binder;
  readonly outer?: Scope;
}

/** In the order of the text, those of expressions included. */
export function walk(
  process: Process | Expression,
  visit: (point: Process | Expression, around: Surroundings) => void,
): void {
  const pending: { point: Process | Expression; around: Surroundings }[] = [
    { point: process, around: { replications: 0 } },
  ];
  while (pending.length > 0) {
    checkpoint();
    const { point, around } = pending.pop()!;
    visit(point, around);
    if (point.kind === "variable") continue;
    if (point.kind === "construct") {
      for (let i = point.args.length - 1; i >= 0; i--) pending.push({ point: point.args[i], around });
      continue;
    }
    const binders = bindersOf(point);
    const scope = binders.reduce((outer: Scope | undefined, binder) => ({ binder, outer }), around.scope);
    let inner = binders.length > 0 ? { ...around, scope } : around;
    if (point.kind === "replicate") inner = { ...around, replications: around.replications + 1 };
    if (point.kind === "macro") inner = { ...around, macro: point.name };
    if ("otherwise" in point) pending.push({ point: point.otherwise, around });
    if ("next" in point) pending.push({ point: point.next, around: inner });
    if (point.kind === "get" && point.condition) pending.push({ point: point.condition, around: inner });
    const parts = partsOf(point);
    for (let i = parts.length - 1; i >= 0; i--)
      pending.push({ point: parts[i], around: point.kind === "suchthat" ? inner : around });
  }
}

const NO_BINDERS: readonly Binder[] = [];

/** The variables that the step binds for what follows it. */
export function bindersOf(point: Process | Expression): readonly Binder[] {
  if (point.kind === "new") return [point.restriction.binder];
  if (point.kind === "bind") return [point.binder];
  if (point.kind === "suchthat") return point.binders;
  if (point.kind === "variable" || point.kind === "construct") return NO_BINDERS;
  const binders: Binder[] = [];
  for (const leaf of leavesOf(patternsOf(point))) if (leaf.kind === "variable") binders.push(leaf.binder);
  return binders;
}

type Leaf = Exclude<Pattern, { kind: "data" }>;

/** The patterns' variables and their `=M`, from left to right. */
export function leavesOf(patterns: readonly Pattern[], leaves: Leaf[] = []): Leaf[] {
  for (const pattern of patterns) {
    if (pattern.kind === "data") leavesOf(pattern.args, leaves);
    else leaves.push(pattern);
  }
  return leaves;
}

/** What lies directly below the point, but for its continuations and the condition of a `get`. */
export function partsOf(point: Process | Expression): readonly (Process | Expression)[] {
  if ("args" in point) return point.args;
  if (point.kind === "parallel") return point.branches;
  if (point.kind === "if") return [point.condition];
  if (point.kind === "out") return [point.channel, point.message];
  const parts = point.kind === "in" ? [point.channel] : "value" in point ? [point.value] : [];
  for (const leaf of leavesOf(patternsOf(point))) if (leaf.kind === "equal") parts.push(leaf.value);
  return parts;
}

function patternsOf(point: Process | Expression): readonly Pattern[] {
  if (point.kind === "get") return point.patterns;
  return "pattern" in point ? [point.pattern] : [];
}

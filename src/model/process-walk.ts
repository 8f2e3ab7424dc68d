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
export function walk(process: Process, visit: (point: Process | Expression, around: Surroundings) => void): void {
  const pending: [Process | Expression, Surroundings][] = [[process, { replications: 0 }]];
  while (pending.length > 0) {
    checkpoint();
    const [point, around] = pending.pop()!;
    visit(point, around);
    const binders = bindersOf(point);
    const scope = binders.reduce((outer: Scope | undefined, binder) => ({ binder, outer }), around.scope);
    let inner = binders.length > 0 ? { ...around, scope } : around;
    if (point.kind === "replicate") inner = { ...around, replications: around.replications + 1 };
    if (point.kind === "macro") inner = { ...around, macro: point.name };
    if ("otherwise" in point) pending.push([point.otherwise, around]);
    if ("next" in point) pending.push([point.next, inner]);
    if (point.kind === "get" && point.condition) pending.push([point.condition, inner]);
    for (const part of partsOf(point).toReversed()) pending.push([part, point.kind === "suchthat" ? inner : around]);
  }
}

/** The variables that the step binds for what follows it. */
export function bindersOf(point: Process | Expression): readonly Binder[] {
  if (point.kind === "new") return [point.restriction.binder];
  if (point.kind === "bind") return [point.binder];
  if (point.kind === "suchthat") return point.binders;
  return patternsOf(point)
    .flatMap(leavesOf)
    .flatMap((leaf) => (leaf.kind === "variable" ? leaf.binder : []));
}

/** A pattern's variables and its `=M`, from left to right. */
export function leavesOf(pattern: Pattern): Exclude<Pattern, { kind: "data" }>[] {
  return pattern.kind === "data" ? pattern.args.flatMap(leavesOf) : [pattern];
}

/** What lies directly below the point, but for its continuations and the condition of a `get`. */
export function partsOf(point: Process | Expression): readonly (Process | Expression)[] {
  if ("args" in point) return point.args;
  if (point.kind === "parallel") return point.branches;
  if (point.kind === "if") return [point.condition];
  if (point.kind === "out") return [point.channel, point.message];
  const first = point.kind === "in" ? [point.channel] : "value" in point ? [point.value] : [];
  const leaves = patternsOf(point).flatMap(leavesOf);
  return [...first, ...leaves.flatMap((leaf) => (leaf.kind === "equal" ? leaf.value : []))];
}

function patternsOf(point: Process | Expression): readonly Pattern[] {
  if (point.kind === "get") return point.patterns;
  return "pattern" in point ? [point.pattern] : [];
}

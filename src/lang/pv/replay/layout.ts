/* Where each point lies in the tree of the process. */
import { bindersOf, partsOf } from "../../../model/process-walk.js";
import type { Binder, Expression, Process, ProcessModel } from "../../../model/process.js";

export interface Location {
  readonly point: Process | Expression;
  /** The point itself, or the step of the process whose expression holds it. */
  readonly host: Process;
  /** The replications above it, the outermost first. */
  readonly replications: readonly Process[];
}

const layouts = new WeakMap<ProcessModel, Layout>();

export function layoutOf(model: ProcessModel): Layout {
  if (!layouts.has(model)) layouts.set(model, new Layout(model.process));
  return layouts.get(model)!;
}

export class Layout {
  /** By id, in the order of the text. */
  readonly points = new Map<number, Location>();
  readonly binders = new Map<number, Location & { readonly binder: Binder }>();
  /** A step and those after it have consecutive numbers. */
  private readonly ranges = new Map<Process, { first: number; last: number }>();

  constructor(process: Process) {
    const pending: [Process, readonly Process[]][] = [[process, []]];
    while (pending.length > 0) {
      const [host, replications] = pending.pop()!;
      this.ranges.set(host, { first: this.ranges.size, last: this.ranges.size });
      const points: (Process | Expression)[] = [host];
      for (const point of points) {
        this.points.set(point.id, { point, host, replications });
        for (const binder of bindersOf(point)) this.binders.set(binder.id, { binder, point, host, replications });
        if (point.kind !== "parallel") points.push(...partsOf(point));
        if (point.kind === "get" && point.condition) points.push(point.condition);
        if (point !== host) points.push(...continuationsOf(point));
      }
      const inner = host.kind === "replicate" ? [...replications, host] : replications;
      for (const next of continuationsOf(host).toReversed()) pending.push([next as Process, inner]);
    }
    for (const [host, range] of [...this.ranges].reverse()) {
      const last = continuationsOf(host).at(-1);
      if (last) range.last = this.ranges.get(last as Process)!.last;
    }
  }

  /** Whether the step is the given one or comes after it. */
  leadsTo(start: Process, step: Process): boolean {
    return this.distance(start, step) >= 0 && this.ranges.get(step)!.first <= this.ranges.get(start)!.last;
  }

  /** How many steps of the text lie between them. */
  distance(start: Process, step: Process): number {
    return this.ranges.get(step)!.first - this.ranges.get(start)!.first;
  }
}

function continuationsOf(point: Process | Expression): readonly (Process | Expression)[] {
  if (point.kind === "parallel") return point.branches;
  if ("otherwise" in point) return [point.next, point.otherwise];
  return "next" in point ? [point.next] : [];
}

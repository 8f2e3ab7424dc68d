/* A schedule in the checker's terms: sessions have numbers, and messages are its nodes. */
import { type Algebra, algebraOf } from "../../../check/process/algebra.js";
import { headOf, type Node } from "../../../check/terms.js";
import type { Term } from "../../../logic/term.js";
import type { Expression, Process, ProcessModel } from "../../../model/process.js";
import { type Layout, layoutOf, type Location } from "./layout.js";
import type { Schedule, Visit } from "./schedule.js";

/** A visit. Its key is the address of the step. */
export interface Target extends Location {
  readonly key: string;
  readonly sessions: readonly number[];
  readonly values?: readonly Node[];
}

export class Plan {
  readonly algebra: Algebra;
  readonly layout: Layout;
  readonly targets: Target[] = [];
  readonly learns: readonly Node[];
  /** By address, what the first visit there takes. */
  readonly wanted = new Map<string, readonly Node[]>();
  /** The points at which one session is to take two different values. */
  readonly repeated = new Set<number>();
  private readonly sessionNumbers = new Map<string, number>();
  private readonly nodes = new Map<Term, Node>();
  private sessionCount = 0;
  private nameCount = 0;

  constructor(
    readonly model: ProcessModel,
    private readonly schedule: Schedule,
    /** Without it, an output that one of the plan's inputs wants goes straight there, unheard. */
    readonly hearsAll = true,
  ) {
    this.algebra = algebraOf(model);
    this.layout = layoutOf(model);
    const first = new Map<string, Target>();
    for (const target of schedule.visits.map((visit) => this.targetOf(visit))) {
      const { key, values, point } = target;
      const earlier = first.get(key);
      if (!earlier) {
        first.set(key, target);
        this.targets.push(target);
      }
      if (values && !this.wanted.has(key)) this.wanted.set(key, values);
      if (values?.some((value, i) => value !== this.wanted.get(key)![i])) this.repeated.add(point.id);
    }
    this.learns = [...new Set(schedule.learns.map((term) => this.nodeOf(term, "bitstring")))];
  }

  /** A visit below the given sessions, in new copies of any further replications. */
  targetAt(location: Location, outer: readonly number[]): Target {
    return addressed(
      location,
      location.replications.map((_, depth) => outer[depth] ?? ++this.sessionCount),
    );
  }

  private targetOf({ point, sessions, values }: Visit): Target {
    const location = this.layout.points.get(point)!;
    const types = typesTakenAt(location.point);
    const nodes = location.point.kind === "get" && values ? values[0].args : values;
    return {
      ...addressed(location, this.numbered(location, sessions)),
      values: nodes?.map((value, i) => this.nodeOf(value, types[i] ?? "bitstring")),
    };
  }

  private numbered({ replications }: Location, sessions: readonly Term[]): number[] {
    let outer = 0;
    return replications.map(({ id }, depth) => {
      const key = `${outer} ${id} ${sessions[depth].id}`;
      if (!this.sessionNumbers.has(key)) this.sessionNumbers.set(key, ++this.sessionCount);
      outer = this.sessionNumbers.get(key)!;
      return outer;
    });
  }

  /** A name of the attacker's gets the type of the first place in which it stands. */
  private nodeOf(term: Term, type: string): Node {
    let node = this.nodes.get(term);
    if (node) return node;
    const { algebra, model } = this;
    const constructor = model.constructors.get(term.symbol);
    const origin = constructor ? undefined : this.schedule.originOf(term);
    if (constructor) {
      const args = term.args.map((arg, i) => this.nodeOf(arg, constructor.argumentTypes[i] ?? constructor.type));
      node = algebra.apply(headOf(term.symbol), args);
    } else if (origin) {
      const location = this.layout.binders.get(origin.binder)!;
      node = algebra.processName(location.binder, this.numbered(location, origin.sessions).at(-1) ?? 0);
    } else node = algebra.anyMessage(++this.nameCount, type);
    this.nodes.set(term, node);
    return node;
  }
}

function addressed(location: Location, sessions: readonly number[]): Target {
  return { ...location, sessions, key: [location.point.id, sessions.at(-1) ?? 0].join() };
}

function typesTakenAt(point: Process | Expression): string[] {
  if (point.kind === "suchthat") return point.binders.map(({ type }) => type);
  const patterns = point.kind === "get" ? point.patterns : point.kind === "in" ? [point.pattern] : [];
  return patterns.map((pattern) => (pattern.kind === "variable" ? pattern.binder.type : "bitstring"));
}

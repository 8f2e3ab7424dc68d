import type { Derivation } from "../../evidence/derivation.js";
import type { Evidence } from "../../evidence/evidence.js";
import { type Feature, featuresOf } from "../../logic/features.js";
import type { Problem } from "../../logic/problem.js";
import type { Effort, Finding, Search, Strategy, Task } from "../core/strategy.js";

/** A step from a problem to a simpler one with the same queries. */
export interface Transformation {
  /**
   * It is never applied to a problem with any other feature. Only one that supports blocking predicates keeps them
   * apart, so no other preserves a correspondence: the queries that it preserves ask whether atoms are derivable.
   */
  readonly supports: readonly Feature[];
  /** The verdicts on the simpler problem that can carry over. */
  readonly preserves: readonly Finding["verdict"][];
  /** Whether evidence of secrecy carries over too. */
  readonly certifies: boolean;
  /** Returns why it does not apply, if so, or nothing if that is not worth telling. */
  apply(problem: Problem): Generator<undefined, Transformed | string | undefined>;
}

/** The simpler problem, and what its answers mean for the original. */
export interface Transformed {
  readonly problem: Problem;
  /** Set if the simpler problem may lack attacks: why its secrecy proves nothing. */
  readonly incompleteness?: string;
  /** Turns an attack on the simpler problem into one on the original, if it is one. */
  lift?(query: number, derivation: Derivation): Generator<undefined, Derivation | undefined>;
  /** The same for evidence of secrecy, which is otherwise passed on as it is. */
  liftProof?(evidence: Evidence): Evidence | undefined;
  /** Tells the user how a proof of secrecy was reached. */
  readonly note?: string;
}

export type Starter = (task: Task) => Search;

const NO_WORK: Effort = { made: 0, kept: 0 };

/** Starts the strategy, unless the problem has a feature that it would ignore. */
export function guarded(strategy: Strategy): Starter {
  return (task) => {
    const feature = unsupported(task.problem, strategy);
    if (!feature) return strategy.start(task);
    const value = `the strategy ${strategy.name} does not handle ${feature}`;
    return { steps: { next: () => ({ done: true, value }) }, statistics: NO_WORK };
  };
}

/** Searches the reduced problem, and passes on the findings that hold for the original. */
export function through(transformation: Transformation, start: Starter): Starter {
  return (task) => {
    let inner: Search | undefined;

    function* run(): Generator<Finding | undefined, string | undefined> {
      if (unsupported(task.problem, transformation)) return undefined;
      const reduction = yield* transformation.apply(task.problem);
      if (typeof reduction !== "object") return reduction;
      const open = new Set(task.open);
      inner = start({ ...task, problem: reduction.problem, open, certify: task.certify && transformation.certifies });
      while (open.size > 0) {
        const { done, value } = inner.steps.next();
        if (done) return reduction.incompleteness ?? value;
        if (value) open.delete(value.query);
        yield value && (yield* carriedOver(value, transformation, reduction));
        for (const query of open) if (!task.open.has(query)) open.delete(query);
      }
      return reduction.incompleteness;
    }

    return {
      steps: run(),
      get statistics(): Effort {
        return inner?.statistics ?? NO_WORK;
      },
      explain: () => inner?.explain?.() ?? [],
    };
  };
}

export function unsupported(problem: Problem, { supports }: Pick<Strategy, "supports">): Feature | undefined {
  return [...featuresOf(problem)].find((feature) => !supports.includes(feature));
}

function* carriedOver(
  finding: Finding,
  { preserves, certifies }: Transformation,
  { incompleteness, lift, liftProof = (evidence) => evidence, note }: Transformed,
): Generator<undefined, Finding | undefined> {
  const { query, verdict } = finding;
  if (!preserves.includes(verdict)) return undefined;
  if (verdict === "secure") {
    if (incompleteness) return undefined;
    const evidence = certifies && finding.evidence ? liftProof(finding.evidence) : undefined;
    return { query, verdict, evidence, notes: [...(note ? [note] : []), ...(finding.notes ?? [])] };
  }
  const evidence = lift && (yield* lift(query, finding.evidence));
  return evidence && { query, verdict, evidence };
}

import type { Derivation } from "../../evidence/derivation.js";
import { featuresOf } from "../../logic/features.js";
import type { Problem } from "../../logic/problem.js";
import type { Effort, Finding, Search, Strategy, Task } from "../core/strategy.js";

/** A simpler problem with the same queries, and what its answers mean for the original. */
export interface Transformed {
  readonly problem: Problem;
  /** Set if the simpler problem may lack attacks: why its secrecy proves nothing. */
  readonly incompleteness?: string;
  /** Turns an attack on the simpler problem into one on the original, if it is one. Absent in an over-approximation. */
  lift?(query: number, derivation: Derivation): Generator<undefined, Derivation | undefined>;
  /** Tells the user how a proof of secrecy was reached. */
  readonly note?: string;
}

/** Returns why it does not apply, if so, or nothing if that is not worth telling. */
export type Transformer = (problem: Problem) => Generator<undefined, Transformed | string | undefined>;

export type Starter = (task: Task) => Search;

const NO_WORK: Effort = { made: 0, kept: 0 };

/** Starts the strategy, unless the problem has a feature that it would ignore. */
export function guarded(strategy: Strategy): Starter {
  return (task) => {
    const unsupported = [...featuresOf(task.problem)].find((feature) => !strategy.supports.includes(feature));
    if (!unsupported) return strategy.start(task);
    const value = `the strategy ${strategy.name} does not handle ${unsupported}`;
    return { steps: { next: () => ({ done: true, value }) }, statistics: NO_WORK };
  };
}

/** Searches the reduced problem, and passes on the findings that hold for the original. */
export function through(transformer: Transformer, start: Starter): Starter {
  return (task) => {
    let inner: Search | undefined;

    function* run(): Generator<Finding | undefined, string | undefined> {
      const reduction = yield* transformer(task.problem);
      if (typeof reduction !== "object") return reduction;
      const open = new Set(task.open);
      inner = start({ ...task, problem: reduction.problem, open });
      while (open.size > 0) {
        const { done, value } = inner.steps.next();
        if (done) return reduction.incompleteness ?? value;
        if (value) open.delete(value.query);
        yield value && (yield* carriedOver(value, reduction));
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

/** Evidence of secrecy speaks of the simpler problem, so it is left behind. */
function* carriedOver(finding: Finding, reduction: Transformed): Generator<undefined, Finding | undefined> {
  const { query } = finding;
  if (finding.verdict === "secure") {
    const notes = [...(reduction.note ? [reduction.note] : []), ...(finding.notes ?? [])];
    return reduction.incompleteness ? undefined : { query, verdict: "secure", notes };
  }
  const evidence = reduction.lift && (yield* reduction.lift(query, finding.evidence));
  return evidence && { query, verdict: "attack", evidence };
}

/* Decides a problem's queries with the Horn engine. */
import type { Effort, Finding, Search, Task } from "../core/strategy.js";
import { HornEngine } from "./engine.js";
import { ground } from "./ground.js";
import type { Settings } from "./saturation.js";
import type { Goal, Solution, Solutions } from "./solution.js";

/** The search for the solutions of a query, or with no query for a contradiction, which refutes them all. */
interface Attempt {
  readonly query: number | undefined;
  readonly goal: Goal;
  readonly solutions: Solutions;
  /** Why its end proves nothing. */
  doubt?: string;
}

const TOO_LARGE = "the terms grew too large for selection";
const NO_VALUES = "selection found a derivation, but no values that satisfy its constraints";

export class HornSearch implements Search {
  readonly steps = this.run();
  private engine: HornEngine | undefined = undefined;

  constructor(
    private readonly task: Task,
    private readonly settings: Settings,
  ) {}

  get statistics(): Effort {
    return this.engine?.statistics ?? { made: 0, kept: 0 };
  }

  explain(): string[] {
    return this.engine?.explain() ?? [];
  }

  private *run(): Generator<Finding | undefined, string | undefined> {
    const { problem, open } = this.task;
    const engine = new HornEngine(problem, this.settings);
    this.engine = engine;
    const attempt = (query: number | undefined, atoms: Goal["atoms"]): Attempt => {
      const goal = { atoms, answer: [] };
      return { query, goal, solutions: engine.solve(goal) };
    };
    const undecided = new Set(open);
    const contradiction = attempt(undefined, null);
    const running = new Set([contradiction]);
    const doubts = new Map<number | undefined, string>();
    for (const query of open)
      if (problem.queries[query].atoms) running.add(attempt(query, problem.queries[query].atoms));
    const unfinished = new Set([...running].map(({ query }) => query));

    while (running.size > 0 && undecided.size > 0) {
      const finished = unfinished.size;
      for (const one of running) {
        const { query, solutions } = one;
        const isWanted = query === undefined || (open.has(query) && undecided.has(query));
        const { done, value } = isWanted ? solutions.next() : solutions.return(false);
        if (done) {
          running.delete(one);
          unfinished.delete(query);
          if (!isWanted) undecided.delete(query);
          else if (!value || one.doubt) doubts.set(query, one.doubt ?? TOO_LARGE);
        } else if (value && !value.deepen()) yield* this.attacks(one, value, undecided);
        yield;
      }
      if (unfinished.size === finished || unfinished.has(undefined) || doubts.has(undefined)) continue;
      for (const query of undecided) {
        if (unfinished.has(query) || doubts.has(query)) continue;
        undecided.delete(query);
        yield { query, verdict: "secure" };
      }
    }
    return [...doubts.values()][0];
  }

  private *attacks(attempt: Attempt, solution: Solution, undecided: Set<number>): Generator<Finding> {
    const { problem } = this.task;
    const { derivation, constraints } = ground(problem, attempt.goal.atoms, solution.derivation());
    if (!this.engine!.areTrue(constraints)) {
      attempt.doubt = NO_VALUES;
      return solution.reject();
    }
    for (const query of attempt.query === undefined ? [...undecided] : [attempt.query]) {
      undecided.delete(query);
      yield { query, verdict: "attack", evidence: derivation };
    }
  }
}

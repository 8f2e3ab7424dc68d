/* Decides a problem's queries with the Horn engine. */
import { withOneName } from "../../evidence/saturated-set.js";
import type { Effort, Finding, Search, Task } from "../core/strategy.js";
import { HornEngine } from "./engine.js";
import { ground } from "./ground.js";
import type { Settings } from "./saturation.js";
import type { HornGoal, Solutions } from "./solution.js";

/** The search for the solutions of a query, or for a contradiction, which refutes them all. */
interface Attempt {
  readonly goal: HornGoal;
  readonly solutions: Solutions;
  isOver: boolean;
  /** Why its end proves nothing. */
  doubt?: string;
}

/** Queries that are proved within this many steps of each other share a saturated set. */
const STEPS_PER_SET = 500;
const TOO_LARGE = "the terms grew too large for selection";
const NO_VALUES = "selection found a derivation, but no values that satisfy its constraints";

export class HornSearch implements Search {
  readonly steps = this.run();
  private readonly undecided = new Map<number, Attempt>();
  private engine: HornEngine | undefined = undefined;

  constructor(
    private readonly task: Task,
    private readonly settings: Partial<Settings>,
  ) {}

  get statistics(): Effort {
    return this.engine?.statistics ?? { made: 0, kept: 0 };
  }

  explain(): string[] {
    return this.engine?.explain() ?? [];
  }

  private *run(): Generator<Finding | undefined, string | undefined> {
    const { problem, open, certify } = this.task;
    const engine = new HornEngine(problem, this.settings);
    this.engine = engine;
    const attempt = (atoms: HornGoal["atoms"]): Attempt => {
      const goal = { atoms, answer: [] };
      return { goal, solutions: engine.solve(goal), isOver: false };
    };
    const contradiction = attempt(null);
    const { undecided } = this;
    for (const query of open) {
      const { atoms } = problem.queries[query];
      undecided.set(query, atoms ? attempt(atoms) : contradiction);
    }
    const isProved = ({ isOver, doubt }: Attempt): boolean => isOver && doubt === undefined;
    for (let waited = 0; undecided.size > 0;) {
      if (!contradiction.isOver) yield* this.advance(contradiction, undefined);
      for (const [query, one] of undecided) {
        if (!open.has(query)) this.drop(query);
        else if (one !== contradiction && !one.isOver) yield* this.advance(one, query);
      }
      if (!contradiction.isOver) continue;
      const isLast = [...undecided.values()].every(({ isOver }) => isOver);
      const proved = isProved(contradiction) ? [...undecided].filter(([, one]) => isProved(one)) : [];
      if (proved.length > 0 && (isLast || !certify || ++waited % STEPS_PER_SET === 0)) {
        const goals = [contradiction, ...proved.map(([, one]) => one)].map(({ goal }) => goal);
        const set = certify ? yield* engine.certificate(goals) : undefined;
        const evidence = set && { ...withOneName(set, set.goals, set.goals[0]), goals: [set.goals[0]] };
        for (const [query] of proved) {
          undecided.delete(query);
          yield { query, verdict: "secure", evidence };
        }
      }
      if (isLast) break;
    }
    return contradiction.doubt ?? [...undecided.values()][0]?.doubt;
  }

  private *advance(attempt: Attempt, query: number | undefined): Generator<Finding | undefined> {
    const { done, value } = attempt.solutions.next();
    if (done) {
      attempt.isOver = true;
      if (!value) attempt.doubt ??= TOO_LARGE;
    }
    if (done || !value || value.deepen()) return yield;
    const { derivation, constraints } = ground(this.task.problem, attempt.goal.atoms, value.derivation());
    if (!this.engine!.areTrue(constraints)) {
      attempt.doubt = NO_VALUES;
      return yield void value.reject();
    }
    for (const refuted of query === undefined ? [...this.undecided.keys()] : [query]) {
      this.drop(refuted);
      yield { query: refuted, verdict: "attack", evidence: derivation };
    }
  }

  private drop(query: number): void {
    const { goal, solutions } = this.undecided.get(query)!;
    if (goal.atoms) solutions.return(false);
    this.undecided.delete(query);
  }
}

import { type Checked, checkGoal } from "../check/check.js";
import type { Derivation } from "../evidence/derivation.js";
import type { Run } from "../evidence/run.js";
import type { Problem } from "../logic/problem.js";
import { concreteRun } from "./concrete.js";
import type { Protocol } from "./protocol.js";
import { type Bound, Solver } from "./solver.js";
import { labelPrefix } from "./translate.js";

/** A resumable search for a run that breaks one goal. */
export class Hunt {
  /** Whether it has nothing left to try. */
  isOver = false;
  private readonly solver: Solver;
  private readonly systems: ReturnType<Solver["attacks"]>;

  constructor(
    private readonly protocol: Protocol,
    private readonly goal: number,
    bound: Bound,
    private rulesLeft = Infinity,
  ) {
    this.solver = new Solver(protocol);
    this.systems = this.solver.attacks(goal, bound);
  }

  /** Goes on for at most so many rules. What it returns, the checker has replayed. */
  *resume(rules = Infinity): Generator<undefined, Checked<Run> | undefined> {
    for (; rules > 0 && !this.isOver; rules--) {
      const { done, value } = this.systems.next();
      this.isOver = !!done || --this.rulesLeft <= 0;
      const run = value && concreteRun(this.solver, value, this.goal);
      if (run) return this.replay(run);
      yield;
    }
    return undefined;
  }

  private replay(run: Run): Checked<Run> {
    const result = checkGoal(this.protocol, this.goal, "attack", run, () => undefined);
    if (!result.ok) throw new Error(`the checker refused the run that the solver found: ${result.reason}`);
    return result.evidence as Checked<Run>;
  }
}

/** As many sessions of each role as the derivation uses clauses of it. */
export function boundFrom({ clauses }: Problem, { cases }: Derivation): Bound {
  const labels = cases
    .flatMap(({ steps }) => steps)
    .flatMap((step) => ("clause" in step && step.clause !== "query" ? (clauses[step.clause].label ?? []) : []));
  return (role) => labels.filter((label) => label.startsWith(labelPrefix(role))).length;
}

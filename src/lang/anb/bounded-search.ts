import { concreteRun } from "../../attacker/concrete.js";
import { type Bound, ConstraintSolver } from "../../attacker/solver.js";
import { checkGoal } from "../../check/check.js";
import type { Derivation } from "../../evidence/derivation.js";
import type { Checked } from "../../evidence/evidence.js";
import type { Run } from "../../evidence/run.js";
import type { Problem } from "../../logic/problem.js";
import type { Protocol } from "../../model/protocol.js";

/** A resumable search for a run that breaks one goal. */
export class BoundedSearch {
  /** Whether it has nothing left to try. */
  isOver = false;
  private readonly solver: ConstraintSolver;
  private readonly systems: ReturnType<ConstraintSolver["attacks"]>;

  constructor(
    private readonly protocol: Protocol,
    private readonly goal: number,
    bound: Bound,
    private rulesLeft = Infinity,
  ) {
    this.solver = new ConstraintSolver(protocol);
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
  const provenances = cases
    .flatMap(({ steps }) => steps)
    .flatMap((step) => ("clause" in step && step.clause !== "query" ? (clauses[step.clause].provenance ?? []) : []));
  return (role) =>
    provenances.filter((provenance) => provenance.kind === "role" && provenance.role === role.name).length;
}

import { concreteRun } from "../../attacker/concrete.js";
import { type Bound, ConstraintSolver } from "../../attacker/solver.js";
import { checkGoal } from "../../check/check.js";
import type { Checked } from "../../evidence/evidence.js";
import type { Run } from "../../evidence/run.js";
import type { Property, Protocol } from "../../model/protocol.js";

/** A resumable search for a run that breaks one property. */
export class BoundedSearch {
  /** Whether it has nothing left to try. */
  isOver = false;
  private solver: ConstraintSolver | undefined;
  private systems: ReturnType<ConstraintSolver["attacks"]> | undefined;

  constructor(
    private readonly protocol: Protocol,
    private readonly property: Property,
    private readonly bound: Bound,
    private rulesLeft = Infinity,
  ) {}

  /** Goes on for at most so many rules. What it returns, the checker has replayed. */
  *resume(rules = Infinity): Generator<undefined, Checked<Run> | undefined> {
    this.solver ??= new ConstraintSolver(this.protocol);
    this.systems ??= this.solver.attacks(this.property, this.bound);
    for (; rules > 0 && !this.isOver; rules--) {
      const { done, value } = this.systems.next();
      this.isOver = !!done || --this.rulesLeft <= 0;
      const run = value && concreteRun(this.solver, value, this.property);
      if (run) return this.replay(run);
      yield;
    }
    return undefined;
  }

  private replay(run: Run): Checked<Run> {
    const result = checkGoal(this.protocol, this.property.goal, "attack", run);
    if (!result.ok) throw new Error(`the checker refused the run that the solver found: ${result.reason}`);
    return result.evidence as Checked<Run>;
  }
}

import type { Structure } from "../../../evidence/model.js";
import { SatEncoding, type Template } from "./encoding.js";
import type { Relation } from "./flat.js";

const WORK_PER_STEP = 100_000;
/** Turning to another goal restarts the solver, so a turn is long enough to assign every variable a few times. */
const BYTES_PER_WORK_OF_TURN = 16;

/** A clause without a conclusion, which holds wherever the guard is true. */
export interface Denial {
  readonly guard: Relation;
  /** A structure that satisfies this goal and all clauses that are not goals. */
  witness?: Structure;
}

/** The search for structures of one size. Goals take turns, so one that has no structure does not block the rest. */
export class Attempt {
  private readonly encoding: SatEncoding;
  private waiting: Denial[];
  private turnEnds = 0;

  constructor(
    template: Template,
    readonly size: number,
    private readonly goals: readonly Denial[],
  ) {
    this.encoding = new SatEncoding(template, size);
    this.waiting = [...goals];
    this.aimAtAll();
  }

  get bytes(): number {
    return this.encoding.solver.bytes;
  }

  get work(): number {
    return this.encoding.solver.work;
  }

  build(): Generator<undefined> {
    return this.encoding.build();
  }

  /** Searches for a short while, and gives a witness to every goal that a solution happens to satisfy. */
  step(isWanted: (goal: Denial) => boolean): "found" | "paused" | "finished" {
    const { encoding } = this;
    const { solver } = encoding;
    if (solver.work > this.turnEnds) {
      this.waiting = [...this.waiting.slice(1), ...this.waiting.slice(0, 1)];
      this.turnEnds = solver.work + solver.bytes / BYTES_PER_WORK_OF_TURN;
    }
    while (this.waiting.length > 0 && !isWanted(this.waiting[0])) this.waiting.shift();
    if (this.waiting.length === 0) return "finished";

    const outcome = solver.solve(encoding.literal(this.waiting[0].guard), WORK_PER_STEP);
    if (outcome !== "paused") this.waiting.shift();
    if (outcome !== "satisfiable") return "paused";
    const structure = encoding.structure();
    for (const goal of this.goals) if (solver.holds(encoding.literal(goal.guard))) goal.witness ??= structure;
    this.waiting = this.waiting.filter(isWanted);
    this.aimAtAll();
    return "found";
  }

  /** One structure for many goals saves searches, and keeps certificates short. */
  private aimAtAll(): void {
    for (const { guard } of this.waiting) this.encoding.solver.prefer(this.encoding.literal(guard));
  }
}

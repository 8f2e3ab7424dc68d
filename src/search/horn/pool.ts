import { Heap } from "heap-js";
import { type Clause, State } from "./clause.js";

/** The kept clauses of the problem, or of one goal, and the queue of those that are passive. */
export class Pool {
  readonly clauses = new Set<Clause>();
  /** A goal's solved clauses that have not been offered yet. */
  readonly solutions: Clause[] = [];
  passive = 0;
  unsolved = 0;
  /** Whether a clause was dropped for its depth. */
  isIncomplete = false;
  private readonly byWeight = new Heap<Clause>((left, right) => left.weight - right.weight || left.age - right.age);
  private byAge: Clause[] = [];
  private oldest = 0;
  private turn = 0;

  constructor(private readonly lightestPerOldest: number) {}

  push(clause: Clause): void {
    clause.state = State.Passive;
    this.passive++;
    this.byAge.push(clause);
    this.byWeight.push(clause);
  }

  /** Mostly the lightest; now and then the oldest, which makes the search fair. There must be a passive clause. */
  pop(): Clause {
    const takesOldest = this.turn++ % (this.lightestPerOldest + 1) === 0;
    if (2 * this.oldest > this.byAge.length) {
      this.byAge = this.byAge.slice(this.oldest);
      this.oldest = 0;
    }
    for (;;) {
      const clause = takesOldest ? this.byAge[this.oldest++] : this.byWeight.pop()!;
      if (clause.state !== State.Passive) continue;
      clause.state = State.New;
      this.passive--;
      return clause;
    }
  }
}

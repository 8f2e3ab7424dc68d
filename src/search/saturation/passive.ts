import { Heap } from "heap-js";
import type { Derived } from "./derived.js";

/**
 * The clauses that wait for their turn. Mostly the lightest goes next; now and then the oldest, which makes it fair.
 */
export class PassiveQueue {
  private readonly byWeight = new Heap<Derived>((left, right) => left.weight - right.weight || left.age - right.age);
  private readonly byAge: Derived[] = [];
  private oldest = 0;
  private turn = 0;
  size = 0;
  /** The greatest weight that has been the least in the queue. */
  lightestReached = 0;

  constructor(private readonly lightestPerOldest: number) {}

  push(clause: Derived): void {
    clause.state = "passive";
    clause.age = this.byAge.push(clause);
    this.byWeight.push(clause);
    this.size++;
  }

  /** Returns the clause in the state `new`. Entries that were taken or deleted meanwhile are passed over. */
  pop(): Derived | undefined {
    const byAge = this.turn++ % (this.lightestPerOldest + 1) === 0;
    while (this.oldest < this.byAge.length) {
      const clause = byAge ? this.byAge[this.oldest++] : this.byWeight.pop();
      if (!clause) break;
      if (clause.state !== "passive") continue;
      clause.state = "new";
      this.size--;
      if (!byAge) this.lightestReached = Math.max(this.lightestReached, clause.weight);
      return clause;
    }
    return undefined;
  }

  delete(clause: Derived): void {
    if (clause.state === "passive") this.size--;
    clause.state = "deleted";
  }
}

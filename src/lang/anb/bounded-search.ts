import { both } from "../../attacker/solver/program.js";
import { search, type Searched, withinSize } from "../../attacker/solver/search.js";
import { checkGoal } from "../../check/check.js";
import type { Checked } from "../../evidence/evidence.js";
import type { Run } from "../../evidence/run.js";
import type { Property, Protocol } from "../../model/protocol.js";
import { concreteRun } from "./bounded/concrete.js";
import { Guesses } from "./bounded/guesses.js";
import { KeyCycles } from "./bounded/key-cycles.js";
import { type Bound, Sessions } from "./bounded/sessions.js";
import { Sorts } from "./bounded/sorts.js";
import { theoryOf } from "./bounded/theory.js";
import { type Violation, violationsOf } from "./bounded/violations.js";

/** A resumable search for a run that breaks one property. */
export class BoundedSearch {
  /** Whether it has nothing left to try. */
  isOver = false;
  /** Once it is over without a run: why it may have missed one. Absent if the search was complete. */
  gap: string | undefined;
  private readonly rules: Generator<undefined, Searched<Checked<Run>>>;

  constructor(
    protocol: Protocol,
    property: Property,
    bound: Bound,
    private rulesLeft = Infinity,
  ) {
    this.rules = withinSize(searchRuns(protocol, property, bound));
  }

  /** Goes on for at most so many rules. What it returns, the checker has replayed. */
  *resume(rules = Infinity): Generator<undefined, Checked<Run> | undefined> {
    for (; rules > 0 && !this.isOver; rules--) {
      const { done, value } = this.rules.next();
      this.isOver = !!done || --this.rulesLeft <= 0;
      if (this.isOver) this.gap = done ? value.gap : "it was cut short";
      if (value?.found) return value.found;
      yield;
    }
    return undefined;
  }
}

function* searchRuns(
  protocol: Protocol,
  property: Property,
  bound: Bound,
): Generator<undefined, Searched<Checked<Run>>> {
  const sorts = new Sorts(protocol);
  const sessions = new Sessions(protocol, sorts, theoryOf(protocol, sorts), bound);
  const guesses = new Guesses(sessions);
  const { keys } = protocol.goals[property.goal];
  const cycles = keys && new KeyCycles(sessions);
  const violations =
    cycles?.cases(keys!).map((effect): Violation => ({ effect, victims: [] })) ?? violationsOf(sessions, property);
  const goal = violations.map(({ effect }) => both(effect, { watchers: [sessions.noRepeats] }));
  const { found, gap } = yield* search(sessions, sessions.theory, goal, (solution) => {
    const run = concreteRun(sessions, solution, property, violations[solution.goal].victims);
    const result = run && checkGoal(protocol, property.goal, "attack", run);
    if (result?.ok) return result.evidence as Checked<Run>;
    return `a run that it found does not replay: ${result?.reason ?? "the intruder lacks a message"}`;
  });
  return { found, gap: gap ?? guesses.gap ?? cycles?.gap };
}

import { Basis } from "../../../algebra/basis.js";
import type { Term } from "../../../logic/term.js";
import { derive, type Derived, premise } from "../../saturation/derived.js";
import type { Saturation } from "../../saturation/saturation.js";
import { addAtoms, type Closure } from "./closure.js";

/**
 * Both extension rules between the ground atoms of one predicate closed under xor: a goal holds when it lies in the
 * span of the facts. The span follows the tableau's model, and is built again when the tableau takes a fact back.
 */
export class Elimination {
  private readonly facts: Derived[] = [];
  private readonly goals: Derived[] = [];
  private basis = this.newBasis();
  private spanning: Derived[] = [];
  /** Facts that are false in the model, and goals in the span that were true in it already. */
  private dormant: Derived[] = [];
  private granted: [Derived, Derived[]][] = [];
  private seenRetractions = 0;
  private seenTruths = 0;

  constructor(
    private readonly saturation: Saturation,
    private readonly closure: Closure,
  ) {}

  addFact(unit: Derived): void {
    this.facts.push(unit);
    this.span(unit);
  }

  addGoal(unit: Derived): void {
    this.goals.push(unit);
    if (this.spanning.length > 0) this.basis.await(unit.hypotheses[0].args[0], unit);
  }

  followModel(): void {
    const { retractions, trail } = this.saturation.splitter.tableau;
    if (retractions === this.seenRetractions && trail.length === this.seenTruths) return;
    const isStale = retractions !== this.seenRetractions && !this.spanning.every((fact) => this.holds(fact.needs));
    [this.seenRetractions, this.seenTruths] = [retractions, trail.length];
    const { dormant, granted } = this;
    this.dormant = [];
    this.granted = [];
    if (isStale) [this.basis, this.spanning] = [this.newBasis(), []];
    else for (const [goal, facts] of granted) this.conclude(goal, facts);
    for (const fact of isStale ? this.facts : dormant) this.span(fact);
  }

  /** Even zero is outside the span until there is a fact, so goals wait for the first. */
  private span(fact: Derived): void {
    if (!this.holds(fact.needs)) return void this.dormant.push(fact);
    const isFirst = this.spanning.length === 0;
    if (this.basis.add(fact.conclusions[0].args[0], fact) || isFirst) this.spanning.push(fact);
    if (isFirst) for (const goal of this.goals) this.basis.await(goal.hypotheses[0].args[0], goal);
  }

  private newBasis(): Basis<Derived, Derived> {
    return new Basis((goal, facts) =>
      this.conclude(goal, facts.length > 0 ? facts : [this.spanning[0], this.spanning[0]]),
    );
  }

  private conclude(goal: Derived, facts: Derived[]): void {
    if (!this.saturation.isLive(goal)) return;
    if (this.holds(goal.alternatives)) return void this.granted.push([goal, facts]);
    const premises = [premise(goal), ...facts.map((fact) => premise(fact))];
    let total: Term = facts[0].conclusions[0];
    for (const { conclusions } of facts.slice(1)) {
      premises.push(this.closure.adding(total, conclusions[0]));
      total = addAtoms(total, conclusions[0]);
    }
    this.saturation.add(derive([], [], premises));
  }

  private holds(names: readonly number[]): boolean {
    return names.every((name) => this.saturation.splitter.tableau.isTrue(name));
  }
}

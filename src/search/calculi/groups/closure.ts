import { Knowledge } from "../../../attacker/groups/knowledge.js";
import { stepsOf } from "../../../attacker/groups/recipe.js";
import type { Derivation } from "../../../evidence/derivation.js";
import { negation, type Problem } from "../../../logic/problem.js";
import type { Term } from "../../../logic/term.js";
import { type Instance, Refuter } from "../../ground/refuter.js";
import type { Abilities } from "./abilities.js";

/** What follows from some ground instances of Horn clauses, with the intruder's abilities between them. */
export class GroundClosure {
  readonly knowledge: Knowledge;
  private readonly facts = new Set<Term>();

  constructor(
    private readonly problem: Problem,
    private readonly abilities: Abilities,
    private readonly query: number,
  ) {
    this.knowledge = new Knowledge(abilities.intruder);
  }

  /** Fires each instance once its hypotheses hold, until one without a conclusion has fired. */
  *refute(instances: Iterable<Instance>): Generator<undefined, Derivation | undefined> {
    const { problem, abilities, knowledge } = this;
    const { algebra } = abilities.intruder;
    const refuter = new Refuter(problem, this.query);
    const computed = new Set<Term>();
    const waiting = new Set(instances);
    for (let before = Infinity; waiting.size < before;) {
      before = waiting.size;
      for (const instance of waiting) {
        yield;
        const clause =
          instance.clause === "query" ? negation(problem.queries[this.query])! : problem.clauses[instance.clause];
        const hypotheses = clause.hypotheses.map((atom) => algebra.instance(atom, instance.values));
        if (!hypotheses.every((atom) => this.holds(atom))) continue;
        waiting.delete(instance);
        const needed = hypotheses.filter(({ symbol }) => symbol === abilities.knows);
        for (const step of needed.flatMap(({ args }) => stepsOf(knowledge.derive(args[0])!, computed))) {
          const ability = abilities.instanceOf(step);
          if (ability) refuter.add(ability);
        }
        refuter.add(instance);
        if (clause.conclusions.length === 0) return yield* refuter.refute();
        const fact = algebra.instance(clause.conclusions[0], instance.values);
        if (fact.symbol === abilities.knows) knowledge.add(fact.args[0]);
        else this.facts.add(fact);
      }
    }
    return undefined;
  }

  private holds(atom: Term): boolean {
    if (atom.symbol === this.abilities.knows) return this.knowledge.derive(atom.args[0]) !== undefined;
    return atom.symbol === this.problem.signature.differs ? atom.args[0] !== atom.args[1] : this.facts.has(atom);
  }
}

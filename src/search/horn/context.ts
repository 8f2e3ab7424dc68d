import { type InputClause, mayRewriteBy, type Problem } from "../../logic/problem.js";
import { type Draft, NONE } from "./clause.js";
import { Constraints } from "./constraints.js";
import { Data } from "./data.js";
import { Equations } from "./equations.js";
import { Lemmas } from "./lemmas.js";
import type { Terms } from "./terms.js";
import { Role, Vocabulary } from "./vocabulary.js";
import { type Witness, witnessesOf } from "./witnesses.js";

/** A problem in the engine's terms: all that stays the same while it is saturated. */
export class Context {
  readonly vocabulary: Vocabulary;
  readonly terms: Terms;
  readonly equations: Equations;
  readonly constraints: Constraints;
  readonly lemmas: Lemmas;
  /** The atom that a clause without a conclusion concludes. */
  readonly contradiction: number;
  readonly inputs: readonly Draft[];
  readonly data: Data;
  /** By predicate. */
  readonly witnesses = new Map<number, Witness>();

  constructor(readonly problem: Problem) {
    const vocabulary = new Vocabulary(problem);
    this.vocabulary = vocabulary;
    this.terms = vocabulary.terms;
    this.equations = new Equations(vocabulary, problem.compiled);
    this.constraints = new Constraints(vocabulary, this.equations, problem);
    this.lemmas = new Lemmas(vocabulary, this.equations, this.constraints, problem);
    this.contradiction = this.terms.make(vocabulary.newPredicate("contradiction", 0), []);
    this.inputs = problem.clauses.map((clause, position) => this.input(clause, position));
    const laws = this.inputs.filter((_, position) => mayRewriteBy(problem.clauses[position], problem));
    this.data = new Data(this.terms, laws);
    for (const [predicate, witness] of witnessesOf(problem))
      this.witnesses.set(vocabulary.numberOf(predicate), witness);
  }

  private input(clause: InputClause, position: number): Draft {
    const { vocabulary, terms } = this;
    const conclusion = clause.conclusions.length > 0 ? vocabulary.own(clause.conclusions[0]) : this.contradiction;
    const hypotheses: number[] = [];
    const constraints: number[] = [];
    let variableCount = Math.max(clause.variables.length, terms.bound(conclusion));
    for (const atom of vocabulary.ownAll(clause.hypotheses)) {
      (vocabulary.roleOf(atom) === Role.Constraint ? constraints : hypotheses).push(atom);
      variableCount = Math.max(variableCount, terms.bound(atom));
    }
    const origin = { kind: "input", position } as const;
    return { conclusion, hypotheses, constraints: constraints.length > 0 ? constraints : NONE, variableCount, origin };
  }
}

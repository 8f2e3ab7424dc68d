import type { Algebra } from "../../algebra/theories/algebra.js";
import type { Group } from "../../algebra/theories/group.js";
import type { Solution } from "../../algebra/theories/unifier.js";
import { variablesFrom } from "../../logic/substitution.js";
import type { Term } from "../../logic/term.js";

/** Deducibility constraints, with all terms in normal form. It is *solved* if each goal is a variable. */
export interface System {
  /** What the intruder is sent, in order. */
  readonly frame: readonly Term[];
  readonly goals: readonly DeductionGoal[];
  /** The value of every variable in use, which for an open variable is itself. */
  readonly values: readonly Term[];
  readonly uses: readonly Use[];
}

export interface DeductionGoal {
  readonly term: Term;
  /** How many messages of the frame it may be derived from. */
  readonly stage: number;
  /** A kind of last step that need not be tried, since the goal's parent covers it. */
  readonly not?: Group | "compose" | "raise";
  /** The goals that it serves, as they were. A shortest derivation does not come back to one. */
  readonly ancestors?: readonly Term[];
  /** Set once the last step is taken to be a product. */
  readonly product?: PartialProduct;
}

export interface PartialProduct {
  readonly group: Group;
  /** Whether the goal was an atom then, so that its other last steps are tried elsewhere. */
  readonly wasAtom: boolean;
  /** Factors chosen so far. Earlier goals see to it that they are known. */
  readonly factors: readonly Term[];
  /** Choices that an earlier branch has covered. */
  readonly covered: readonly string[];
}

/** Whoever knows values for the premises, which are variables, gets the term. It may be used any number of times. */
export interface Schema {
  readonly term: Term;
  readonly premises: readonly Term[];
  readonly variableCount: number;
}

/** A copy of a schema, whose variables start at `first`. */
export interface Use {
  readonly schema: Schema;
  readonly first: number;
}

/** The system with variables up to `unused`. */
export function widened(system: System, unused: number): System {
  const { length } = system.values;
  return unused <= length
    ? system
    : { ...system, values: [...system.values, ...variablesFrom(length, unused - length)] };
}

export function instantiated(algebra: Algebra, system: System, { values, unused }: Solution): System {
  const instance = (term: Term): Term => (term.ground ? term : algebra.instance(term, values));
  const goals = system.goals.map((goal): DeductionGoal => {
    const term = instance(goal.term);
    const product = goal.product && { ...goal.product, factors: goal.product.factors.map(instance) };
    return { ...goal, term, product, not: term === goal.term ? goal.not : undefined };
  });
  return { ...system, goals, frame: system.frame.map(instance), values: widened(system, unused).values.map(instance) };
}

/* The clauses of the engine for xor, and what each remembers of how it was made. */
import { renumbering, substitute, substituteAll, type Substitution } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";

export interface Hypothesis {
  readonly atom: Term;
  /**
   * How often another hypothesis was added to this one, or to those that it comes from. Adding can make an atom harder
   * to derive, so a hypothesis does not subsume one of a later epoch: that would let a proof go round in a circle.
   */
  readonly epoch: number;
}

/** An instance of a kept clause, or of the problem's clause at that position. For the goal, the values are its atoms. */
export interface Use {
  readonly source: Clause | number | "goal";
  readonly values: readonly Term[];
}

export interface Draft {
  /** The conclusion, or the answer of a goal. Empty for a clause that concludes nothing. */
  readonly head: readonly Term[];
  /** The ordinary ones and the blocking ones. */
  readonly hypotheses: readonly Hypothesis[];
  readonly constraints: readonly Term[];
  /** With sums, these instances lead from the hypotheses to the conclusion. */
  readonly uses: readonly Use[];
  /** All variables, also those of the uses, are numbered below this. */
  readonly limit: number;
  /** It is an instance of its parent in which two summands cancel. Only a solved clause may subsume it. */
  readonly isNarrowed?: boolean;
}

/** The hypothesis that a clause resolves on. */
export interface Selected {
  readonly position: number;
  /** If its predicate is closed: in every instance, one of these summands lies in the value of no bare variable. */
  readonly summands: readonly Term[];
}

/** A simplified clause. The variables of its atoms are numbered first, below `variableCount`. */
export class Clause implements Draft {
  readonly head: readonly Term[];
  readonly hypotheses: readonly Hypothesis[];
  readonly constraints: readonly Term[];
  readonly uses: readonly Use[];
  readonly limit: number;
  readonly variableCount: number;
  readonly isNarrowed: boolean;
  readonly weight: number;
  /** Absent if the clause is solved, or still waits for its turn. */
  selected: Selected | undefined;
  isSolved = false;
  isDeleted = false;
  age = 0;

  constructor(draft: Draft) {
    // Subsumption tries the hypotheses in this order, and the largest fail soonest.
    const sorted = {
      ...draft,
      hypotheses: draft.hypotheses.toSorted((left, right) => right.atom.size - left.atom.size),
    };
    const variables = variablesOf(termsOf(sorted));
    this.variableCount = variables.length;
    for (const { values } of draft.uses) variablesOf(values, variables);
    const renamed = instance(sorted, renumbering(variables) ?? []);
    this.head = renamed.head;
    this.hypotheses = renamed.hypotheses;
    this.constraints = renamed.constraints;
    this.uses = renamed.uses;
    this.limit = variables.length;
    this.isNarrowed = draft.isNarrowed ?? false;
    this.weight = termsOf(this).reduce((total, { size }) => total + size, 0);
  }
}

export function termsOf({ head, hypotheses, constraints }: Draft): Term[] {
  return [...head, ...hypotheses.map(({ atom }) => atom), ...constraints];
}

/** The values may bring new variables. */
export function instance(draft: Draft, values: Substitution): Draft {
  if (values.length === 0) return draft;
  return {
    head: substituteAll(draft.head, values),
    hypotheses: draft.hypotheses.map(({ atom, epoch }) => ({ atom: substitute(atom, values), epoch })),
    constraints: substituteAll(draft.constraints, values),
    uses: draft.uses.map((use) => ({ source: use.source, values: substituteAll(use.values, values) })),
    limit: limitOf(values, draft.limit),
    isNarrowed: draft.isNarrowed,
  };
}

export function limitOf(terms: Substitution, least: number): number {
  return variablesOf(terms.filter((term) => term !== undefined)).reduce(
    (most, index) => Math.max(most, index + 1),
    least,
  );
}

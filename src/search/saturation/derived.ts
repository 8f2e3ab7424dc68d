import type { Clause, InputClause } from "../../logic/problem.js";
import { renumbering, substituteAll, type Substitution } from "../../logic/substitution.js";
import { variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import type { Component } from "./component.js";

/** A clause that an inference used, with values for its variables. A variable without one was left as it is. */
export interface Premise {
  readonly clause: Derived;
  readonly values: Substitution;
}

export type DerivedOrigin =
  | { readonly kind: "input"; readonly position: number | "query"; readonly clause: InputClause }
  | { readonly kind: "component"; readonly component: Component }
  | {
      readonly kind: "inference";
      /** Their instances imply the clause propositionally. */
      readonly premises: readonly Premise[];
      /** What each of the clause's variables was numbered in the premises' values. */
      readonly variables: readonly number[];
    };

export const NO_NAMES: readonly number[] = [];

/**
 * A clause of the search, with variables numbered from zero. Splitting adds names of components to it:
 * it holds provided that all names in `needs` are true and all in `alternatives` are false.
 */
export class Derived implements Clause {
  state: "new" | "passive" | "active" | "deleted" = "new";
  weight = 0;
  age = 0;
  /** Its atoms in the order in which subsumption matches them, once that has needed it. */
  largestFirst: readonly Term[] | undefined = undefined;

  constructor(
    readonly hypotheses: readonly Term[],
    readonly conclusions: readonly Term[],
    readonly variableCount: number,
    readonly origin: DerivedOrigin,
    public needs: readonly number[],
    readonly alternatives: readonly number[],
  ) {}
}

export function inputClause(
  clause: InputClause,
  position: number | "query",
  alternatives: readonly number[] = NO_NAMES,
): Derived {
  const origin: DerivedOrigin = { kind: "input", position, clause };
  const { hypotheses, conclusions } = clause;
  return new Derived(
    distinct(hypotheses),
    distinct(conclusions),
    clause.variables.length,
    origin,
    NO_NAMES,
    alternatives,
  );
}

export function premise(clause: Derived, values: Substitution = []): Premise {
  return { clause, values };
}

/** The conclusion of an inference, its variables renumbered and its repeated atoms merged. */
export function derive(
  hypotheses: readonly Term[],
  conclusions: readonly Term[],
  premises: readonly Premise[],
): Derived {
  const variables = variablesOf(hypotheses, variablesOf(conclusions));
  let needs = NO_NAMES;
  let alternatives = NO_NAMES;
  for (let i = 0; i < premises.length; i++) {
    needs = union(needs, premises[i].clause.needs);
    alternatives = union(alternatives, premises[i].clause.alternatives);
  }
  const renaming = renumbering(variables);
  return new Derived(
    distinct(renaming ? substituteAll(hypotheses, renaming) : hypotheses),
    distinct(renaming ? substituteAll(conclusions, renaming) : conclusions),
    variables.length,
    { kind: "inference", premises, variables },
    needs,
    alternatives,
  );
}

export function instantiate(clause: Derived, values: Substitution): Derived {
  const { hypotheses, conclusions } = clause;
  return derive(substituteAll(hypotheses, values), substituteAll(conclusions, values), [premise(clause, values)]);
}

export function isTautology({ hypotheses, conclusions }: Clause): boolean {
  for (let i = 0; i < conclusions.length; i++) if (hypotheses.includes(conclusions[i])) return true;
  return false;
}

/** Returns the same array if nothing repeats. */
function distinct<Item>(items: readonly Item[]): readonly Item[] {
  if (items.length > 16) return [...new Set(items)];
  for (let i = 1; i < items.length; i++) if (items.indexOf(items[i]) < i) return [...new Set(items)];
  return items;
}

function union(left: readonly number[], right: readonly number[]): readonly number[] {
  if (left.length === 0) return right;
  return right.length === 0 ? left : distinct(left.concat(right));
}

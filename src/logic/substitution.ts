import { apply, type Term, variable } from "./term.js";

/** Values by variable number. A variable without a value stands for itself. */
export type Substitution = readonly (Term | undefined)[];

/** Replaces all variables at once; the values are not substituted again. */
export function substitute(term: Term, values: Substitution): Term {
  if (term.ground) return term;
  if (term.variable >= 0) return values[term.variable] ?? term;
  return apply(term.symbol, substituteAll(term.args, values));
}

export function substituteAll(terms: readonly Term[], values: Substitution): Term[] {
  const result = terms.slice();
  for (let i = 0; i < result.length; i++) result[i] = substitute(result[i], values);
  return result;
}

/** The variables numbered from `first` on. As a substitution it renames a clause apart from those below `first`. */
export function variablesFrom(first: number, count: number): Term[] {
  const renaming: Term[] = [];
  for (let i = 0; i < count; i++) renaming.push(variable(first + i));
  return renaming;
}

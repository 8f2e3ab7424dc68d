import { apply, type Term, variable } from "./term.js";

/** Values by variable number. A variable without a value stands for itself. */
export type Substitution = readonly (Term | undefined)[];

/** Replaces all variables at once; the values are not substituted again. */
export function substitute(term: Term, values: Substitution): Term {
  if (term.ground) return term;
  if (term.variable >= 0) return values[term.variable] ?? term;
  if (term.hasSum) return apply(term.symbol, substituteAll(term.args, values));
  return term.symbol.signature.termAt(instanceId(term, values, 0));
}

/** The arguments of the terms under construction. */
const stack: number[] = [];

/** Works in the store, so that nothing is allocated for an instance that exists already. */
function instanceId(term: Term, values: Substitution, top: number): number {
  if (term.ground) return term.id;
  if (term.variable >= 0) return ((term.variable < values.length && values[term.variable]) || term).id;
  const { symbol, args } = term;
  while (stack.length < top + args.length) stack.push(0);
  for (let i = 0; i < args.length; i++) stack[top + i] = instanceId(args[i], values, top + i);
  return symbol.signature.store.intern(symbol.id, stack, top, args.length);
}

export function substituteAll(terms: readonly Term[], values: Substitution): Term[] {
  const result = terms.slice();
  for (let i = 0; i < result.length; i++) result[i] = substitute(result[i], values);
  return result;
}

/** The variables numbered from `first` on. As a substitution it renames a clause apart from those below `first`. */
export function variablesFrom(first: number, count: number): Term[] {
  const renaming = new Array<Term>(count);
  for (let i = 0; i < count; i++) renaming[i] = variable(first + i);
  return renaming;
}

/** Numbers the variables from zero in this order; nothing if they are so already. */
export function renumbering(variables: readonly number[]): Substitution | undefined {
  let first = 0;
  while (first < variables.length && variables[first] === first) first++;
  if (first === variables.length) return undefined;
  const renaming: Term[] = [];
  for (let i = first; i < variables.length; i++) renaming[variables[i]] = variable(i);
  return renaming;
}

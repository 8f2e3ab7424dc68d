import type { Term } from "./term.js";

/** The distinct subterms of the terms, themselves included, each after its arguments. */
export function subterms(terms: Iterable<Term>): Set<Term> {
  const found = new Set<Term>();
  const visit = (term: Term): void => {
    if (found.has(term)) return;
    for (const arg of term.args) visit(arg);
    found.add(term);
  };
  for (const term of terms) visit(term);
  return found;
}

/** The numbers of the variables in the terms, in order of first occurrence. */
export function variablesOf(terms: readonly Term[], found: number[] = []): number[] {
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    if (term.ground) continue;
    if (term.variable < 0) variablesOf(term.args, found);
    else if (!found.includes(term.variable)) found.push(term.variable);
  }
  return found;
}

export function occursIn(part: Term, whole: Term): boolean {
  if (part === whole) return true;
  if (whole.size <= part.size || (whole.ground && !part.ground)) return false;
  for (let i = 0; i < whole.args.length; i++) if (occursIn(part, whole.args[i])) return true;
  return false;
}

/** Whether the term has no ground subterm, as in a rule that describes the intruder. */
export function isSchematic(term: Term): boolean {
  return !term.ground && term.args.every(isSchematic);
}

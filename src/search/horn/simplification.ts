/* Brings a new clause into the form in which clauses are compared. The results together say what it says. */
import { Clause, type Draft } from "./clause.js";
import type { Context } from "./context.js";

/** Terms are walked recursively, and the unifier of two this deep still leaves room on the stack. */
const MAX_DEPTH = 1500;
/** A lemma may add facts to which it applies again. Leaving it unused is sound. */
const MAX_LEMMA_USES = 200;

/**
 * Splits data, merges repeated hypotheses, solves the constraints and applies the lemmas. Tautologies go, as do clauses
 * with contradictory constraints or with a term that is not in normal form. False if a clause was too deep to keep.
 */
export function simplify(context: Context, first: Draft, results: Clause[]): boolean {
  const { terms, equations, data, lemmas } = context;
  let isComplete = true;
  let lemmaUses = 0;
  const pending = [first];
  drafts: while (pending.length > 0) {
    const draft = pending.pop()!;
    let depth = terms.depth(draft.conclusion);
    for (let i = 0; i < draft.hypotheses.length; i++) depth = Math.max(depth, terms.depth(draft.hypotheses[i]));
    if (depth > MAX_DEPTH) {
      isComplete = false;
      continue;
    }
    const hypotheses: number[] = [];
    const stamp = terms.newStamp();
    for (let i = 0; i < draft.hypotheses.length; i++) {
      if (equations.isReducible(draft.hypotheses[i])) continue drafts;
      data.split(draft.hypotheses[i], stamp, hypotheses);
    }
    if (equations.isReducible(draft.conclusion)) continue;
    // Under the same stamp, the parts that are hypotheses are left out: their clauses would be tautologies.
    const conclusions: number[] = [];
    data.split(draft.conclusion, stamp, conclusions);
    const constraints = conclusions.length > 0 ? context.constraints.simplify(draft.constraints) : undefined;
    if (constraints === undefined) continue;
    sortLargestFirst(context, hypotheses);
    for (let i = 0; i < conclusions.length; i++) {
      const clause = new Clause(conclusions[i], hypotheses, constraints, draft.variableCount, draft.origin);
      const cases = lemmaUses < MAX_LEMMA_USES ? lemmas.strengthen(clause) : undefined;
      if (cases === undefined) results.push(clause);
      else {
        lemmaUses++;
        pending.push(...cases);
      }
    }
  }
  return isComplete;
}

/** An insertion sort: the lists are short and nearly in order. */
function sortLargestFirst({ terms }: Context, atoms: number[]): void {
  for (let i = 1; i < atoms.length; i++) {
    const atom = atoms[i];
    const size = terms.size(atom);
    let j = i;
    for (; j > 0 && terms.size(atoms[j - 1]) < size; j--) atoms[j] = atoms[j - 1];
    atoms[j] = atom;
  }
}

import { mix } from "./flat/term-store.js";
import type { InputClause, Problem } from "./problem.js";
import { sameTerms, type Sym, type Term } from "./term.js";

/**
 * Replaces each term by an image that depends only on its head and its arguments' images. Clauses that become the same,
 * and equations that become trivial, are dropped.
 */
export function mapSymbols(problem: Problem, image: (symbol: Sym, args: readonly Term[]) => Term): Problem {
  const originals = problem.clauses;
  const images = new Array<Term | undefined>(problem.signature.store.count).fill(undefined);
  const map = (term: Term): Term =>
    term.variable >= 0 ? term : (images[term.id] ??= image(term.symbol, mapAll(term.args)));
  const mapAll = (terms: readonly Term[]): readonly Term[] => {
    if (terms.length === 0) return terms;
    const mapped = new Array<Term>(terms.length);
    for (let i = 0; i < terms.length; i++) mapped[i] = map(terms[i]);
    return mapped;
  };
  const byHash = new Map<number, InputClause>();
  const clauses: InputClause[] = [];
  originals.forEach((clause) => {
    const hypotheses = mapAll(clause.hypotheses);
    const conclusions = mapAll(clause.conclusions);
    const hash = conclusions.reduce(mixTerm, hypotheses.reduce(mixTerm, mix(0, hypotheses.length)));
    const earlier = byHash.get(hash);
    if (earlier && sameTerms(earlier.hypotheses, hypotheses) && sameTerms(earlier.conclusions, conclusions)) return;
    byHash.set(hash, clauses[clauses.push({ ...clause, hypotheses, conclusions }) - 1]);
  });
  const equations = problem.equations.map((equation) => ({
    ...equation,
    left: map(equation.left),
    right: map(equation.right),
  }));
  const queries = problem.queries.map((query) => ({ ...query, atoms: query.atoms && query.atoms.map(map) }));
  return { ...problem, clauses, equations: equations.filter(({ left, right }) => left !== right), queries };
}

function mixTerm(hash: number, { id }: Term): number {
  return mix(hash, id);
}

import type { InputClause, Problem } from "./problem.js";
import type { Sym, Term } from "./term.js";

/**
 * Replaces each term by an image that depends only on its head and its arguments' images. Clauses that become the same,
 * and equations that become trivial, are dropped.
 */
export function mapSymbols(problem: Problem, image: (symbol: Sym, args: readonly Term[]) => Term): Problem {
  const images = new Array<Term | undefined>(problem.signature.termCount).fill(undefined);
  const map = (term: Term): Term => (term.variable >= 0 ? term : (images[term.id] ??= image(term.symbol, term.args.map(map))));
  const seen = new Set<string>();
  const clauses: InputClause[] = [];
  for (const clause of problem.clauses) {
    const hypotheses = clause.hypotheses.map(map);
    const conclusions = clause.conclusions.map(map);
    let key = "";
    for (let i = 0; i < hypotheses.length; i++) key += `${hypotheses[i].id},`;
    for (let i = 0; i < conclusions.length; i++) key += `${conclusions[i].id}|`;
    if (!seen.has(key)) clauses.push({ ...clause, hypotheses, conclusions });
    seen.add(key);
  }
  const equations = problem.equations.map((equation) => ({ ...equation, left: map(equation.left), right: map(equation.right) }));
  const queries = problem.queries.map((query) => ({ ...query, atoms: query.atoms && query.atoms.map(map) }));
  return { ...problem, clauses, equations: equations.filter(({ left, right }) => left !== right), queries };
}

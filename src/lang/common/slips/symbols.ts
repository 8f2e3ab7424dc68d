import { counted, suggestion } from "../../../base/wording.js";
import { atomsOf, clausesAndQueries, type InputClause, type Problem } from "../../../logic/problem.js";
import { outlineOf, unmentioned } from "../../../logic/rows/rows.js";
import { subterms } from "../../../logic/subterms.js";
import { Sym, Term } from "../../../logic/term.js";
import { MAX_WARNINGS, type Warn } from "./warn.js";

export function strangersInQueries(problem: Problem, warn: Warn): void {
  const { signature, equations, queries } = problem;
  const symbolsOf = (terms: readonly Term[]): Sym[] =>
    [...subterms(terms)].map(({ symbol }) => symbol).filter(({ kind }) => kind === "function" || kind === "predicate");
  const strangers = unmentioned(problem, symbolsOf(queries.flatMap(({ atoms }) => atoms ?? [])));
  for (const symbol of symbolsOf(equations.flatMap(({ left, right }) => [left, right]))) strangers.delete(symbol);
  if (strangers.size === 0) return;
  const absent = unmentioned(problem, signature.symbols);
  let left = MAX_WARNINGS;
  for (const { atoms, span } of queries) {
    for (const symbol of symbolsOf(atoms ?? []).filter((candidate) => strangers.has(candidate))) {
      if (left-- === 0) return;
      const known = signature.symbols
        .filter((other) => !absent.has(other) && other.kind === symbol.kind)
        .map(({ name }) => name);
      if (known.includes(symbol.name)) continue;
      warn(span, symbol.name, `${symbol.name} occurs nowhere but in the query${suggestion(symbol.name, known)}`);
    }
  }
}

export function twoArities(problem: Problem, warn: Warn): void {
  const { signature } = problem;
  const firstOf = new Map<Sym, Sym>();
  for (const symbol of signature.operators) {
    const [first, ...others] = signature.namesakes(symbol.kind, symbol.name);
    for (const later of others) firstOf.set(later, first);
  }
  for (const [later, earlier] of [...firstOf].slice(0, MAX_WARNINGS)) {
    const uses = (atoms: Term[]): boolean => [...subterms(atoms)].some((term) => term.symbol === later);
    const statement =
      clausesAndQueries(problem).find((clause) => uses(atomsOf(clause))) ??
      problem.equations.find(({ left, right }) => uses([left, right]));
    const message = `${later.name} has ${counted(later.arity, "argument")} here but ${earlier.arity} before; the two are unrelated`;
    if (statement) warn(statement.span, later.name, message);
  }
}

export function unconcludedHypotheses(whole: Problem, warn: Warn): void {
  const problem = outlineOf(whole);
  const concluded = new Set<Sym>([problem.signature.differs]);
  const conclude = ({ symbol }: Term): unknown => concluded.add(symbol);
  problem.clauses.forEach(({ conclusions }) => conclusions.forEach(conclude));
  const reported = new Set<Sym>();
  const inspect = ({ hypotheses, span }: InputClause): void => {
    for (let i = 0; i < hypotheses.length; i++) {
      const { symbol } = hypotheses[i];
      if (concluded.has(symbol) || reported.has(symbol) || reported.add(symbol).size > MAX_WARNINGS) continue;
      const hint = suggestion(
        symbol.name,
        [...concluded].slice(1).map(({ name }) => name),
      );
      warn(span, symbol.name, `nothing concludes ${symbol.name}, so this can never hold${hint}`);
    }
  };
  clausesAndQueries(problem).forEach(inspect);
}

export function nothingAsked(problem: Problem, warn: Warn): void {
  const { clauses, queries } = outlineOf(problem);
  if (queries.some(({ atoms }) => atoms) || clauses.some(({ conclusions }) => conclusions.length === 0)) return;
  warn(
    queries[0].span,
    "query",
    "nothing is asked: there is no query and no clause concludes false, so the file is trivially secure",
  );
}

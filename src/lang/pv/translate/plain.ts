/*
 * A translation as plain Horn clauses, for `convert`, `classify` and the strategies that know nothing of processes.
 * Constraints and blocking hypotheses are dropped, which only lets more be derived. Each clause keeps its position and
 * its variables, so a derivation can still be read as a run. Only secrecy and reachability can be asked of it.
 */
import { Bindings } from "../../../attacker/symbolic/bindings.js";
import { GroupUnifier } from "../../../attacker/symbolic/group-unifier.js";
import { Unifier } from "../../../attacker/symbolic/unifier.js";
import type { InputClause, Problem, Query } from "../../../logic/problem.js";
import { apply, type Term, variable } from "../../../logic/term.js";
import type { ClauseCorrespondence } from "../../../model/correspondence.js";
import type { ProcessQuery } from "../../../model/process-query.js";
import { Renaming } from "./clause-list.js";
import { symbolsOf } from "./symbols.js";
import { theoryOf, unifierOf } from "./translate.js";
import type { Translation } from "./translation.js";

export interface PlainClauses {
  readonly problem: Problem;
  /** For each of its queries, the position of the model's. */
  readonly queries: readonly number[];
  /** Why their secrecy proves nothing, if so. Unlike the translation's, they keep the laws of groups as equations. */
  readonly incompleteness: string | undefined;
}

/** Whether the query only asks that something never happen. */
export function isReachability(query: ProcessQuery): boolean {
  if (query.kind !== "correspondence") return query.kind === "secret";
  return query.conclusion.kind === "or" && query.conclusion.parts.length === 0;
}

export function plainClauses(translation: Translation): PlainClauses {
  const { model, problem, abstraction } = translation;
  const { signature, blocking = [] } = problem;
  const symbols = symbolsOf(model);
  const { isNatural, isNotNatural, atLeast } = symbols.naturals;
  const dropped = new Set([signature.differs, isNatural, isNotNatural, atLeast, ...blocking]);
  /** Events and entries stand as atoms of their own. */
  const plain = (atoms: readonly Term[]): Term[] =>
    atoms.flatMap((atom) => {
      if (dropped.has(atom.symbol)) return [];
      const [inner] = atom.args;
      const phase = symbols.table.indexOf(atom.symbol);
      if (phase > 0) return apply(symbols.predicate(`${inner.symbol.name}_p${phase}`, inner.args.length), inner.args);
      return phase === 0 || atom.symbol === symbols.end ? inner : atom;
    });
  const clauses: InputClause[] = problem.clauses.map((clause) => ({
    ...clause,
    hypotheses: plain(clause.hypotheses),
    conclusions: plain(clause.conclusions),
  }));

  const unifier = unifierOf(model, theoryOf(model).theory);
  const positions = abstraction.queries.filter((position) => isReachability(model.queries[position]));
  const queries = positions.map((position): Query => {
    const { text, span, variables: written } = model.queries[position];
    const ways = translation
      .correspondencesOf(position)
      .flatMap((correspondence) => premiseForms(correspondence, unifier))
      .map(({ atoms, bindings }) => {
        const renaming = new Renaming();
        const hypotheses = plain(atoms).map(renaming.of);
        return {
          hypotheses,
          variables: renaming.names(
            written.map((name, i) => [variable(i), name]),
            bindings,
          ),
        };
      });
    const label = `query${position + 1}`;
    if (ways.length === 1) return { text, span, label, atoms: ways[0].hypotheses, variables: ways[0].variables };
    const goal = apply(symbols.predicate(`goal_${position + 1}`, 0), []);
    clauses.push(...ways.map((way) => ({ ...way, conclusions: [goal], label, span })));
    return { text, span, label, atoms: [goal], variables: [] };
  });
  const [equations, incompleteness] =
    unifier instanceof GroupUnifier ? [model.equations, unifier.gap] : [[], translation.incompleteness];
  return { problem: { signature, clauses, equations, queries }, queries: positions, incompleteness };
}

/** The premises' atoms in each of their forms. Of the comparisons among them, only the equalities are kept. */
function premiseForms(
  { premises, variableCount }: ClauseCorrespondence,
  unifier: Unifier,
): { atoms: readonly Term[]; bindings: Bindings }[] {
  const atoms = premises.flatMap((fact) =>
    fact.kind === "atom" ? fact.atom : fact.kind === "event" ? fact.event : [],
  );
  const equalities = premises.flatMap((fact) => (fact.kind === "=" ? fact : []));
  return unifier
    .unify(
      equalities.map(({ left }) => left),
      equalities.map(({ right }) => right),
      new Bindings(variableCount),
    )
    .flatMap((bindings) => unifier.variants(atoms, bindings))
    .map(({ terms, bindings }) => ({ atoms: terms, bindings }));
}

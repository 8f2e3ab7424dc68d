/*
 * Correspondences that are known, or assumed by induction, as lemmas of the Horn engine. A lemma may say less than its
 * correspondence: it leaves out injectivity, order, and the atoms of a conclusion that clauses define.
 */
import { choices } from "../../base/lists.js";
import type { Lemma, Problem } from "../../logic/problem.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import type { ClauseCorrespondence, CorrespondenceSetting, RunVocabulary } from "../../model/correspondence.js";
import { type Conjunction, negationsOf, type Statement, statementOf } from "./statement.js";
import { noBindings, type Pair, resolver, Unifier } from "./unifier.js";

/** A lemma has a copy for each set of its events that are `end` atoms. Larger sets are left out. */
const MAX_ENDS = 2;

/** The clauses with the known lemmas, and with the correspondences that are being proved by induction together. */
export function settingOf(
  problem: Problem,
  vocabulary: RunVocabulary,
  known: readonly ClauseCorrespondence[],
  group: readonly ClauseCorrespondence[] = [],
): CorrespondenceSetting {
  const statement = (source: ClauseCorrespondence): Statement => statementOf(source, problem, vocabulary);
  const lemmas = [
    ...(problem.lemmas ?? []),
    ...known.flatMap((source) => lemmasOf(statement(source), problem)).flatMap((lemma) => withEnds(lemma, vocabulary)),
  ];
  if (group.length === 0) return { problem: { ...problem, lemmas }, vocabulary };

  // What the attacker knows has no rank to descend on: the engine replaces a tuple by its parts, which come later.
  const isRanked = ({ symbol }: Term): boolean => symbol === vocabulary.begin || !!vocabulary.stores?.includes(symbol);
  const hypotheses = group
    .flatMap((source) => lemmasOf(statement(source), problem))
    .filter(({ premises }) => premises.every(isRanked));
  const descending = new Set(hypotheses.flatMap(({ premises }) => premises.map(({ symbol }) => symbol)));
  const lastSteps = new Map<Sym, Sym>();
  for (const symbol of descending) {
    if (symbol !== vocabulary.begin)
      lastSteps.set(symbol, problem.signature.predicate(`${symbol.name} (last step)`, symbol.arity));
  }
  const origins = [...problem.clauses.keys()].filter((i) => lastSteps.has(problem.clauses[i].conclusions[0]?.symbol));
  const copies = origins.map((i) => {
    const [{ symbol, args }] = problem.clauses[i].conclusions;
    return { ...problem.clauses[i], conclusions: [apply(lastSteps.get(symbol)!, args)] };
  });
  return {
    problem: { ...problem, clauses: [...problem.clauses, ...copies], lemmas: [...lemmas, ...hypotheses] },
    vocabulary,
    induction: { lastSteps, origins },
  };
}

/** One lemma for each variant of the premises. None is needed for soundness, so a limit may leave some out. */
function lemmasOf({ premises, disjuncts, variableCount }: Statement, problem: Problem): Lemma[] {
  if (premises.orders.length > 0 || premises.atoms.length === 0) return [];
  const { equals } = problem.signature;
  const unifier = new Unifier(problem.compiled);
  const equalities = premises.constraints.filter(({ symbol }) => symbol === equals);
  const cases = [
    ...premises.constraints
      .flatMap((atom) => (atom.symbol === equals ? [] : negationsOf(atom, problem)))
      .map((atom) => [atom]),
    ...disjuncts.map((disjunct) => caseOf(disjunct, premises, problem)),
  ];
  if (cases.some(({ length }) => length === 0)) return [];
  const pairs = equalities.map(({ args }): Pair => [args[0], args[1]]);
  return unifier.unifiers(pairs, noBindings(0, variableCount)).found.flatMap((solved) => {
    const { terms, found } = unifier.variants(
      premises.atoms.map(({ atom }) => atom),
      solved,
    );
    return found.map(resolver).map((resolve) => ({
      premises: terms.map(resolve),
      cases: cases.map((atoms) => atoms.map(resolve)),
      matchesConclusion: false,
    }));
  });
}

/** Two events at one time are one execution, and so have the same arguments. */
function caseOf({ atoms, constraints, orders }: Conjunction, premises: Conjunction, problem: Problem): Term[] {
  const isBlocking = ({ symbol }: Term): boolean => !!problem.blocking?.includes(symbol);
  const at = (time: number): Term | undefined =>
    [...premises.atoms, ...atoms].find((fact) => fact.time === time && isBlocking(fact.atom))?.atom;
  const identities = orders.flatMap(({ relation, left, right }) => {
    const [one, other] = [at(left), at(right)];
    if (relation !== "=" || !one || one.symbol !== other?.symbol) return [];
    return one.args.map((arg, i) => apply(problem.signature.equals, [arg, other.args[i]]));
  });
  return [...atoms.map(({ atom }) => atom).filter(isBlocking), ...constraints, ...identities];
}

/**
 * A known lemma also applies to the event that a clause concludes, or that a goal asks for. It must not then add an
 * event of that name, which might be the very same execution: a `begin` is always strictly earlier.
 */
function withEnds({ premises, cases }: Lemma, { begin, end }: RunVocabulary): Lemma[] {
  const versions = choices(premises.map((atom) => (atom.symbol === begin ? [atom, apply(end, atom.args)] : [atom])));
  return versions.flatMap((version) => {
    const ends = version.filter(({ symbol }) => symbol === end).map(({ args }) => args[0].symbol);
    const earlier = cases.map((atoms) =>
      atoms.filter(({ symbol, args }) => symbol !== begin || !ends.includes(args[0].symbol)),
    );
    if (ends.length > MAX_ENDS || earlier.some(({ length }) => length === 0)) return [];
    return { premises: version, cases: earlier, matchesConclusion: true };
  });
}

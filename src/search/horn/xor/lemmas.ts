/* Where a clause's atoms match a lemma's premises and none of its cases is there yet, the clause is split by the cases. */
import type { TermPair } from "../../../algebra/xor-unification.js";
import type { Lemma } from "../../../logic/problem.js";
import { substituteAll, variablesFrom } from "../../../logic/substitution.js";
import { type Term, variable } from "../../../logic/term.js";
import { type Draft, instance, limitOf } from "./clause.js";
import type { Conditions } from "./conditions.js";
import { Matcher } from "./matching.js";
import type { Vocabulary } from "./vocabulary.js";

/** The drafts that replace this one, or nothing if no lemma has anything to add. */
export function applyLemma(
  draft: Draft,
  isGoal: boolean,
  vocabulary: Vocabulary,
  conditions: Conditions,
): Draft[] | undefined {
  const { equals } = vocabulary.signature;
  const atoms = draft.hypotheses.map(({ atom }) => atom);
  const known = [...atoms, ...draft.constraints];
  const isThere = (parts: readonly Term[]): boolean => {
    const matcher = new Matcher();
    const own = variablesFrom(0, draft.limit);
    matcher.values.push(...own);
    const facts = parts.filter(
      (part) =>
        part.symbol !== equals &&
        !(vocabulary.isConstraint(part) && conditions.judge(part, limitOf(parts, draft.limit))),
    );
    return matcher.each(facts, known, () =>
      parts.every(({ symbol, args }) => symbol !== equals || new Set(substituteAll(args, matcher.values)).size === 1),
    );
  };
  for (const lemma of vocabulary.problem.lemmas ?? []) {
    const matcher = new Matcher();
    let cases: Term[][] = [];
    const isUseful = (): boolean => {
      cases = casesOf(lemma, matcher.values, draft.limit);
      return !cases.some(isThere) && conditions.areFree(cases.flat());
    };
    if (!matcher.each(lemma.premises, lemma.matchesConclusion && !isGoal ? [...atoms, ...draft.head] : atoms, isUseful))
      continue;
    return cases.flatMap((parts) => {
      const limit = limitOf(parts, draft.limit);
      const added = parts.filter((part) => part.symbol !== equals && !vocabulary.isConstraint(part));
      const stronger = {
        ...draft,
        hypotheses: [...draft.hypotheses, ...added.map((atom) => ({ atom, epoch: 0 }))],
        constraints: [...draft.constraints, ...parts.filter((part) => vocabulary.isConstraint(part))],
        limit,
      };
      const pairs = parts.flatMap(({ symbol, args }): TermPair[] => (symbol === equals ? [[args[0], args[1]]] : []));
      return conditions
        .unify(pairs, { terms: variablesFrom(0, limit), limit })
        .map(({ terms }) => instance(stronger, terms));
    });
  }
  return undefined;
}

/** A variable that is in no premise gets a number from `first` on. */
function casesOf({ cases }: Lemma, matched: readonly (Term | undefined)[], first: number): Term[][] {
  const values = Array.from(
    { length: limitOf(cases.flat(), 0) },
    (_, index) => matched[index] ?? variable(first + index),
  );
  return cases.map((parts) => substituteAll(parts, values));
}

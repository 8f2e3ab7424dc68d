import { type InputClause, isEqualityAxiom, type Problem } from "../../logic/problem.js";
import { apply, type Term } from "../../logic/term.js";
import type { Instance } from "../ground/refuter.js";
import { liftInstances } from "./lift.js";
import type { Transformation, Transformed } from "./transformation.js";

/** Whether some disjunction has an equality among its conclusions, as `X != a => ...` gives. */
export function hasEqualityCases({ clauses, signature }: Problem): boolean {
  return clauses.some(
    ({ conclusions }) => conclusions.length > 1 && conclusions.some(({ symbol }) => symbol === signature.equals),
  );
}

/**
 * Reads a concluded `s = t` as the hypothesis that the two are known to differ, by a unit clause `s != t`. That leaves
 * out the case where they are equal, and equality's own axioms, so it finds attacks and proves nothing.
 */
export const useKnownDistinctness: Transformation = {
  supports: ["disjunctions", "xor", "equations"],
  preserves: ["attack"],
  certifies: false,
  apply: withKnownDistinctness,
};

function* withKnownDistinctness(problem: Problem): Generator<undefined, Transformed> {
  const { signature } = problem;
  const distinct = signature.fresh("predicate", "distinct", 2);
  const isEquality = ({ symbol }: Term): boolean => symbol === signature.equals;
  const symmetry = problem.clauses.findIndex(
    ({ hypotheses, conclusions }) =>
      hypotheses.length === 1 &&
      conclusions.length === 1 &&
      isEquality(hypotheses[0]) &&
      conclusions[0] === apply(signature.equals, hypotheses[0].args.toReversed()),
  );
  const clauses: InputClause[] = [];
  const origins: ((values: readonly Term[]) => Instance[])[] = [];
  problem.clauses.forEach((clause, position) => {
    const { hypotheses, conclusions } = clause;
    const add = (body: readonly Term[], heads: readonly Term[], extra: Instance[] = []): void => {
      clauses.push({ ...clause, hypotheses: body, conclusions: heads });
      origins.push((values) => [{ clause: position, values }, ...extra]);
    };
    if (conclusions.length === 0 && hypotheses.length === 1 && isEquality(hypotheses[0]) && hypotheses[0].ground) {
      const turned = hypotheses[0].args.toReversed();
      add([], [apply(distinct, hypotheses[0].args)]);
      if (symmetry >= 0) add([], [apply(distinct, turned)], [{ clause: symmetry, values: turned }]);
    } else if (conclusions.length > 1) {
      const cases = conclusions.filter(isEquality).map(({ args }) => apply(distinct, args));
      add(
        [...hypotheses, ...cases],
        conclusions.filter((atom) => !isEquality(atom)),
      );
    } else if (!isEqualityAxiom(clause) || hypotheses.length === 0) add(hypotheses, conclusions);
  });
  yield;
  return {
    problem: { ...problem, clauses },
    incompleteness: "cases in which two terms are equal were left out",
    lift: (query, derivation) =>
      liftInstances(problem, query, derivation, (position, values) => origins[position](values)),
  };
}

import { showEquation } from "../../algebra/equations/notes.js";
import { HOLE, type Rewriting } from "../../algebra/equations/rule.js";
import { variantTable } from "../../algebra/equations/table.js";
import { exactTheory, type Theory, unfoldedTheory } from "../../algebra/equations/theory.js";
import { ClauseEvaluation, type Variant } from "../../algebra/equations/variants.js";
import { recogniseGroups } from "../../algebra/theories/recognition.js";
import { predicateOf, type SaturatedSet, withOneName } from "../../evidence/saturated-set.js";
import {
  atomsOf,
  clausesAndQueries,
  type InputClause,
  nameOfStatement,
  negation,
  type Problem,
} from "../../logic/problem.js";
import { renumbering, substituteAll } from "../../logic/substitution.js";
import { subterms, variablesOf } from "../../logic/subterms.js";
import { anyConstant, apply, type Term } from "../../logic/term.js";
import type { Instance } from "../ground/refuter.js";
import { liftInstances } from "./lift.js";
import type { Transformation, Transformed } from "./transformation.js";

const MAX_VARIANTS_OF_A_CLAUSE = 3000;
const UNFOLDED_VARIANTS_OF_A_CLAUSE = 30;
const UNFOLDING_BESIDE_GROUPS = 2;

/** Replaces each clause by its variants. The normal form of whatever the original derives is then derivable. */
export const compileEquations: Transformation = {
  supports: ["disjunctions", "xor", "equations"],
  preserves: ["secure", "attack"],
  certifies: true,
  *apply(problem) {
    const theory = exactTheory(problem.equations);
    if ("why" in theory) return `the equation ${showEquation(theory.equation)} ${theory.why}`;
    const reduction = yield* compile(problem, theory, MAX_VARIANTS_OF_A_CLAUSE);
    const reduced = { ...reduction.problem, compiled: variantTable(problem.equations), hints: problem.hints };
    return { ...reduction, problem: reduced, liftProof: liftSaturation(reduced) };
  },
};

/** For equations that cannot be compiled away: some variants of each clause, good for finding attacks only. */
export function unfoldEquations(breadth: number): Transformation {
  return {
    supports: compileEquations.supports,
    preserves: ["attack"],
    certifies: false,
    *apply(problem) {
      if (!("why" in exactTheory(problem.equations))) return undefined;
      const theory = yield* unfoldedTheory(problem.equations, breadth);
      const reduction = yield* compile(problem, theory, breadth * UNFOLDED_VARIANTS_OF_A_CLAUSE);
      return { ...reduction, incompleteness: "the equations were only unfolded a few times" };
    },
  };
}

/**
 * Keeps the laws of the groups, and compiles or else unfolds the other equations. Variants are found without regard to
 * the groups, which loses none as long as no group's symbol lies in those equations or under a symbol that they define.
 */
export const compileBesideGroups: Transformation = {
  supports: compileEquations.supports,
  preserves: ["secure", "attack"],
  certifies: false,
  *apply(problem) {
    const { algebra, others } = recogniseGroups(problem)!;
    const exact = exactTheory(others);
    if ("why" in exact) {
      const theory = yield* unfoldedTheory(others, UNFOLDING_BESIDE_GROUPS);
      const unfolded = yield* compile(problem, theory, UNFOLDED_VARIANTS_OF_A_CLAUSE, others);
      return { ...unfolded, incompleteness: `the equation ${showEquation(exact.equation)} ${exact.why}` };
    }
    const reduction = yield* compile(problem, exact, MAX_VARIANTS_OF_A_CLAUSE, others);
    const redexes = [...subterms(clausesAndQueries(problem).flatMap(atomsOf))].filter(({ symbol }) =>
      exact.variants.has(symbol),
    );
    const parts = subterms([...redexes, ...others.flatMap(({ left, right }) => [left, right])]);
    if ([...parts].every((term) => term.symbol.kind !== "function" || algebra.isRigid(term))) return reduction;
    return { ...reduction, incompleteness: "an equation that is no law of a group is used on products or powers" };
  },
};

/**
 * The checker makes the variants again, so a saturated set only has to say what those of its queries conclude. They are
 * the queries whose atom the set's goal asks for. A model of the variants need not satisfy the equations.
 */
function liftSaturation({ queries }: Problem): Transformed["liftProof"] {
  const names = new Set(queries.flatMap(({ atoms }) => atoms?.[0].symbol.name ?? []));
  const lifted = new WeakMap<SaturatedSet, SaturatedSet>();
  return (set) => {
    if (set.kind !== "saturation") return undefined;
    if (!lifted.has(set)) {
      const asked = set.clauses.flatMap(({ hypotheses }) =>
        hypotheses.flatMap((row) => predicateOf(set.terms[row]) ?? []),
      );
      const proved = asked.filter((name) => names.has(name));
      lifted.set(set, { ...withOneName(set, proved, proved[0]), variantGoal: proved[0] });
    }
    return lifted.get(set);
  };
}

interface Compiled {
  readonly origin: number | "query";
  readonly evaluation: ClauseEvaluation;
  readonly variant: Variant;
  /** What each of the new clause's variables is numbered in the variant. */
  readonly variables: readonly number[];
}

/** The theory is that of `replaced`. The problem's other equations stay. */
function* compile(
  problem: Problem,
  theory: Theory,
  most: number,
  replaced = problem.equations,
): Generator<undefined, Transformed> {
  const { signature } = problem;
  const clauses: InputClause[] = [];
  const compiled: Compiled[] = [];
  let incompleteness: string | undefined;
  const add = (clause: InputClause, origin: Compiled["origin"], goal: readonly Term[]): void => {
    const evaluation = new ClauseEvaluation(signature, clause, clause.variables.length, theory);
    const { variants, isCut } = evaluation.variants(most);
    if (isCut) incompleteness ??= `${nameOfStatement(clause)} has more than ${most} variants under the equations`;
    for (const variant of variants) {
      const result = evaluation.resultOf(variant);
      const variables = variablesOf(atomsOf(result));
      const renaming = renumbering(variables) ?? [];
      const conclusions = [...substituteAll(result.conclusions, renaming), ...goal];
      clauses.push({
        ...clause,
        hypotheses: substituteAll(result.hypotheses, renaming),
        conclusions,
        variables: variables.map(() => "_"),
      });
      compiled.push({ origin, evaluation, variant, variables });
    }
  };
  for (const [position, clause] of problem.clauses.entries()) yield void add(clause, position, []);
  // A query has several variants too, so they all conclude one new atom.
  const queries = problem.queries.map((query) => {
    const denial = negation(query);
    if (!denial) return query;
    const atoms = [apply(signature.fresh("predicate", "goal", 0), [])];
    add(denial, "query", atoms);
    return { ...query, atoms, variables: [] };
  });

  const originOf = (position: number, given: readonly Term[]): (Instance | Rewriting)[] => {
    const { origin, evaluation, variant, variables } = compiled[position];
    const ground = Array.from({ length: variant.limit }, (_, index) => (index === 0 ? HOLE : anyConstant(signature)));
    variables.forEach((index, i) => (ground[index] = given[i]));
    const { values, rewritings } = evaluation.justify(variant, ground);
    const placed = rewritings.map((step) => ({
      ...step,
      equation: problem.equations.indexOf(replaced[step.equation]),
    }));
    return [{ clause: origin, values }, ...placed];
  };
  const lift: Transformed["lift"] = (query, derivation) => liftInstances(problem, query, derivation, originOf, false);
  const gone = new Set(replaced);
  const equations = problem.equations.filter((equation) => !gone.has(equation));
  return { problem: { signature, clauses, equations, queries }, incompleteness, lift };
}

import { exactTheory } from "../../../algebra/equations/theory.js";
import { atomsOf, type Problem } from "../../../logic/problem.js";
import type { ClauseCorrespondence, RunVocabulary } from "../../../model/correspondence.js";
import type { Property, Protocol } from "../../../model/protocol.js";
import { compileEquations } from "../../../search/transformations/equations.js";
import { AgreementTranslation } from "./agreement.js";
import type { Abstraction } from "./translation.js";

/** A translation with events, as the prover and the checker of correspondences take it. */
export interface EventClauses {
  readonly problem: Problem;
  readonly vocabulary: RunVocabulary;
  correspondence(property: Property): ClauseCorrespondence;
}

/** Or else why there are no such clauses. */
export function eventClauses(protocol: Protocol, abstraction: Abstraction): EventClauses | string {
  const translation = new AgreementTranslation(protocol, abstraction);
  const problem = compiled({ ...translation.problem(), queries: [] });
  if (typeof problem === "string") return problem;
  if (problem.clauses.some((clause) => atomsOf(clause).some(({ hasSum }) => hasSum)))
    return "correspondences are not judged modulo xor";
  return {
    problem,
    vocabulary: translation.vocabulary(),
    correspondence: (property) => translation.correspondence(property),
  };
}

function compiled(problem: Problem): Problem | string {
  if (problem.equations.length === 0) return problem;
  const steps = compileEquations(problem);
  let next = steps.next();
  while (!next.done) next = steps.next();
  const [result, theory] = [next.value!, exactTheory(problem.equations)];
  if (typeof result === "string" || "why" in theory) return result as string;
  const variants = [...theory.variants.values()].flat().map(({ left, right }) => ({ left, right }));
  const reducible = theory.reductions.map(({ left }) => left);
  return (
    result.incompleteness ?? {
      ...problem,
      clauses: result.problem.clauses,
      equations: [],
      compiled: { variants, reducible },
    }
  );
}

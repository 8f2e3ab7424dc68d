import type { Problem } from "../../../logic/problem.js";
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
  return {
    problem,
    vocabulary: translation.vocabulary(),
    correspondence: (property) => translation.correspondence(property),
  };
}

function compiled(problem: Problem): Problem | string {
  if (problem.equations.length === 0) return problem;
  const steps = compileEquations.apply(problem);
  let next = steps.next();
  while (!next.done) next = steps.next();
  const result = next.value!;
  if (typeof result === "string") return result;
  return result.incompleteness ?? { ...problem, ...result.problem };
}

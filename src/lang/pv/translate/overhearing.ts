/*
 * Two threads may pass a message on a public channel without the attacker's hearing it. The searches let it hear every
 * such message, which loses no attack unless the attack needs the attacker not to know something.
 */
import type { ProcessQuery } from "../../../model/process-query.js";
import type { ProcessModel } from "../../../model/process.js";
import { factsIn } from "./symbols.js";

/** Whether overhearing a message could make the conclusion true, or break a restriction. An axiom holds of all runs. */
export function needsUnheardMessages({ assumptions }: ProcessModel, query: ProcessQuery): boolean {
  return (
    (query.kind === "correspondence" && factsIn(query.conclusion).some(({ kind }) => kind === "attacker")) ||
    assumptions.some(
      ({ kind, premises }) =>
        kind === "restriction" && premises.some((fact) => fact.kind === "attacker" || fact.kind === "mess"),
    )
  );
}

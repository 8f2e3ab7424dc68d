import { showClause } from "../../logic/print.js";
import type { Lineage } from "../saturation/growth.js";
import { type Clause, sourceOf } from "./clause.js";
import type { Context } from "./context.js";

/** Lets a search that does not end say which of the user's clauses feed it. */
export function lineageOf({ vocabulary, problem }: Context): Lineage<Clause> {
  return {
    parentsOf({ origin }) {
      const source = sourceOf(origin);
      return source.kind === "resolvent" ? [source.solved, source.selecting] : [];
    },
    inputOf({ origin }) {
      const source = sourceOf(origin);
      return source.kind === "input" ? problem.clauses[source.position] : undefined;
    },
    ageOf: ({ age }) => age,
    sizeOf: ({ weight }) => weight,
    show: ({ hypotheses, constraints, conclusion }) =>
      showClause({
        hypotheses: vocabulary.plainAll([...hypotheses, ...constraints]),
        conclusions: [vocabulary.plain(conclusion)],
      }),
  };
}

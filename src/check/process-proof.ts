/* Checks the proof of a process model's queries, stage by stage. It trusts the translation to clauses. */
import type { Abstraction, ProcessProof, Stage } from "../evidence/process-proof.js";
import type { Problem } from "../logic/problem.js";
import type { ClauseCorrespondence, CorrespondenceSetting } from "../model/correspondence.js";
import type { ProcessModel } from "../model/process.js";
import { checkCorrespondences } from "./correspondence/correspondence.js";
import { below, list, record, refuse, type Untrusted, within } from "./untrusted.js";

/** What a stage is checked against. In place of clauses that may miss runs, each gives the reason. */
export interface ProcessTranslator {
  /** With the abstraction's lemmas, and in an induction its queries, taken as true. */
  cases(abstraction: Abstraction, queries: readonly number[]): [CorrespondenceSetting, ClauseCorrespondence[]] | string;
  /** The plain clauses, and the query's position among theirs. */
  plain(abstraction: Abstraction, query: number): [Problem, number] | string;
}

/** Refuses evidence that does not show the query to be secure. */
type SecrecyCheck = (problem: Problem, query: number, evidence: unknown) => void;

/** Returns the queries that it proves. */
export function checkStages(
  model: ProcessModel,
  { stages }: Untrusted<ProcessProof>,
  translator: ProcessTranslator,
  checkSecrecy: SecrecyCheck,
): Set<number> {
  const proved = new Set<number>();
  const queriesIn = (value: unknown): number[] =>
    list(value, "the queries").map((item) => {
      const query = below(item, model.queries.length, "a query");
      return model.queries[query].kind === "unchecked" ? refuse(`query ${query + 1} is not analysed`) : query;
    });

  const checkStage = (stage: Untrusted<Stage & { cases: unknown; plain: unknown }>): number[] => {
    const written = record<Abstraction>(stage.abstraction, "the abstraction");
    const abstraction: Abstraction = {
      queries: queriesIn(written.queries),
      lemmas: queriesIn(written.lemmas),
      precise: list(written.precise, "the precise steps").map((point) => below(point, Infinity, "a point")),
      byInduction: written.byInduction === true,
      coarseNames: written.coarseNames === true,
    };
    const proves = queriesIn(stage.proves);
    if (abstraction.lemmas.some((lemma) => !proved.has(lemma))) refuse("it uses a lemma that is not proved before it");
    if (proves.some((query) => !abstraction.queries.includes(query))) refuse("its clauses are for other queries");
    if (abstraction.byInduction && abstraction.queries.some((query) => !proves.includes(query)))
      refuse("an induction must prove all that it assumes");
    if (stage.plain === undefined) checkCorrespondences(...given(translator.cases(abstraction, proves)), stage.cases);
    else for (const query of proves) checkSecrecy(...given(translator.plain(abstraction, query)), stage.plain);
    return proves;
  };

  for (const [position, stage] of list(stages, "the stages").entries()) {
    const place = (): string => `stage ${position + 1}`;
    for (const query of within(place, () => checkStage(record(stage, "it")))) proved.add(query);
  }
  return proved;
}

function given<Clauses extends object>(clauses: Clauses | string): Clauses {
  return typeof clauses === "string" ? refuse(clauses) : clauses;
}

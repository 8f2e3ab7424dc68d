/* Evidence for `secure`. It is written only when a certificate is asked for, and counts once it has been checked. */
import { variantTable } from "../../../algebra/equations/table.js";
import type { Claims } from "../../../check/certificate.js";
import { checkProcessRun, processProofChecker } from "../../../check/check.js";
import type { ProcessTranslator } from "../../../check/process-proof.js";
import type { ProcessProof, Stage } from "../../../evidence/process-proof.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";
import { settingOf } from "../../../search/correspondence/lemmas.js";
import { plainClauses } from "../translate/plain.js";
import { translate } from "../translate/translate.js";
import type { Certifier, Verdicts } from "./verdicts.js";

export function evidenceChecker(model: ProcessModel): Claims["check"] {
  const checkProof = processProofChecker(model, translatorOf(model), variantTable);
  return (query, verdict, evidence) =>
    verdict === "attack" ? checkProcessRun(model, query, evidence) : checkProof(query, evidence);
}

function translatorOf(model: ProcessModel): ProcessTranslator {
  return {
    cases(abstraction, queries) {
      const { problem, runs, assumed, induced, incompleteness, correspondencesOf } = translate(model, abstraction);
      return incompleteness ?? [settingOf(problem, runs, assumed, induced), queries.flatMap(correspondencesOf)];
    },
    plain(abstraction, query) {
      const { problem, queries, incompleteness } = plainClauses(translate(model, abstraction));
      if (!queries.includes(query)) return `query ${query + 1} asks for more than reachability`;
      return incompleteness ?? [problem, queries.indexOf(query)];
    },
  };
}

/** Gives evidence to each proved query whose search can write it, as can those of its lemmas. */
export async function certify(model: ProcessModel, verdicts: Verdicts, budget: Budget): Promise<void> {
  const checkProof = processProofChecker(model, translatorOf(model), variantTable);
  const proofs = new Map<Certifier | undefined, ProcessProof | undefined>([[undefined, undefined]]);
  const proofOf = async (query: number): Promise<ProcessProof | undefined> => {
    const { certifier } = verdicts.proofs.get(query)!;
    if (proofs.has(certifier)) return proofs.get(certifier);
    proofs.set(certifier, undefined);
    const last = await certifier!(budget);
    if (!last) return undefined;
    const stages = new Set<Stage>();
    for (const lemma of last.abstraction.lemmas) {
      const earlier = await proofOf(lemma);
      if (!earlier) return undefined;
      for (const stage of earlier.stages) stages.add(stage);
    }
    proofs.set(certifier, { kind: "process-proof", stages: [...stages, last] });
    return proofs.get(certifier);
  };
  for (const [query, { strategy }] of verdicts.proofs) {
    const proof = await proofOf(query);
    const result = proof && budget.guard(() => checkProof(query, proof));
    if (result && !result.ok)
      throw new Error(`the checker refused the evidence that ${strategy} found: ${result.reason}`);
    if (result) verdicts.certified(query, result.evidence);
  }
}

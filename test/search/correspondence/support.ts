import { checkCorrespondences } from "../../../src/check/correspondence/correspondence.js";
import { parse } from "../../../src/index.js";
import { translate } from "../../../src/lang/pv/translate/translate.js";
import { CorrespondenceProver } from "../../../src/search/correspondence/prover.js";

export const modelOf = (text) => parse(text, { name: "model.pv" }).model;

export function finish(steps) {
  for (let count = 0; count < 50_000; count++) {
    const { done, value } = steps.next();
    if (done) return value;
  }
  throw new Error("the search does not end");
}

export function proverFor(model, queries, abstraction = {}) {
  const translation = translate(model, { queries, lemmas: [], precise: [], ...abstraction });
  const asked = queries.map((query) => translation.correspondencesOf(query)[0]);
  const group = abstraction.byInduction ? asked : [];
  return { asked, prover: new CorrespondenceProver(translation.problem, translation.runs, translation.assumed, group) };
}

/** The first outcome for each query, which share a saturation. Every proof goes through the checker, as JSON. */
export function outcomes(model, queries = [...model.queries.keys()], abstraction = {}) {
  const { prover, asked } = proverFor(model, queries, abstraction);
  return asked.map((correspondence) => {
    const search = prover.search(correspondence);
    const outcome = finish(search.next());
    search.close();
    if (outcome.kind !== "holds") return outcome;
    const evidence = JSON.parse(JSON.stringify(finish(prover.certificate([outcome.argument]))));
    checkCorrespondences(prover.setting, [correspondence], evidence);
    return { ...outcome, evidence, setting: prover.setting };
  });
}

export const kinds = (text, abstraction) =>
  outcomes(modelOf(text), undefined, abstraction)
    .map(({ kind }) => kind)
    .join(" ");

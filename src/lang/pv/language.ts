import { checkProcessRun } from "../../check/check.js";
import type { ProcessModel } from "../../model/process.js";
import { coverage } from "../../search/portfolio/coverage.js";
import type { Language, Reading } from "../common/language.js";
import { analyse } from "./analyse/analysis.js";
import { assumptionsOf } from "./analyse/assumptions.js";
import { digestOfModel } from "./analyse/digest.js";
import { parseProcess } from "./read/parse.js";
import { type FileNode, validateProcess } from "./read/read.js";
import { processStory } from "./story/story.js";
import { isReachability, plainClauses } from "./translate/plain.js";
import { firstAbstraction, translate } from "./translate/translate.js";

export const pv: Language<FileNode, ProcessModel> = {
  format: "pv",
  extensions: ["pv", "pcv"],
  options: ["libraries", "xor", "clock", "sessions"],
  parse: parseProcess,
  validate: validateProcess,
  translate: (model) => plainClauses(translate(model, firstAbstraction(model))).problem,

  async analyse(input, request, budget) {
    const assumptions = assumptionsOf(input.model);
    return {
      queries: await analyse(input.model, request, request.coverage ? budget.part(0.8) : budget),
      coverage: request.coverage ? await coverage(input.problem, budget) : undefined,
      assumptions: assumptions.length > 0 ? assumptions : undefined,
    };
  },

  claims: ({ model }) => ({
    queries: model.queries,
    flags: "--lib, --xor or --clock",
    digest: () => digestOfModel(model),
    check: (query, verdict, evidence) =>
      verdict === "attack"
        ? checkProcessRun(model, query, evidence)
        : { ok: false, reason: "the evidence is of no known kind" },
  }),

  storyOf: ({ model }: Reading<ProcessModel>, query, { evidence }, verbose) =>
    evidence?.kind === "process-run" ? processStory(model, query, evidence, verbose) : undefined,

  heading: (model) => [
    "The process for any number of sessions. Each clause is labelled with the line that it comes from.",
    "Disequalities, comparisons of numbers, axioms and restrictions are left out, so an attack need not be a run.",
    ...model.queries.map((query, position) => {
      const gap = isReachability(query) ? "" : " (more than reachability, so it has no query)";
      return `query${position + 1}: ${query.text.replace(/\s+/g, " ")}${gap}`;
    }),
  ],
};

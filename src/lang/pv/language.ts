import type { ProcessModel } from "../../model/process.js";
import type { Language, Reading } from "../common/language.js";
import { analyse } from "./analyse/analysis.js";
import { assumptionsOf } from "./analyse/assumptions.js";
import { evidenceChecker } from "./analyse/certificate.js";
import { digestOfModel } from "./analyse/digest.js";
import { runHelper } from "./analyse/helper-thread.js";
import { parseProcess } from "./read/parse.js";
import { type FileNode, validateProcess } from "./read/read.js";
import { processStory } from "./story/story.js";
import { isReachability, plainClauses } from "./translate/plain.js";
import { firstAbstraction, translate } from "./translate/translate.js";
import { secretWarnings } from "./vacuity/secrets.js";
import { unreachablePoints, vacuityWarnings } from "./vacuity/vacuity.js";
import { withVariants } from "./variants.js";

export const pv: Language<FileNode, ProcessModel> = withVariants<FileNode>({
  format: "pv",
  parse: parseProcess,

  validate(tree, source, options) {
    const { model, warnings } = validateProcess(tree, source, options);
    return { model, warnings: [...warnings, ...secretWarnings(model)] };
  },

  translate: (model) => plainClauses(translate(model, firstAbstraction(model))).problem,

  async analyse({ model }, request, budget) {
    const { queries, vacuous } = await analyse(model, request, request.coverage ? budget.part(0.8) : budget);
    const assumptions = assumptionsOf(model);
    return {
      queries,
      warnings: vacuityWarnings(model, queries, vacuous, budget),
      coverage: request.coverage ? unreachablePoints(model, budget) : undefined,
      assumptions: assumptions.length > 0 ? assumptions : undefined,
    };
  },

  runJob: runHelper,

  coverageWords: {
    none: "no place in the process was found unreachable",
    never: "is never reached",
    undecided: "was not seen to be reached",
  },

  claims: ({ model }) => ({
    queries: model.queries,
    flags: "--lib, --xor, --theory or --clock",
    digest: () => digestOfModel(model),
    check: evidenceChecker(model),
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
});

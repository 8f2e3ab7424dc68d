import { checkGoal } from "../../check/check.js";
import { digestOf } from "../../check/digest.js";
import { parse } from "../../generated/anb.js";
import type { Protocol } from "../../model/protocol.js";
import { storyOf } from "../../report/story.js";
import { coverage } from "../../search/portfolio/coverage.js";
import type { Language, Reading } from "../common/language.js";
import { runParser } from "../common/parser.js";
import { analyse, DEFAULT_SESSIONS } from "./analysis.js";
import { assumptionsOf } from "./assumptions.js";
import { readAnb } from "./read.js";
import { runStory } from "./story.js";
import type { File } from "./syntax.js";
import { COARSE, translate, translationOf } from "./translate.js";

export const anb: Language<File, Protocol> = {
  format: "anb",
  extensions: ["anb"],
  options: ["untyped", "theories", "sessions"],
  parse: (source) => runParser<File>(parse, source),
  validate: readAnb,
  translate: (protocol) => translate(protocol, COARSE),

  async analyse({ model, problem }, request, budget) {
    const sessions = request.sessions ?? DEFAULT_SESSIONS;
    const share = request.coverage ? budget.part(0.8) : budget;
    return {
      queries: await analyse(model, problem, { ...request, sessions }, share),
      coverage: request.coverage ? await coverage(problem, budget) : undefined,
      assumptions: assumptionsOf(model),
    };
  },

  claims: (input) => ({
    queries: input.model.goals,
    flags: "--untyped or --theory",
    digest: () => digestOf(input.problem),
    check: (goal, verdict, evidence) =>
      checkGoal(input.model, goal, verdict, evidence, (name) => translationOf(input.model, name, goal)),
  }),

  storyOf({ model }: Reading<Protocol>, goal, { evidence, candidate }, verbose) {
    if (evidence?.kind === "run") return runStory(model, goal, evidence, verbose);
    return candidate && storyOf(candidate.problem, candidate.query, candidate.derivation, verbose);
  },

  heading(protocol) {
    const goals = protocol.goals.map(({ text, secrecy, unchecked }, i) => {
      const gap = secrecy
        ? unchecked && ` (secrecy only; ${unchecked} is unchecked)`
        : " (unchecked, so it has no query)";
      return `goal${i + 1}: ${text.replace(/\s+/g, " ")}${gap ?? ""}`;
    });
    return [
      `${protocol.name} for any number of sessions: ${COARSE.summary}.`,
      "An attack on these clauses need not be a run of the protocol. They assume:",
      ...assumptionsOf(protocol).map((line) => `  ${line}`),
      ...goals,
    ];
  },
};

import type { QueryResult } from "../../evidence/result.js";
import type { Problem } from "../../logic/problem.js";
import type { Property, Protocol } from "../../model/protocol.js";
import { storyOf } from "../../report/story.js";
import type { Budget } from "../../search/core/budget.js";
import { coverage } from "../../search/portfolio/coverage.js";
import type { Language, Reading } from "../common/language.js";
import { allProperties, Analysis, DEFAULT_SESSIONS } from "./analysis.js";
import { assumptionsOf } from "./assumptions.js";
import { claimsOf } from "./claims.js";
import { EventProver } from "./event-prover.js";
import type { Prover } from "./prover.js";
import { parseAnb, readAnb } from "./read.js";
import { resultOf } from "./results.js";
import { SecrecyProver } from "./secrecy-prover.js";
import { runStory } from "./story.js";
import type { File } from "./syntax.js";
import { abstractionsFor, eventAbstractionsFor } from "./translate/abstractions.js";
import { translationsOf } from "./translations.js";
import { typedXorWarnings } from "./typed-xor.js";

export const anb: Language<File, Protocol> = {
  format: "anb",
  parse: parseAnb,
  validate: readAnb,
  translate: (protocol) => translationsOf(protocol).problem(abstractionsFor(protocol)[0]),

  async analyse({ model, problem }, request, budget) {
    const { strategy, sessions = DEFAULT_SESSIONS } = request;
    const share = request.coverage ? budget.part(0.8) : budget;
    const properties = allProperties(model);
    const provers = strategy === "bounded" ? [] : proversFor(model, properties, strategy, share);
    const circumstances = {
      strategy,
      sessions,
      budget: share,
      translator: translationsOf(model),
      accepted: new Set<string>(),
    };
    const result = (goal: number): QueryResult => resultOf(model, goal, analysis.inquiries, circumstances);
    const analysis: Analysis = new Analysis(model, properties, provers, sessions, share, (goal) =>
      request.onResult?.(goal, result(goal)),
    );
    await analysis.search();
    if (request.certify) await analysis.certify();
    const queries = model.goals.map((_, goal) => result(goal));
    return {
      queries,
      warnings: await typedXorWarnings(model, queries, sessions, share),
      coverage: request.coverage ? await coverage(problem, budget) : undefined,
      assumptions: assumptionsOf(model),
    };
  },

  claims: ({ model }) => claimsOf(model),

  // Commas are spaced as in the messages under the goal.
  tidyQuery: (text) => text.replace(/\s*,\s*/g, ", "),

  storyOf({ model }: Reading<Protocol>, goal, { evidence, candidate }, verbose) {
    if (evidence?.kind === "run") return runStory(model, goal, evidence, verbose);
    return candidate && storyOf(candidate.problem, candidate.query, candidate.derivation, verbose);
  },

  heading(protocol) {
    const goals = protocol.goals.map(({ text, secrecy, agreement, unchecked }, i) => {
      const gap = secrecy
        ? (agreement ?? unchecked) && " (its secrecy only)"
        : " (not about secrecy, so it has no query)";
      return `goal${i + 1}: ${text.replace(/\s+/g, " ")}${gap ?? ""}`;
    });
    return [
      `${protocol.name} for any number of sessions: ${abstractionsFor(protocol)[0].summary}.`,
      "An attack on these clauses need not be a run of the protocol. They assume:",
      ...assumptionsOf(protocol).map((line) => `  ${line}`),
      ...goals,
    ];
  },
};

function proversFor(protocol: Protocol, properties: readonly Property[], strategy: string, budget: Budget): Prover[] {
  const secrets = properties.filter(({ kind }) => kind === "secrecy");
  const agreements = properties.filter(({ kind }) => kind === "agreement" || kind === "uniqueness");
  const translations = translationsOf(protocol);
  const [first, ...others] = abstractionsFor(protocol).map((abstraction, i) => {
    const translate = (): Problem => translations.problem(abstraction);
    return new SecrecyProver(abstraction, secrets, translate, { strategy, singleThreaded: i > 0 }, budget);
  });
  const judged = strategy === "auto" ? [...agreements, ...secrets] : agreements;
  const [plain, ...finer] = eventAbstractionsFor(protocol).map(
    (abstraction) => new EventProver(abstraction, judged, translations, budget),
  );
  return [first, plain, ...others, ...finer];
}

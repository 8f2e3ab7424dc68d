import { variantTable } from "../../algebra/equations/table.js";
import { UsageError } from "../../base/diagnostic.js";
import { type Claims, claimsOf } from "../../check/certificate.js";
import type { QueryResult, Report } from "../../evidence/result.js";
import type { Problem } from "../../logic/problem.js";
import { type Story, storyOf } from "../../report/story.js";
import type { Subject } from "../../report/subject.js";
import { toTstp } from "../../report/tstp.js";
import { Budget } from "../../search/core/budget.js";
import { coverage } from "../../search/portfolio/coverage.js";
import { decide } from "../../search/portfolio/decide.js";
import { chooseStrategy } from "../../search/strategies/strategies.js";
import type { Analysis, AnalysisRequest, Reading } from "./language.js";

/** The phases that the languages of plain clauses share. There a derivation is an attack. */
export const clausal = {
  translate: ({ problem }: { readonly problem: Problem }): Problem => problem,

  async analyse({ problem }: Reading, request: AnalysisRequest, budget: Budget): Promise<Analysis> {
    if (chooseStrategy(request.strategy).name === "bounded")
      throw new UsageError("the strategy bounded is for protocols, not for clauses");
    const queries = await decide(problem, request, request.coverage ? budget.part(0.8) : budget);
    return { queries, coverage: request.coverage ? await coverage(problem, budget) : undefined };
  },

  claims: ({ problem }: Reading): Claims => claimsOf(problem, variantTable),

  storyOf({ problem }: Subject, query: number, { evidence }: QueryResult, verbose: boolean): Story | undefined {
    return evidence?.kind === "derivation" ? storyOf(problem, query, evidence, verbose) : undefined;
  },

  refutations: (input: Reading, report: Report): string => toTstp(input, report),
};

import { fail, UsageError } from "../base/diagnostic.js";
import { writeClauses } from "../lang/clauses/write.js";
import { writeHorn } from "../lang/horn/write.js";
import { writeTptp } from "../lang/tptp/write.js";
import { atomsOf, clausesAndQueries, type Problem, type Statement } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import type { Input } from "./parse.js";

export const TARGETS = ["clauses", "tptp", "horn"] as const;
export type Target = (typeof TARGETS)[number];

/** The input's clauses in another format; with `query`, counted from one, for that query alone. */
export function convert(input: Input, target: Target, { query }: { readonly query?: number } = {}): string {
  if (!TARGETS.includes(target)) throw new UsageError(`cannot convert to ${target}`);
  const { queries } = input.problem;
  if (query !== undefined && !queries[query - 1])
    throw new UsageError(`there is no query ${query}: the last is ${queries.length}`);
  const problem = query === undefined ? input.problem : { ...input.problem, queries: [queries[query - 1]] };
  const refuse = (what: string, statement: Statement | undefined): void => {
    if (statement) fail(statement.span, `the ${target} format cannot express ${what}`);
  };
  if (target !== "horn")
    refuse(
      "a disequality (<>)",
      statementWith(problem, ({ symbol }) => symbol === problem.signature.differs),
    );
  const { language, model } = input;
  const heading = (language.heading?.(model) ?? []).map((line) => comment(line, target)).join("");
  if (language.write && language.format === target) return heading + language.write(model, problem);
  if (target === "clauses") return heading + writeClauses(problem);
  if (target === "tptp") return heading + writeTptp(problem, false);
  refuse(
    "exclusive or",
    statementWith(problem, ({ hasSum }) => hasSum),
  );
  refuse(
    "a disjunction",
    problem.clauses.find(({ conclusions }) => conclusions.length > 1),
  );
  return heading + writeHorn(problem);
}

/** A star next to a bracket would end a comment of ProVerif's, or begin another. */
function comment(line: string, target: Target): string {
  return target === "horn" ? `(* ${line.replace(/\(\*|\*\)/g, " ")} *)\n` : `% ${line}\n`;
}

function statementWith(problem: Problem, test: (term: Term) => boolean): Statement | undefined {
  return (
    clausesAndQueries(problem).find((clause) => atomsOf(clause).some(test)) ??
    problem.equations.find(({ left, right }) => test(left) || test(right))
  );
}

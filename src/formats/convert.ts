import { atomsOf, clausesAndQueries, type Problem, type Statement } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { writeClauses } from "./clauses/write.js";
import { fail, UsageError } from "./diagnostic.js";
import { writeHorn } from "./horn/write.js";
import type { Input } from "./read.js";
import { writeTptp } from "./tptp/write.js";

export const TARGETS = ["clauses", "tptp", "horn"] as const;
export type Target = (typeof TARGETS)[number];

/** The input's clauses in another format; with `query`, counted from one, for that query alone. */
export function convert(input: Input, target: Target, { query }: { readonly query?: number } = {}): string {
  if (!TARGETS.includes(target)) throw new UsageError(`cannot convert to ${target}`);
  const { queries } = input.problem;
  if (query !== undefined && !queries[query - 1]) throw new UsageError(`there is no query ${query}: the last is ${queries.length}`);
  const problem = query === undefined ? input.problem : { ...input.problem, queries: [queries[query - 1]] };
  const refuse = (what: string, statement: Statement | undefined): void => {
    if (statement) fail(statement.span, `the ${target} format cannot express ${what}`);
  };
  if (target !== "horn") refuse("a disequality (<>)", statementWith(problem, ({ symbol }) => symbol === problem.signature.differs));
  if (target === "clauses") return writeClauses(problem);
  if (target === "tptp") return writeTptp(problem, input.format === "tptp", input.tptp?.xor);
  refuse("exclusive or", statementWith(problem, ({ hasSum }) => hasSum));
  refuse("a disjunction", problem.clauses.find(({ conclusions }) => conclusions.length > 1));
  return writeHorn(problem);
}

function statementWith(problem: Problem, test: (term: Term) => boolean): Statement | undefined {
  return (
    clausesAndQueries(problem).find((clause) => atomsOf(clause).some(test)) ??
    problem.equations.find(({ left, right }) => test(left) || test(right))
  );
}

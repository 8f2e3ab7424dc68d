import { atomsOf, clausesAndQueries, type Problem, type Statement } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { assumptionsOf } from "../protocol/assumptions.js";
import type { Protocol } from "../protocol/protocol.js";
import { COARSE } from "../protocol/translate.js";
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
  const heading = input.protocol ? headingOf(input.protocol, target) : "";
  if (target === "clauses") return heading + writeClauses(problem);
  if (target === "tptp") return heading + writeTptp(problem, input.format === "tptp", input.tptp?.xor);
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

/** Comments that say what a translation stands for, and which goals it leaves out. */
function headingOf(protocol: Protocol, target: Target): string {
  const goals = protocol.goals.map(({ text, secrecy, unchecked }, i) => {
    const gap = secrecy
      ? unchecked && ` (secrecy only; ${unchecked} is unchecked)`
      : " (unchecked, so it has no query)";
    return `goal${i + 1}: ${text.replace(/\s+/g, " ")}${gap ?? ""}`;
  });
  const lines = [
    `${protocol.name} for any number of sessions: ${COARSE.summary}.`,
    "An attack on these clauses need not be a run of the protocol. They assume:",
    ...assumptionsOf(protocol).map((line) => `  ${line}`),
    ...goals,
  ];
  // A star next to a bracket would end a comment of ProVerif's, or begin another.
  return lines
    .map((line) => (target === "horn" ? `(* ${line.replace(/\(\*|\*\)/g, " ")} *)\n` : `% ${line}\n`))
    .join("");
}

function statementWith(problem: Problem, test: (term: Term) => boolean): Statement | undefined {
  return (
    clausesAndQueries(problem).find((clause) => atomsOf(clause).some(test)) ??
    problem.equations.find(({ left, right }) => test(left) || test(right))
  );
}

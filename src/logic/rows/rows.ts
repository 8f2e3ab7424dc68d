/*
 * A large file repeats a few statements with other constants. A reader may give the first of each, the form, in full,
 * and its copies as their constants alone. The result is an ordinary Problem: reading its `clauses` makes an object for
 * each copy. The functions here answer questions about any Problem without doing so, and nothing else in this folder
 * may be imported from outside it.
 */
import type { InputClause, Problem } from "../problem.js";
import { Signature } from "../term.js";
import { ClauseTable, hasCopies, type Row, tableOf } from "./clause-table.js";

export { constantClasses, withoutAlikeCopies, unmentioned } from "./constants.js";
export type { Row };
export { subtermClosure } from "./subterm-closure.js";

/** Gathers a problem's clauses. */
export type ClauseList = Pick<
  ClauseTable,
  "signature" | "length" | "forms" | "add" | "addTemplate" | "addLoopCopy" | "addWrittenCopy" | "problem"
>;

/** For the checker, which calls no code of this folder's: a problem may offer its clauses one at a time. */
export interface ProblemWithRows extends Problem {
  rowAt?(position: number): Row | undefined;
}

export function clauseAt(problem: Problem, position: number): InputClause {
  return hasCopies(problem) ? tableOf(problem).at(position) : problem.clauses[position];
}

export function clauseList(signature: Signature): ClauseList {
  return new ClauseTable(signature);
}

/** How many clauses pass a test that does not look at constants. */
export function countClauses(problem: Problem, test?: (form: InputClause) => boolean): number {
  return test ? tableOf(problem).count(test) : tableOf(problem).length;
}

/** The problem without the copies that do not matter, for a question whose answer their constants cannot change. */
export function outlineOf(problem: Problem, copiesMatter: (form: InputClause) => boolean = () => false): Problem {
  const { signature, equations, queries } = problem;
  return hasCopies(problem)
    ? { signature, clauses: tableOf(problem).select(copiesMatter), equations, queries }
    : problem;
}

import { fieldsOf } from "../../logic/print.js";
import { atomsOf, clausesAndQueries, type Problem } from "../../logic/problem.js";
import { subterms } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";

/**
 * The text of the clauses that cut a ciphertext after its second and later fields, up to the problem's longest tuple.
 */
export function laterCuts(problem: Problem, asked: readonly Term[] = []): string {
  const sides = problem.equations.flatMap(({ left, right }) => [left, right]);
  let longest = 0;
  for (const term of subterms(clausesAndQueries(problem).flatMap(atomsOf).concat(sides, asked))) {
    longest = Math.max(longest, fieldsOf(term).length);
  }
  let text = "";
  for (let kept = "X1, X2", count = 2; count < longest; kept += `, X${++count}`) {
    text += `prefix: I({${kept}, Rest}K) -> I({${kept}}K).\n`;
  }
  return text;
}

import type { Classification } from "../evidence/classification.js";
import { classify as classifyProblem } from "../search/classes/classify.js";
import type { Input } from "./parse.js";

/** Says, without searching, whether the search on the input's clauses is sure to end. */
export function classify(input: Input): Classification {
  return classifyProblem(input.problem);
}

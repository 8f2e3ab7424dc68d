import type { Input } from "../formats/read.js";
import type { QueryResult } from "../search/result.js";
import { storyLines, storyOf } from "./story.js";

/** The attack behind a result as lines of text; none if it has no attack. */
export function attackLines(
  input: Input,
  position: number,
  { evidence }: QueryResult,
  verbose: boolean,
  emphasise?: (text: string) => string,
): string[] {
  if (evidence?.kind !== "derivation") return [];
  return storyLines(storyOf(input.problem, position, evidence, verbose), emphasise);
}

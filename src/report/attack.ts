import type { Input } from "../formats/read.js";
import type { QueryResult } from "../search/result.js";
import { runLines, runStory } from "./run.js";
import { storyLines, storyOf } from "./story.js";

/** The attack behind a result as lines of text; none if it has no attack. */
export function attackLines(
  input: Input,
  position: number,
  { evidence, candidate }: QueryResult,
  verbose: boolean,
  emphasise?: (text: string) => string,
): string[] {
  if (evidence?.kind === "run") return runLines(runStory(input.protocol!, position, evidence, verbose), emphasise);
  if (candidate) return storyLines(storyOf(candidate.problem, candidate.query, candidate.derivation, verbose), emphasise);
  if (evidence?.kind !== "derivation") return [];
  return storyLines(storyOf(input.problem, position, evidence, verbose), emphasise);
}

import type { Input } from "../formats/read.js";
import type { QueryResult } from "../search/result.js";
import { sequenceChart } from "./chart.js";
import type { Markup } from "./markup.js";
import { derivationPicture } from "./picture.js";
import { runLines, type RunStory, runStory } from "./run.js";
import { type Story, storyLines, storyOf } from "./story.js";

function tell(
  input: Input,
  position: number,
  { evidence, candidate }: QueryResult,
  verbose: boolean,
): RunStory | Story | undefined {
  if (evidence?.kind === "run") return runStory(input.protocol!, position, evidence, verbose);
  if (candidate) return storyOf(candidate.problem, candidate.query, candidate.derivation, verbose);
  return evidence?.kind === "derivation" ? storyOf(input.problem, position, evidence, verbose) : undefined;
}

/** The attack behind a result as lines of text; none if it has no attack. */
export function attackLines(
  input: Input,
  position: number,
  result: QueryResult,
  verbose: boolean,
  emphasise?: (text: string) => string,
): string[] {
  const story = tell(input, position, result, verbose);
  if (!story) return [];
  return "sessions" in story ? runLines(story, emphasise) : storyLines(story, emphasise);
}

/** The attack as SVG: a chart for a run, a picture for a derivation. */
export function attackDrawing(
  input: Input,
  position: number,
  result: QueryResult,
  verbose: boolean,
): Markup | undefined {
  const story = tell(input, position, result, verbose);
  return story && ("sessions" in story ? sequenceChart(story) : derivationPicture(story));
}

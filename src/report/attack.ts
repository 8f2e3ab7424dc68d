import type { QueryResult } from "../evidence/result.js";
import { sequenceChart } from "./chart.js";
import type { Markup } from "./markup.js";
import { derivationPicture } from "./picture.js";
import { runLines } from "./run.js";
import { storyLines } from "./story.js";
import type { Subject } from "./subject.js";

/** The attack behind a result as lines of text; none if it has no attack. */
export function attackLines(
  input: Subject,
  position: number,
  result: QueryResult,
  verbose: boolean,
  emphasise?: (text: string) => string,
): string[] {
  const story = input.language.storyOf(input, position, result, verbose);
  if (!story) return [];
  return "sessions" in story ? runLines(story, emphasise) : storyLines(story, emphasise);
}

/** The attack as SVG: a chart for a run, a picture for a derivation. */
export function attackDrawing(
  input: Subject,
  position: number,
  result: QueryResult,
  verbose: boolean,
): Markup | undefined {
  const story = input.language.storyOf(input, position, result, verbose);
  return story && ("sessions" in story ? sequenceChart(story) : derivationPicture(story));
}

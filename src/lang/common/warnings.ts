/* Mistakes that read as valid clauses and would fake a proof, or an attack. */
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { spanOfName } from "../../base/source.js";
import type { Problem } from "../../logic/problem.js";
import { idleIntruder, unopenedMessages } from "./slips/intruder.js";
import { nothingAsked, strangersInQueries, twoArities, unconcludedHypotheses } from "./slips/symbols.js";
import { accidentalConstants, accidentalVariables } from "./slips/variables.js";
import { MAX_WARNINGS, type Warn } from "./slips/warn.js";

type Checks = Readonly<Record<string, (problem: Problem, warn: Warn) => void>>;

/** By the code of their warnings. */
const ABOUT_QUERIES: Checks = { "unknown-symbol": strangersInQueries, "never-concluded": unconcludedHypotheses };
const ALL: Checks = {
  ...ABOUT_QUERIES,
  "two-arities": twoArities,
  "accidental-variable": accidentalVariables,
  "accidental-constant": accidentalConstants,
  "nothing-asked": nothingAsked,
  "idle-intruder": idleIntruder,
  "never-opened": unopenedMessages,
};

export function warningsFor(problem: Problem): Diagnostic[] {
  return collect(problem, ALL);
}

/** For formats with declarations, which rule out the other mistakes. */
export function warningsAboutQueries(problem: Problem): Diagnostic[] {
  return collect(problem, ABOUT_QUERIES);
}

function collect(problem: Problem, checks: Checks): Diagnostic[] {
  const warnings = new Map<string, Diagnostic>();
  for (const [code, check] of Object.entries(checks)) {
    check(problem, (span, name, message) => {
      const key = `${span.source.name}:${span.start}:${name}`;
      if (warnings.has(key) || warnings.size >= MAX_WARNINGS) return;
      warnings.set(key, diagnostic("warning", spanOfName(span, name.replace("[]", "")), message, code));
    });
  }
  return [...warnings.values()].sort((left, right) => left.line - right.line || left.column - right.column);
}

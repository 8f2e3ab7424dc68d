import { showTerm } from "../../logic/print.js";
import type { Equation, Problem } from "../../logic/problem.js";

const MAX_SHOWN = 6;

export function showEquation({ left, right, variables }: Equation): string {
  return `${showTerm(left, variables)} = ${showTerm(right, variables)}`;
}

/** A proof of secrecy holds for the stated equations, and says nothing of any others. */
export function algebraNotes({ equations }: Problem): string[] {
  if (equations.length === 0) return [];
  const more = equations.length > MAX_SHOWN ? [`and ${equations.length - MAX_SHOWN} more`] : [];
  return [`assumes no algebra but ${[...equations.slice(0, MAX_SHOWN).map(showEquation), ...more].join("; ")}`];
}

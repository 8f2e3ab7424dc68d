import { showTerm } from "../../logic/print.js";
import type { Equation, Problem } from "../../logic/problem.js";
import { recogniseGroups } from "../theories/recognition.js";

const MAX_SHOWN = 6;

export function showEquation({ left, right, variables }: Equation): string {
  return `${showTerm(left, variables)} = ${showTerm(right, variables)}`;
}

/** A proof of secrecy holds for the stated equations, and says nothing of any others. */
export function algebraNotes(problem: Pick<Problem, "signature" | "equations">): string[] {
  if (problem.equations.length === 0) return [];
  const { algebra, others: equations = problem.equations } = recogniseGroups(problem) ?? {};
  const theories =
    algebra?.theories.filter(({ laws }) => laws.length > 0).map(({ assumption }) => `that ${assumption}`) ?? [];
  const more = equations.length > MAX_SHOWN ? [`and ${equations.length - MAX_SHOWN} more`] : [];
  return [
    `assumes no algebra but ${[...theories.reverse(), ...equations.slice(0, MAX_SHOWN).map(showEquation), ...more].join("; ")}`,
  ];
}

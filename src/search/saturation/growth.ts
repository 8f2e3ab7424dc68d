import { listed } from "../../base/wording.js";
import { showClause } from "../../logic/print.js";
import { atomsOf, nameOfStatement } from "../../logic/problem.js";
import type { Derived } from "./derived.js";

const RECENT = 300;
const EXAMPLES = 3;
const MAX_SYMBOLS = 70;

/** Describes the line of descent of the largest recent clause, which is where a search that does not end is going. */
export function describeGrowth(active: readonly Derived[]): string[] {
  if (active.length === 0) return [];
  const line = [
    active.slice(-RECENT).reduce((largest, clause) => (sizeOf(clause) > sizeOf(largest) ? clause : largest)),
  ];
  const uses = new Map<string, number>();
  for (let parents = parentsOf(line[0]); parents.length > 0 && line.length < 1000; parents = parentsOf(line.at(-1)!)) {
    const heir = parents.reduce((youngest, parent) => (ageOf(parent) > ageOf(youngest) ? parent : youngest));
    for (const name of parents.flatMap((parent) => (parent === heir ? [] : inputsOf(parent, 4))))
      uses.set(name, (uses.get(name) ?? 0) + 1);
    line.push(heir);
  }
  const growing: Derived[] = [];
  for (const clause of line.reverse()) {
    const isLarger = growing.length === 0 || sizeOf(clause) > sizeOf(growing.at(-1)!);
    if (clause.age > 0 && isLarger && sizeOf(clause) <= MAX_SYMBOLS) growing.push(clause);
  }
  if (growing.length < EXAMPLES || uses.size === 0) return [];
  const feeders = [...uses]
    .sort((left, right) => right[1] - left[1])
    .slice(0, 3)
    .map(([name]) => name);
  const first = Math.min(1, growing.length - EXAMPLES);
  const examples = growing.slice(first, first + EXAMPLES).map((clause) => `\n  ${showClause(clause)}`);
  return [`this family of clauses kept growing, fed by ${listed(feeders)}:${examples.join("")}\n  ...`];
}

function parentsOf({ origin }: Derived): Derived[] {
  if (origin.kind === "inference") return origin.premises.map(({ clause }) => clause);
  return origin.kind === "component" && origin.component.source ? [origin.component.source] : [];
}

/** Clauses that were split or simplified away never got an age; they are as young as can be. */
function ageOf(clause: Derived): number {
  return clause.origin.kind === "input" ? -1 : clause.age || Infinity;
}

function inputsOf(clause: Derived, depth: number): string[] {
  if (clause.origin.kind === "input") return [nameOfStatement(clause.origin.clause)];
  return depth === 0 ? [] : [...new Set(parentsOf(clause).flatMap((parent) => inputsOf(parent, depth - 1)))];
}

function sizeOf(clause: Derived): number {
  return atomsOf(clause).reduce((total, atom) => total + atom.size, 0);
}

import { listed } from "../../base/wording.js";
import { showClause } from "../../logic/print.js";
import { atomsOf, nameOfStatement, type Statement } from "../../logic/problem.js";
import type { Derived } from "./derived.js";

const RECENT = 300;
const EXAMPLES = 3;
const MAX_SYMBOLS = 70;

/** What a search knows of where its clauses came from. */
export interface Lineage<Clause> {
  parentsOf(clause: Clause): Clause[];
  /** What the user wrote, if the clause is that. */
  inputOf(clause: Clause): Statement | undefined;
  /** Zero for a clause that was never queued. */
  ageOf(clause: Clause): number;
  sizeOf(clause: Clause): number;
  show(clause: Clause): string;
}

export const DERIVED: Lineage<Derived> = {
  parentsOf({ origin }) {
    if (origin.kind === "inference") return origin.premises.map(({ clause }) => clause);
    return origin.kind === "component" && origin.component.source ? [origin.component.source] : [];
  },
  inputOf: ({ origin }) => (origin.kind === "input" ? origin.clause : undefined),
  ageOf: ({ age }) => age,
  sizeOf: (clause) => atomsOf(clause).reduce((total, atom) => total + atom.size, 0),
  show: showClause,
};

/** Describes the line of descent of the largest recent clause, which is where a search that does not end is going. */
export function describeGrowth<Clause>(active: readonly Clause[], lineage: Lineage<Clause>): string[] {
  if (active.length === 0) return [];
  const { parentsOf, inputOf, sizeOf } = lineage;
  // Clauses that were split or simplified away never got an age; they are as young as can be.
  const ageOf = (clause: Clause): number => (inputOf(clause) ? -1 : lineage.ageOf(clause) || Infinity);
  const inputsOf = (clause: Clause, depth: number): string[] => {
    const input = inputOf(clause);
    if (input) return [nameOfStatement(input)];
    return depth === 0 ? [] : [...new Set(parentsOf(clause).flatMap((parent) => inputsOf(parent, depth - 1)))];
  };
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
  const growing: Clause[] = [];
  for (const clause of line.reverse()) {
    const isLarger = growing.length === 0 || sizeOf(clause) > sizeOf(growing.at(-1)!);
    if (lineage.ageOf(clause) > 0 && isLarger) growing.push(clause);
  }
  if (growing.length < EXAMPLES || uses.size === 0) return [];
  const feeders = listed(
    [...uses]
      .sort((left, right) => right[1] - left[1])
      .slice(0, 3)
      .map(([name]) => name),
  );
  const small = growing.filter((clause) => sizeOf(clause) <= MAX_SYMBOLS);
  if (small.length < EXAMPLES) return [`the clauses kept growing, fed by ${feeders}`];
  const first = Math.min(1, small.length - EXAMPLES);
  const examples = small.slice(first, first + EXAMPLES).map((clause) => `\n  ${lineage.show(clause)}`);
  return [`this family of clauses kept growing, fed by ${feeders}:${examples.join("")}\n  ...`];
}

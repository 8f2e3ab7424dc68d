import type { Derivation, Firing } from "../evidence/derivation.js";
import { termReader } from "../evidence/term-table.js";
import type { Problem } from "../logic/problem.js";
import { Term } from "../logic/term.js";
import type { ProofStep } from "./outline.js";
import { firingOf, normaliserOf } from "./replay.js";

/** The first and last `count` steps of a long derivation without case splits or rewriting. */
export function endsOf(problem: Problem, query: number, derivation: Derivation, count: number): ProofStep[] {
  const steps = derivation.cases[0].steps as readonly Firing[];
  const terms = termReader(derivation.terms, problem.signature);
  const normal = normaliserOf(problem, derivation);
  const firings = new Map<number, NonNullable<ProofStep["firing"]>>();
  const firingAt = (step: number): NonNullable<ProofStep["firing"]> => {
    if (!firings.has(step)) firings.set(step, firingOf(problem, query, steps[step], terms, normal));
    return firings.get(step)!;
  };
  // Most facts are concluded shortly before they are used.
  const sourceOf = (atom: Term, user: number): number => {
    let step = user - 1;
    while (step >= 0 && !firingAt(step).conclusions.includes(atom)) step--;
    return step + 1;
  };
  return Array.from({ length: 2 * count }, (_, i): ProofStep => {
    const step = i < count ? i : steps.length - 2 * count + i;
    const firing = firingAt(step);
    const sources = new Set(firing.hypotheses.map((atom) => sourceOf(atom, step)));
    const uses = [...sources].filter((number) => number > 0).sort((left, right) => left - right);
    return { number: step + 1, depth: 0, kind: "firing", firing, uses, gives: firing.conclusions };
  });
}

/*
 * A first attempt that forgets the values of the premises' variables that the conclusion does not mention. Each case
 * then stands for more runs, so a proof still holds. Where a role can be fed its own answers, infinitely many solutions
 * differ only in such values, and without them the first subsumes the rest.
 */
import { type Term, variable } from "../../logic/term.js";
import type { HornGoal, Solutions } from "../horn/solution.js";
import type { CaseProof } from "./proof.js";
import { CaseSearch, type Tools } from "./search.js";
import type { Statement } from "./statement.js";
import { variablesIn } from "./unifier.js";

const MAX_STEPS = 3000;

/** It gives up at the first case that fails, which the full search may still close. */
export function* proveByProjection(statement: Statement, tools: Tools): Generator<undefined, CaseProof | undefined> {
  const { premises, disjuncts } = statement;
  const parts = [premises, ...disjuncts];
  const countsExecutions = parts.some(
    ({ atoms, orders }) => orders.length > 0 || atoms.some(({ injection }) => injection !== undefined),
  );
  const kept = new Set(
    variablesIn(disjuncts.flatMap(({ atoms, constraints }) => [...atoms.map(({ atom }) => atom), ...constraints])),
  );
  // An event's second argument is its occurrence, which no conclusion mentions.
  const mayForget = variablesIn(premises.atoms.map(({ atom }) => atom.args[0] ?? atom)).some(
    (index) => !kept.has(index),
  );
  if (countsExecutions || disjuncts.length === 0 || !mayForget || tools.setting.induction) return undefined;

  let isFirst = true;
  const solve = (goal: HornGoal): Solutions => {
    const solutions = isFirst ? forgetting(goal, kept, tools) : tools.solve(goal);
    isFirst = false;
    return solutions;
  };
  const cases = new CaseSearch(statement, { ...tools, solve }).run();
  try {
    for (let step = 0; step < MAX_STEPS; step++) {
      const next = cases.next();
      if (next.done) return next.value;
      if (next.value) break;
      yield;
    }
    return undefined;
  } finally {
    cases.return(undefined);
  }
}

/** The goal's solutions, with a new variable in the answer for each that is not kept. */
function* forgetting({ atoms, answer }: HornGoal, kept: ReadonlySet<number>, tools: Tools): Solutions {
  const asked = answer.filter((term) => kept.has(term.variable));
  const solutions = tools.solve({ atoms, answer: asked });
  try {
    for (;;) {
      const next = solutions.next();
      if (next.done) return next.value;
      const solution = next.value;
      const valueOf = (term: Term, i: number): Term =>
        solution!.answer[asked.indexOf(term)] ?? variable(solution!.variableCount + i);
      yield (
        solution && { ...solution, answer: answer.map(valueOf), variableCount: solution.variableCount + answer.length }
      );
    }
  } finally {
    solutions.return(false);
  }
}

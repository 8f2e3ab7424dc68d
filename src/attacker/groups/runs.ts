/*
 * The search for a run modulo groups. A product may draw on any number of messages, so the search cannot work backwards
 * from one source at a time. It takes each set of sending steps, the smallest first, and each order of their inputs, and
 * hands the constraints to the solver for groups.
 */
import { variablesOf } from "../../logic/subterms.js";
import { type Term, variable } from "../../logic/term.js";
import { Attacker } from "../solver/attacker.js";
import { solveNumbers } from "../solver/numbers.js";
import { both, type Effect, MAX_FRESH, type Program, type Step } from "../solver/program.js";
import { type Accept, MAX_UNBOUNDED_RULES, type Searched } from "../solver/search.js";
import { solutionOf } from "../solver/solution.js";
import { System } from "../solver/system.js";
import type { AttackerTheory } from "../solver/theory.js";
import { Bindings } from "../symbolic/bindings.js";
import { type Interleaving, Interleavings, withUnits } from "./interleavings.js";
import type { Intruder } from "./intruder.js";
import { ConstraintSolver } from "./solver.js";

/** A product may turn out to be a number, and the times of steps may call for another order than the one chosen. */
const NUMBERS = "beside groups, comparisons of numbers and times are not followed in full";

interface Case {
  readonly system: System;
  /** The steps with a condition on hearing them that has been imposed. */
  readonly heard: readonly Step[];
  /** Only steps from this position on may still be added, so that each set comes up once. */
  readonly next: number;
}

export class RunSearch<Result extends object> {
  private readonly solver: ConstraintSolver;
  private readonly rivals = new Map<number, number>();
  private gap: string | undefined;

  constructor(
    private readonly program: Program,
    private readonly theory: AttackerTheory,
    private readonly intruder: Intruder,
    private readonly accept: Accept<Result>,
  ) {
    this.solver = new ConstraintSolver(intruder);
    for (const { effect } of program.steps)
      for (const [choice] of effect.decide ?? []) this.rivals.set(choice, (this.rivals.get(choice) ?? 0) + 1);
  }

  *run(goal: readonly Effect[]): Generator<undefined, Searched<Result>> {
    const empty = new System(new Attacker(this.theory), new Bindings(this.program.variableLimit), 0);
    const effects = [...goal, ...this.program.steps.map(({ effect }) => effect)];
    if (effects.some(({ inequalities }) => inequalities?.length) || this.program.steps.some(({ time }) => time))
      this.gap = NUMBERS;
    const isMonotone =
      effects.every(({ watchers, withheld }) => !watchers?.length && !withheld?.length) &&
      goal.every(({ tasks }) => !tasks?.length);
    let level = goal
      .flatMap((effect) => empty.apply({ effect }))
      .map((system): Case => ({ system, heard: [], next: 0 }));
    while (level.length > 0) {
      const larger: Case[] = [];
      for (const start of level) {
        for (const system of this.withTasksDone(start.system)) {
          const { cases, isSuperseded } = this.enlarged({ ...start, system }, isMonotone);
          for (const next of cases) larger.push(next);
          const found = isSuperseded ? yield : yield* this.solve(system, start.heard);
          if (found) return { found };
        }
      }
      level = larger;
    }
    return { gap: this.gap ?? this.solver.incompleteness };
  }

  /** With one more sending step. If one costs nothing, and more steps cannot spoil the goal, no set need lack it. */
  private enlarged({ system, heard, next }: Case, isMonotone: boolean): { cases: Case[]; isSuperseded: boolean } {
    const cases: Case[] = [];
    for (const step of this.program.steps.slice(next)) {
      if (!step.sends || (!step.whenHeard && system.nodeOf(step) !== undefined)) continue;
      const effect = both({ take: [step] }, { ...step.whenHeard, before: step });
      const added = system.newSteps(effect);
      if (!added || added.some((other) => other !== step && other.sends && !other.whenHeard)) continue;
      for (const larger of system.apply({ effect }))
        cases.push({ system: larger, heard: [...heard, step], next: step.id + 1 });
      if (isMonotone && !step.whenHeard && added.every((other) => this.isFree(other)))
        return { cases, isSuperseded: true };
    }
    return { cases, isSuperseded: false };
  }

  private isFree({ effect }: Step): boolean {
    const { decide = [], ...conditions } = { ...effect, order: [] };
    const isEmpty = (value: unknown): boolean => !value || (Array.isArray(value) && value.length === 0);
    return Object.values(conditions).every(isEmpty) && decide.every(([choice]) => this.rivals.get(choice) === 1);
  }

  /** The cases of the tasks that wait for no variable. */
  private *withTasksDone(system: System): Generator<System> {
    if (system.unboundedRules > MAX_UNBOUNDED_RULES) {
      this.gap ??= "a predicate's clauses could be applied without end";
      return;
    }
    for (const task of system.tasks) {
      const cases = task(system);
      if (!cases) continue;
      if (cases.some(({ inequalities }) => inequalities?.length)) this.gap ??= NUMBERS;
      for (const effect of cases) for (const next of system.apply({ task, effect })) yield* this.withTasksDone(next);
      return;
    }
    yield system;
  }

  private *solve(system: System, heard: readonly Step[]): Generator<undefined, Result | undefined> {
    const interleavings = new Interleavings(system, heard, this.intruder, this.solver);
    for (const interleaving of interleavings.solved()) {
      yield;
      if (!interleaving) continue;
      for (const solved of this.applied(system, interleaving)) {
        const found = solved.tasks.length === 0 ? this.conclude(solved, interleaving.steps) : undefined;
        if (found) {
          const plainer = this.applied(system, withUnits(this.intruder, interleaving));
          return (plainer.length === 1 && this.conclude(plainer[0], interleaving.steps)) || found;
        }
        // A task that still waits is redundant. One that can go on may ask for more, which is solved anew.
        for (const next of this.withTasksDone(solved)) {
          const found = next === solved ? undefined : yield* this.solve(next, heard);
          if (found) return found;
        }
      }
    }
    return undefined;
  }

  private applied(system: System, { unknowns, values }: Interleaving): System[] {
    const { algebra } = this.intruder;
    const renaming = [...unknowns];
    const fresh = variablesOf(values).filter((index) => index >= unknowns.length);
    fresh.forEach((index, i) => (renaming[index] = variable(i)));
    if (fresh.length > MAX_FRESH) {
      this.gap ??= `a solution has more than ${MAX_FRESH} new variables`;
      return [];
    }
    const plain = (value: Term): Term => algebra.withoutPowers(algebra.instance(value, renaming));
    return system.apply({
      effect: { fresh: fresh.length, equal: unknowns.map((unknown, i) => [unknown, plain(values[i])]) },
    });
  }

  private conclude(solved: System, steps: readonly Step[]): Result | undefined {
    const order = steps.slice(1).map((step, i) => [steps[i], step] as const);
    for (const system of solved.apply({ effect: { order } })) {
      const numbers = solveNumbers(system);
      if (!numbers) continue;
      let { bindings } = system;
      for (const [unknown, value] of numbers)
        bindings = bindings.with(unknown.variable, this.theory.numbers!.termOf(value));
      const result = this.accept(solutionOf(system, bindings, numbers));
      if (typeof result !== "string") return result;
      this.gap ??= result;
    }
    return undefined;
  }
}

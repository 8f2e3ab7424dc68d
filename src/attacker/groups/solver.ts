/*
 * Deducibility constraints modulo groups, after Millen and Shmatikov. The earliest open goal is dropped if it can be
 * derived as it stands. If it can be turned round to give a variable that is not known yet, it becomes a variable itself.
 * Otherwise its last step is tried in every way: to compose it, to find it among the sources, to multiply, or to raise a
 * power. Each solved system that comes out has solutions, and `incompleteness` says if they may not be all,
 * as it does whenever a last step is chosen outside the fragment of fragment.ts.
 */
import { binding } from "../../algebra/theories/theory.js";
import { isolated, Unification } from "../../algebra/theories/unifier.js";
import type { TermPair } from "../../algebra/xor-unification.js";
import { variablesOf } from "../../logic/subterms.js";
import { type Term, variable } from "../../logic/term.js";
import type { Choice } from "./choice.js";
import type { Intruder } from "./intruder.js";
import { Knowledge } from "./knowledge.js";
import { needsLaterName } from "./later-names.js";
import { choicesFor } from "./rules.js";
import { Sources } from "./sources.js";
import { type DeductionGoal, instantiated, type Schema, type System, widened } from "./system.js";

const MAX_DEPTH = 60;
const MAX_REMEMBERED = 2000;

export class ConstraintSolver {
  /** Set once a step may have lost solutions. */
  incompleteness: string | undefined;
  /** Set once a branch has been given up for using more than `maxUses` schemas. */
  wasCut = false;
  maxUses = 0;
  schemas: readonly Schema[] = [];
  private readonly sources: Sources;
  private readonly knowledge = new Map<string, Knowledge>();

  constructor(private readonly intruder: Intruder) {
    this.sources = new Sources(intruder);
    this.incompleteness = intruder.obscurity;
  }

  /** The solved systems, with a pause after each step. */
  *solve(start: System): Generator<System | undefined> {
    const seen = new Set<string>();
    const stack: Iterator<System>[] = [[start].values()];
    while (stack.length > 0) {
      const { done, value: system } = stack.at(-1)!.next();
      if (done) {
        stack.pop();
        continue;
      }
      const open = system.goals.filter(({ term }) => term.variable < 0);
      if (open.length > 0) {
        stack.push(
          this.step(
            system,
            open.reduce((first, goal) => (goal.stage < first.stage ? goal : first)),
          ),
        );
        yield;
        continue;
      }
      const key = [
        ...system.values.map(({ id }) => id),
        ...system.goals.map(({ term, stage }) => `${term.id}@${stage}`),
      ].join();
      // It stands for all with its key, so it must not keep what only its own derivation rules out.
      if (seen.size < seen.add(key).size)
        yield { ...system, goals: system.goals.map(({ term, stage }) => ({ term, stage })) };
    }
  }

  *unify(system: System, equations: readonly TermPair[]): Generator<System> {
    const { algebra } = this.intruder;
    if (equations.length === 0) return yield system;
    const current = equations.map(([left, right]): TermPair => [
      algebra.instance(left, system.values),
      algebra.instance(right, system.values),
    ]);
    const unification = new Unification(algebra, current, system.values.length);
    for (const solution of unification.solutions()) yield instantiated(algebra, system, solution);
    if (!unification.isComplete) this.incompleteness ??= "an equation between messages could not be solved in full";
  }

  knowledgeOf(terms: readonly Term[]): Knowledge {
    const key = terms.map(({ id }) => id).join();
    if (!this.knowledge.has(key)) {
      if (this.knowledge.size === MAX_REMEMBERED) this.knowledge.clear();
      const knowledge = new Knowledge(this.intruder);
      for (const term of terms) knowledge.add(term);
      this.knowledge.set(key, knowledge);
    }
    return this.knowledge.get(key)!;
  }

  private *step(system: System, goal: DeductionGoal): Generator<System> {
    const { intruder } = this;
    const position = system.goals.indexOf(goal);
    const frame = system.frame.slice(0, goal.stage);
    const solved = [
      ...new Set(system.goals.flatMap(({ term, stage }) => (term.variable >= 0 && stage <= goal.stage ? term : []))),
    ];
    const knowledge = this.knowledgeOf([...frame, ...solved, ...(goal.product?.factors ?? [])]);
    if (knowledge.derive(goal.term)) return yield { ...system, goals: system.goals.toSpliced(position, 1) };
    const miss = (reason: string): void => void (this.incompleteness ??= reason);
    if (!knowledge.isExact) miss("a destructor's pattern has a product that leaves its variables open");
    if (this.schemas.length === 0 && goal.term.ground && frame.every(({ ground }) => ground)) return;

    const unused = system.values.length;
    const fresh = variable(unused);
    const change = isolated(intruder.algebra, goal.term, fresh, (unknown) => !solved.includes(unknown));
    if (change) return yield instantiated(intruder.algebra, system, { values: binding(...change), unused: unused + 1 });
    if (!goal.product && goal.ancestors?.includes(goal.term)) return;
    if (needsLaterName(intruder, system, goal, (stage) => this.knowledgeOf(system.frame.slice(0, stage)))) return;
    if (goal.ancestors?.length === MAX_DEPTH) return miss(`a derivation was more than ${MAX_DEPTH} steps deep`);

    const parts = frame.map((message) => this.sources.ofMessage(message, unused));
    // The sources leave out variables, so the intruder must have had each before the message that holds it.
    const isHad = (index: number, before: number): boolean =>
      system.goals.some(({ term, stage }) => term.variable === index && stage <= before);
    if (frame.some((message, i) => !parts[i].isComplete || !variablesOf([message]).every((index) => isHad(index, i))))
      miss("a message that is sent has a part that could not be analysed");
    const sources = [...parts, ...this.schemas.map((schema) => this.sources.ofSchema(schema, unused))].flatMap(
      (each) => each.sources,
    );
    for (const choice of choicesFor({ intruder, goal, knowledge, sources, solved, unused, miss }))
      yield* this.follow(system, position, choice);
  }

  private *follow(
    system: System,
    position: number,
    { goals, equations = [], source, unused = 0 }: Choice,
  ): Generator<System> {
    const { stage, term, ancestors = [] } = system.goals[position];
    if (source?.use && system.uses.length >= this.maxUses) {
      this.wasCut = true;
      return;
    }
    const added = [...(source?.goals ?? []), ...goals].map((goal): DeductionGoal => ({
      ancestors: [...ancestors, term],
      ...goal,
      stage,
    }));
    const next = {
      ...widened(system, Math.max(unused, source?.unused ?? 0)),
      goals: system.goals.toSpliced(position, 1, ...added),
      uses: source?.use ? [...system.uses, source.use] : system.uses,
    };
    for (const solved of this.unify(next, [...(source?.equations ?? []), ...equations])) {
      // What the choice itself rules out stays ruled out, although its equations have changed the terms.
      const kept = solved.goals.map((goal, i) => ({ ...goal, not: added[i - position]?.not ?? goal.not }));
      yield { ...solved, goals: kept };
    }
  }
}

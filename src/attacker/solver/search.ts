/*
 * The search for a run that meets a goal. It works backwards from the goal: a step is taken only when a constraint
 * calls for it, and ordered only as far as the constraints say. Each rule splits a system into cases that together keep
 * all its solutions. Wherever that is not certain, the search notes a gap. docs/bounded.md has the argument.
 */
import { isTooLarge, TermTooLarge } from "../../base/limits.js";
import { occursIn, subterms } from "../../logic/subterms.js";
import { Signature, type Term } from "../../logic/term.js";
import { Bindings } from "../symbolic/bindings.js";
import { Attacker } from "./attacker.js";
import { Deducibility } from "./deducibility.js";
import { attribute, mostGeneralLayers, peel, unfold } from "./nesting.js";
import { keepApart, solveNumbers } from "./numbers.js";
import { type Disequation, type Effect, FIRST_VARIABLE, type Program, type Step } from "./program.js";
import { isViolated } from "./simplify.js";
import { type Solution, solutionOf } from "./solution.js";
import { type Move, type DeducibilityConstraint, System } from "./system.js";
import { type AttackerTheory, mayUnify } from "./theory.js";

export const MAX_UNBOUNDED_RULES = 12;
/** Cases with more sessions wait until those with fewer are done, unless this many are waiting. */
const MAX_POSTPONED = 20_000;

/** A search's result: the first solution that was accepted, or else why some run may have been missed. */
export interface Searched<Result> {
  readonly found?: Result;
  readonly gap?: string;
}

/** Makes a solution into a result, or says why it is none. A refused solution leaves a gap. */
export type Accept<Result> = (solution: Solution) => Result | string;

/** Looks for a run in which one of the goal's cases holds. It yields after each rule. */
export function search<Result extends object>(
  program: Program,
  theory: AttackerTheory,
  goal: readonly Effect[],
  accept: Accept<Result>,
): Generator<undefined, Searched<Result>> {
  return new Search(program, new Attacker(theory), accept).run(goal);
}

/** A search whose terms outgrow what can be handled is incomplete. */
export function* withinSize<Result>(
  rules: Generator<undefined, Searched<Result>>,
): Generator<undefined, Searched<Result>> {
  try {
    return yield* rules;
  } catch (error) {
    if (!isTooLarge(error)) throw error;
    return { gap: error instanceof TermTooLarge ? error.message : "a term is nested too deeply" };
  }
}

interface Case {
  readonly system: System;
  readonly move: Move;
}

class Search<Result extends object> {
  private readonly deducibility: Deducibility;
  private gap: string | undefined;
  private found: Result | undefined;

  constructor(
    private readonly program: Program,
    private readonly attacker: Attacker,
    private readonly accept: Accept<Result>,
  ) {
    this.deducibility = new Deducibility(program, attacker);
    this.gap = attacker.theory.gap;
  }

  *run(goal: readonly Effect[]): Generator<undefined, Searched<Result>> {
    /** The cases that are left, by how many sessions and unbounded rules they have. */
    const levels: Case[][] = [[]];
    let [level, postponed] = [0, 0];
    const add = (system: System, move: Move): void => {
      const steps = system.newSteps(move.effect);
      if (!steps) return;
      const unbounded = system.unboundedRules + (move.effect.isUnbounded ? 1 : 0);
      if (unbounded > MAX_UNBOUNDED_RULES) return this.note("the attacker's rules could be applied without end");
      const cost = steps.reduce((total, { effect }) => total + (effect.sessions ?? 0), system.sessions + unbounded);
      const place = postponed < MAX_POSTPONED ? Math.max(cost, level) : level;
      if (place > level) postponed++;
      while (levels.length <= place) levels.push([]);
      levels[place].push({ system, move });
    };
    const bindings = new Bindings(this.program.variableLimit);
    for (const [position, effect] of [...goal.entries()].reverse())
      add(new System(this.attacker, bindings, position), { effect });
    for (; level < levels.length; level++) {
      const pending = levels[level];
      if (level > 0) postponed -= pending.length;
      for (let next = pending.pop(); next; next = pending.pop()) {
        for (const system of next.system.apply(next.move)) {
          const moves = this.expand(system) ?? ((yield* this.givesAway(system)) ? [] : this.conclude(system));
          for (const move of moves.toReversed()) add(system, move);
          system.forgetValues();
          if (this.found) return { found: this.found };
        }
        next.system.forgetValues();
        yield;
      }
    }
    return { gap: this.gap };
  }

  private note(gap: string): void {
    this.gap ??= gap;
  }

  /** The cases of the next rule; nothing if the system is solved. */
  private expand(system: System): readonly Move[] | undefined {
    const { deducibility } = this;
    const moves = this.fewestMoves(system) ?? attribute(system);
    if (moves) return moves;
    const pliable = system.constraints.findLast((constraint) => !deducibility.isIdle(constraint));
    if (pliable) {
      this.note(deducibility.pliability(pliable)!);
      return deducibility.moves(system, pliable);
    }
    // The first one that still waits does so on a variable that the attacker has chosen, and `simplify` has seen that.
    if (system.constraints.some(({ within }) => within))
      this.note("a message holds a value whose origin is not followed");
    else if (system.tasks.length === 0) return undefined;
    return [];
  }

  /**
   * The cases of the constraint that has fewest for its urgency; nothing if no rule applies that is sure to keep all
   * solutions. The choice changes only how long the search takes.
   */
  private fewestMoves(system: System): readonly Move[] | undefined {
    const { deducibility } = this;
    let best: readonly Move[] | undefined;
    let score = Infinity;
    const isForced = (moves: readonly Move[] | undefined, urgency = 1): boolean => {
      if (moves && (moves.length <= 1 || moves.length / urgency < score))
        [best, score] = [moves, moves.length / urgency];
      return !!moves && moves.length <= 1;
    };
    for (const task of system.tasks) {
      const cases = task(system)?.filter((effect) => this.mayHold(system, effect));
      if (isForced(cases?.map((effect) => ({ task, effect })))) return best;
    }
    for (const nesting of system.nestings) if (isForced(peel(system, nesting))) return best;
    for (const constraint of system.constraints) {
      if (deducibility.isIdle(constraint) || deducibility.pliability(constraint)) continue;
      const urgency = urgencyOf(system, constraint);
      if (isForced(deducibility.moves(system, constraint, Math.max(2, score * urgency)), urgency)) return best;
    }
    return best;
  }

  private mayHold(system: System, effect: Effect): boolean {
    const { theory } = this.attacker;
    const pairs = effect.equal ?? [];
    return (
      pairs.every(([left, right]) => mayUnify(system.value(left), system.value(right), theory)) &&
      !!system.newSteps(effect)
    );
  }

  /** Whether the attacker can deduce a withheld message, whatever it has chosen for the variables. */
  private *givesAway(system: System): Generator<undefined, boolean> {
    if (system.withheld.length === 0) return false;
    const given = [
      ...system.steps.flatMap((step) => (step.sends && isHeard(system, step) ? step.sends : [])),
      ...system.constraints.map(({ message }) => message),
    ];
    const all = frozen([...system.withheld, ...given].map((term) => system.value(term)));
    const goal = all.splice(0, system.withheld.length).map((secret) => ({ needs: [secret] }));
    const program = { steps: all.map((sends, id) => ({ id, effect: {}, sends })), variableLimit: FIRST_VARIABLE };
    // A rule that depends on a disequation may apply to the constants, and not to the values that they stand for.
    const { found } = yield* new Search(program, this.attacker, ({ differ }) => (differ.length > 0 ? "" : {})).run(
      goal,
    );
    return !!found;
  }

  /** Gives values to the nestings and numbers of a solved system. If a disequation then fails, it is split into cases. */
  private conclude(system: System): readonly Move[] {
    const { theory } = this.attacker;
    const numbers = solveNumbers(system);
    let bindings = numbers && mostGeneralLayers(system);
    if (!numbers || !bindings) return [];
    const violated = (): Disequation | undefined => system.differ.find((it) => isViolated(it, bindings!, theory));
    const blocking = violated();
    if (blocking) {
      const unifier = system.bindings.unify(blocking.lefts, blocking.rights);
      const { outer, layers } =
        system.nestings.find((it) => unifier?.follow(it.outer).args.length) ?? system.nestings[0];
      return unfold(outer, layers);
    }
    for (const [unknown, value] of numbers) bindings = bindings.with(unknown.variable, theory.numbers!.termOf(value));
    const tie = violated();
    if (tie) {
      if (system.nestings.length > 0 || theory.normal) this.note("a disequation mixes numbers with other constraints");
      return keepApart(system, tie, [...numbers.keys()]).map((effect) => ({ effect }));
    }
    const result = this.accept(solutionOf(system, bindings, numbers));
    if (typeof result === "string") this.note(result);
    else this.found = result;
    return [];
  }
}

/** `occursIn` walks a term as a tree, so it is not asked about larger ones. */
const MAX_SEARCHED_SIZE = 2000;

/** Those fail most often that others wait for, that have a fixed part, or that are for the goal alone. */
function urgencyOf(system: System, { message, node }: DeducibilityConstraint): number {
  const isAwaited =
    message.size < MAX_SEARCHED_SIZE && system.constraints.some(({ within }) => within && occursIn(within, message));
  const isFixed = message.ground || message.args.some((arg) => arg.ground && arg.args.length > 0);
  const isLast = !system.steps.some((step) => system.order.precedes(node, system.nodeOf(step)!));
  return (isAwaited ? 4 : 1) * (isFixed ? 2 : 1) * (isLast ? 2 : 1);
}

function isHeard(system: System, { whenHeard }: Step): boolean {
  return !whenHeard || !!whenHeard.decide?.every(([choice, branch]) => system.decisionOn(choice) === branch);
}

/** The terms with constants that no model has in the place of their variables. */
function frozen(terms: readonly Term[]): Term[] {
  const all = [...subterms(terms)];
  const signature = all.find((term) => term.variable < 0)?.symbol.signature ?? new Signature();
  return all
    .filter((term) => term.variable >= 0)
    .reduce((bindings, { variable }, i) => bindings.with(variable, signature.constant(`?${i}`)), new Bindings())
    .resolveAll(terms);
}

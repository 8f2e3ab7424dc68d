/*
 * The ways in which the facts of a query hold in a run. Where that cannot be decided there is a way that is not sure.
 * So a formula without ways is false, and one with a sure way is true.
 */
import { checkpoint } from "../../base/limits.js";
import type { Term } from "../../logic/term.js";
import type { BoundName, Comparison, Conclusion, Correspondence, Fact } from "../../model/process-query.js";
import type { Binder } from "../../model/process.js";
import { headOf, type Node } from "../terms.js";
import { Deduction } from "./deduction.js";
import type { Machine } from "./machine.js";
import { answers } from "./predicates.js";
import { type Bindings, variablesIn } from "./rewriting.js";
import type { Scope } from "./thread.js";

export interface Way {
  readonly bindings: Bindings;
  readonly isSure: boolean;
  /** For the facts that hold at a time: that time, and the step that shows it. */
  readonly times: ReadonlyMap<Fact, readonly [time: number, step: number]>;
}

/** Its facts must hold at the horizon or before. */
export interface FactGoal {
  readonly formula: Conclusion | { readonly kind: "name"; readonly name: BoundName };
  readonly horizon: number;
  /** The steps to look at for a premise of a query. Otherwise all that holds counts, whether a step shows it or not. */
  readonly steps?: readonly number[];
  /** What must hold by the time of this fact. */
  readonly before?: Conclusion;
  /** Whether it matters when the fact holds, although it has no time variable. */
  readonly isTimed?: boolean;
  /** For a name in a comparison or a predicate's fact. As in ProVerif, one that the run has not made may then serve. */
  readonly mayBeUnmade?: boolean;
}

/** Goals that bind variables go before those that test them. */
const ORDER = ["event", "table", "=", "name", "or", "predicate", "mess", "attacker"];

export const NO_WAY_YET: Way = { bindings: new Map(), isSure: true, times: new Map() };

export class Facts {
  private readonly deductions = new Map<number, Deduction>();

  constructor(
    private readonly machine: Machine,
    private readonly statement: Correspondence,
  ) {}

  ways(goals: readonly FactGoal[], way: Way): Generator<Way> {
    return this.solve(
      goals.flatMap((goal) => this.expanded(goal)),
      way,
    );
  }

  private *solve(goals: readonly FactGoal[], way: Way): Generator<Way> {
    checkpoint();
    if (goals.length === 0) return yield way;
    const ranks = goals.map(({ formula, steps }) => (steps ? 0 : ORDER.indexOf(formula.kind) + 1 || Infinity));
    const chosen = ranks.indexOf(Math.min(...ranks));
    const [goal, rest] = [goals[chosen], goals.toSpliced(chosen, 1)];
    const { formula, horizon, before } = goal;
    if (formula.kind === "or") {
      for (const part of formula.parts) yield* this.solve([...rest, ...this.expanded({ formula: part, horizon })], way);
    } else if (formula.kind === "name") {
      for (const next of this.names(formula.name, way)) yield* this.solve(rest, next);
      const { algebra } = this.machine;
      if (goal.mayBeUnmade && !algebra.resolve(algebra.nodes.variable(formula.name.variable), way.bindings).ground)
        yield* this.solve(rest, { ...way, isSure: false });
    } else {
      const fact = formula as Fact;
      for (const next of this.holds(fact, goal, way)) {
        const inner = before && { formula: before, horizon: next.times.get(fact)?.[0] ?? horizon };
        yield* this.solve(inner ? [...rest, ...this.expanded(inner)] : rest, next);
      }
    }
  }

  /** Takes conjunctions apart, and adds a goal for each `new n` in a fact. */
  private expanded(goal: FactGoal): FactGoal[] {
    const { formula, horizon } = goal;
    if (formula.kind === "and") return formula.parts.flatMap((part) => this.expanded({ formula: part, horizon }));
    if (formula.kind === "nested")
      return this.expanded({ formula: formula.premise, horizon, before: formula.conclusion });
    if (formula.kind === "or") return [goal];
    const terms = formula.kind === "name" ? formula.name.bindings.map(([, value]) => value) : termsOf(formula as Fact);
    const variables = variablesIn(terms.map((term) => this.machine.algebra.term(term))).map(({ variable }) => variable);
    const names = this.statement.names.filter(({ variable }) => variables.includes(variable));
    const mayBeUnmade = formula.kind === "name" ? goal.mayBeUnmade : formula.kind !== "event" && !("phase" in formula);
    return [goal, ...names.flatMap((name) => this.expanded({ formula: { kind: "name", name }, horizon, mayBeUnmade }))];
  }

  private *holds(fact: Fact, goal: FactGoal, way: Way): Generator<Way> {
    const { algebra, moments, times, granted } = this.machine;
    const terms = termsOf(fact).map((term) => algebra.resolve(algebra.term(term), way.bindings));
    const at = (next: Way, time: number, step = time): Way => ({
      ...next,
      times: new Map(next.times).set(fact, [time, step]),
    });
    if (fact.kind === "predicate") {
      for (const { bindings, isSure } of answers(algebra, terms[0], way.bindings, granted))
        yield { ...way, bindings, isSure: isSure && way.isSure };
    } else if (fact.kind === "event") {
      for (const step of goal.steps ?? times.get(headOf(fact.event.symbol)) ?? []) {
        const { event } = moments[step];
        if (event && step <= goal.horizon) for (const next of this.unified(terms, [event], way)) yield at(next, step);
      }
    } else if ("phase" in fact) {
      const [start, end] = [this.startOf(fact.phase), Math.min(goal.horizon, this.startOf(fact.phase + 1) - 1)];
      const isEveryTime = !goal.steps && (fact.time !== undefined || goal.before !== undefined || goal.isTimed);
      for (const step of goal.steps ?? moments.keys()) {
        const { learnt, inserted, mess } = moments[step];
        const parts = fact.kind === "mess" ? mess : [fact.kind === "table" ? inserted : goal.steps && learnt];
        if (!parts?.[0] || step > end || (fact.kind === "mess" && step < start)) continue;
        for (const next of this.unified(terms, parts as readonly Node[], way)) {
          yield at(next, goal.steps ? Math.max(step, start) : step, step);
          for (let time = step + 1; isEveryTime && fact.kind === "table" && time <= end; time++) yield at(next, time);
        }
      }
      // The attacker has, and can send, much that no step shows.
      for (let time = end; !goal.steps && fact.kind !== "table" && time >= -1; time--) {
        const knows = terms.map((term) => this.knows(term, time));
        if (knows.includes(false)) break;
        const isSure = way.isSure && fact.kind === "attacker" && !knows.includes(undefined);
        yield at({ ...way, isSure }, time);
        if (!isEveryTime) break;
      }
    } else if (fact.kind === "=") yield* this.unified([terms[0]], [terms[1]], way);
    else {
      const holds = this.compares(fact, terms, way);
      if (holds !== false) yield { ...way, isSure: way.isSure && holds === true };
    }
  }

  /** Undefined if it is not known. */
  private compares(fact: Comparison, terms: readonly Node[], way: Way): boolean | undefined {
    const { algebra } = this.machine;
    if (fact.kind === "times") {
      const timeOf = (variable: number): number | undefined =>
        [...way.times].find(([{ time }]) => time === variable)?.[1][0];
      const [left, right] = [timeOf(fact.left), timeOf(fact.right)];
      if (left === undefined || right === undefined) return undefined;
      return { "=": left === right, "<>": left !== right, "<": left < right, "<=": left <= right }[fact.relation];
    }
    if (fact.kind === "<>" && terms[0] === terms[1]) return false;
    if (!algebra.theory.isExact || !terms.every(({ ground }) => ground)) return undefined;
    if (fact.kind === "<>") return true;
    const [left, right] = terms.map((term) => algebra.numberOf(term));
    if (fact.kind === "is_nat") return left !== undefined;
    return left !== undefined && right !== undefined && (fact.kind === ">" ? left > right : left >= right);
  }

  private *names({ variable, restrictions, bindings }: BoundName, way: Way): Generator<Way> {
    const { algebra, bound } = this.machine;
    const patterns = [algebra.nodes.variable(variable), ...bindings.map(([, value]) => algebra.term(value))];
    for (const { scope, thread } of bound) {
      const restriction = restrictions.find(({ binder }) => binder === scope.binder);
      if (!restriction) continue;
      const session = (depth: number): Node | undefined =>
        depth <= thread.sessions.length ? algebra.nodes.apply(`session ${thread.sessions[depth - 1]}`, []) : undefined;
      const values = [
        scope.value,
        ...bindings.map(([of]) => (typeof of === "number" ? session(of) : lookUp(scope.outer, of.get(restriction)!))),
      ];
      if (values.every((value) => value !== undefined)) yield* this.unified(patterns, values, way);
    }
  }

  private *unified(patterns: readonly Node[], values: readonly Node[], way: Way): Generator<Way> {
    if (patterns.some(({ head }, i) => head.startsWith("predicate ") && head !== values[i].head)) return;
    const { found, isComplete } = this.machine.algebra.unify(patterns, values, way.bindings);
    for (const bindings of found) yield { ...way, bindings };
    if (!isComplete) yield { ...way, isSure: false };
  }

  /** Whether the attacker can derive the message from what it has heard by then. Undefined if that is not known. */
  private knows(message: Node, time: number): boolean | undefined {
    if (!message.ground) return undefined;
    const { algebra, moments } = this.machine;
    const heard = [...moments.keys()].filter((step) => step <= time && moments[step].learnt && moments[step].mess);
    let deduction = this.deductions.get(heard.length);
    if (!deduction) {
      // No step can make a name with a negative number.
      deduction = new Deduction(algebra, -1);
      for (const step of heard) deduction.learn({ kind: "heard", value: moments[step].learnt!, time: step });
      this.deductions.set(heard.length, deduction);
    }
    if (deduction.derive(message)) return true;
    return deduction.isComplete ? false : undefined;
  }

  /** A phase that the run has not reached could start right after it. */
  private startOf(phase: number): number {
    const { moments } = this.machine;
    const start = moments.findIndex((moment) => moment.phase >= phase);
    return start < 0 ? moments.length : start;
  }
}

export function termsOf(fact: Fact): Term[] {
  switch (fact.kind) {
    case "attacker":
      return [fact.message];
    case "mess":
      return [fact.channel, fact.message];
    case "table":
      return [fact.entry];
    case "event":
      return [fact.event];
    case "predicate":
      return [fact.atom];
    case "is_nat":
      return [fact.value];
    case "times":
      return [];
    default:
      return [fact.left, fact.right];
  }
}

function lookUp(innermost: Scope | undefined, binder: Binder): Node | undefined {
  for (let scope = innermost; scope; scope = scope.outer) if (scope.binder === binder) return scope.value;
  return undefined;
}

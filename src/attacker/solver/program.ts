/*
 * What the constraint solver is asked: the steps that honest agents may take, each at most once, and what a run must
 * satisfy. The steps form a forest, in which a step can only follow its parent.
 */
import type { Sym, Term } from "../../logic/term.js";
import type { TermPair } from "../symbolic/bindings.js";
import type { System } from "./system.js";

/** An effect's own variables are numbered below this, and are renamed each time that it is applied. */
export const MAX_FRESH = 128;
/** The variables between the two never get values, so any disequation may quantify over them. */
export const FIRST_VARIABLE = 2 * MAX_FRESH;
const UNIVERSALS = [MAX_FRESH, FIRST_VARIABLE] as const;

export interface Program {
  readonly steps: readonly Step[];
  /** Every variable of the steps is at least `FIRST_VARIABLE`, and below this. */
  readonly variableLimit: number;
}

export interface Step {
  /** Its position in the program. */
  readonly id: number;
  readonly parent?: Step;
  /** The first step of an interchangeable copy. By symmetry, only runs that take that step too are searched. */
  readonly twin?: Step;
  readonly effect: Effect;
  /** The message that the attacker can learn, and what must hold if it does. */
  readonly sends?: Term;
  readonly whenHeard?: Effect;
  /** For a step that sends a message, or passes one to another step. */
  readonly flow?: Flow;
  /** A variable for its time, which is not less than that of any earlier step. */
  readonly time?: Term;
}

/** Where the variables of an outgoing message come from. All terms are under the equalities of the steps so far. */
export interface Flow {
  readonly message: Term;
  /** Whether the attacker is sure to learn the message. */
  readonly isPublic: boolean;
  /** What has been received from the attacker, and what may have come from elsewhere. */
  readonly heard: readonly Term[];
  readonly read: readonly Term[];
}

/** A conjunction of constraints on a run. */
export interface Effect {
  /** How many variables of its own it has. */
  readonly fresh?: number;
  readonly take?: readonly Step[];
  /** No run decides one choice in two ways. */
  readonly decide?: readonly (readonly [choice: number, branch: number])[];
  /** Both steps are taken, by this effect or before. */
  readonly order?: readonly (readonly [earlier: Step, later: Step])[];
  readonly equal?: readonly TermPair[];
  readonly differ?: readonly Disequation[];
  /** The attacker can deduce these before `before`, or before the step or deduction that the effect belongs to. */
  readonly needs?: readonly Term[];
  readonly before?: Step;
  /** The attacker cannot deduce these at the end of the run. */
  readonly withheld?: readonly Term[];
  readonly inequalities?: readonly Inequality[];
  readonly nonNumbers?: readonly Term[];
  readonly nestings?: readonly Nesting[];
  readonly tasks?: readonly Task[];
  readonly watchers?: readonly Watcher[];
  /** How many sessions it starts. Runs with few are found first. */
  readonly sessions?: number;
  /** Marks a rule that could be applied without end. A branch has only so many, and then the search is incomplete. */
  readonly isUnbounded?: boolean;
}

/** No values of the variables in the range make all pairs equal. */
export interface Disequation {
  readonly lefts: readonly Term[];
  readonly rights: readonly Term[];
  readonly universals: readonly [from: number, to: number];
}

/** The sum is at least zero, or above zero. Each term in it is a number, and no number is negative. */
export interface Inequality {
  readonly terms: readonly (readonly [coefficient: bigint, value: Term])[];
  readonly constant: bigint;
  readonly isStrict?: boolean;
}

/** `outer` is `inner` under one or more of the layers, and the attacker has their keys. */
export interface Nesting {
  readonly layers: readonly Layer[];
  readonly outer: Term;
  readonly inner: Term;
}

/** A function symbol around its argument at `position`. The keys are some of its other arguments. */
export interface Layer {
  readonly symbol: Sym;
  readonly position: number;
  readonly keys: readonly number[];
}

/**
 * A disjunction, which may depend on what is known so far. It gives nothing while it waits for a variable's value. One
 * that still waits when all else is solved must be redundant, since its branch is dropped.
 */
export type Task = (system: System) => readonly Effect[] | undefined;

/** What must hold if the run takes the step. `earlier` has the steps that it has been told of before. */
export type Watcher = (step: Step, earlier: readonly Step[]) => readonly Task[];

export function oneOf(cases: readonly Effect[]): Task {
  return () => cases;
}

export function differing(lefts: readonly Term[], rights: readonly Term[]): Disequation {
  return { lefts, rights, universals: UNIVERSALS };
}

/** `left >= right + gap`, or `>`. */
export function atLeast(left: Term, right: Term, gap = 0n, isStrict = false): Inequality {
  return {
    terms: [
      [1n, left],
      [-1n, right],
    ],
    constant: -gap,
    isStrict,
  };
}

export function isNumber(value: Term): Inequality {
  return { terms: [[1n, value]], constant: 0n };
}

/** Both effects at once. They share their own variables, and the step before which their messages are needed. */
export function both(first: Effect, second: Effect): Effect {
  const effect: { [Key in keyof Required<Effect>]: Effect[Key] } = {
    fresh: Math.max(first.fresh ?? 0, second.fresh ?? 0),
    take: joined(first.take, second.take),
    decide: joined(first.decide, second.decide),
    order: joined(first.order, second.order),
    equal: joined(first.equal, second.equal),
    differ: joined(first.differ, second.differ),
    needs: joined(first.needs, second.needs),
    before: first.before ?? second.before,
    withheld: joined(first.withheld, second.withheld),
    inequalities: joined(first.inequalities, second.inequalities),
    nonNumbers: joined(first.nonNumbers, second.nonNumbers),
    nestings: joined(first.nestings, second.nestings),
    tasks: joined(first.tasks, second.tasks),
    watchers: joined(first.watchers, second.watchers),
    sessions: first.sessions ?? second.sessions,
    isUnbounded: first.isUnbounded ?? second.isUnbounded,
  };
  return effect;
}

/** The items of both lists. It is one of them if the other has none. */
export function joined<List extends readonly unknown[] | undefined>(items: List, more: List | undefined): List {
  return more?.length ? ((items?.length ? [...items, ...more] : more) as List) : items;
}

/** The effect with each of its terms replaced. */
export function mapTerms(effect: Effect, map: (term: Term) => Term): Effect {
  return {
    ...effect,
    equal: effect.equal?.map(([left, right]) => [map(left), map(right)]),
    differ: effect.differ?.map((it) => ({ ...it, lefts: it.lefts.map(map), rights: it.rights.map(map) })),
    needs: effect.needs?.map(map),
    withheld: effect.withheld?.map(map),
    inequalities: effect.inequalities?.map((it) => ({
      ...it,
      terms: it.terms.map(([coefficient, value]) => [coefficient, map(value)]),
    })),
    nonNumbers: effect.nonNumbers?.map(map),
    nestings: effect.nestings?.map((it) => ({ ...it, outer: map(it.outer), inner: map(it.inner) })),
  };
}

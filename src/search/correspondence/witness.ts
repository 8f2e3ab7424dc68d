/* Judges a conclusion in one case: finds values for its existential variables and facts of the case that make it true. */
import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import type { Case } from "./case.js";
import { type Attempt, type Definition, Matcher } from "./matcher.js";
import { type Conjunction, negationsOf, type Order, type Statement } from "./statement.js";
import { Timeline } from "./timeline.js";
import { instantiator, noBindings, resolver, type Unifier } from "./unifier.js";

export interface Witness {
  readonly disjunct: number;
  /** By variable of the statement. */
  readonly values: readonly Term[];
  /** For each atom of the disjunct, its fact in the case, or null if definitions prove it. */
  readonly facts: readonly (number | null)[];
  /** Instances of definitions, each after those that prove its hypotheses. */
  readonly definitions: readonly Definition[];
}

/** What a witness still lacks: a constraint, or what came before a fact. */
export type Question = { readonly constraint: Term } | { readonly before: number };

/** What must be shown, and the time of each fact of the case that has one. */
export type Claim = Pick<Statement, "variableCount" | "universal" | "disjuncts"> & {
  readonly times: ReadonlyMap<number, number>;
};

/** One disjunct in one case. */
interface Scene {
  readonly current: Case;
  readonly claim: Claim;
  readonly disjunct: Conjunction;
  readonly timeline: Timeline;
}

const MAX_WITNESSES = 12;

export class Judge {
  /** The events that have `end` clauses. The engine would wrongly call any other impossible. */
  private readonly traceable: ReadonlySet<Sym>;
  private readonly matcher: Matcher;

  constructor(
    private readonly setting: CorrespondenceSetting,
    private readonly unifier: Unifier,
  ) {
    const { problem, vocabulary } = setting;
    const ends = problem.clauses.flatMap(({ conclusions }) =>
      conclusions.filter(({ symbol }) => symbol === vocabulary.end),
    );
    this.traceable = new Set(ends.map(({ args }) => args[0].symbol));
    this.matcher = new Matcher(setting, unifier);
  }

  /**
   * One witness without injective events if there is one, and otherwise those that differ in these events. The question
   * belongs to the candidate that lacks least.
   */
  judge(current: Case, claim: Claim): { witnesses: Witness[]; question?: Question } {
    const timeline = new Timeline(current.facts, this.setting.vocabulary);
    const witnesses = new Map<string, Witness>();
    const values = variablesFrom(0, claim.variableCount).map((_, i) =>
      claim.universal.has(i) ? current.values[i] : variable(current.variableCount + i),
    );
    const instance = instantiator((index) => values[index]);
    const bindings = noBindings(current.variableCount, current.variableCount + claim.variableCount);
    let fewest: Question[] | undefined;
    for (const [position, disjunct] of claim.disjuncts.entries()) {
      const patterns = disjunct.atoms.map(({ atom, time }) => ({
        atom: instance(atom),
        isTimed: claim.times.has(time) || isOrdered(time, disjunct),
      }));
      const scene = { current, claim, disjunct, timeline };
      const constraints = disjunct.constraints.map(instance);
      for (const attempt of this.matcher.attempts(current, timeline, patterns, constraints, bindings)) {
        const questions = this.questionsOf(scene, attempt);
        if (!questions) continue;
        if (questions.length > 0) {
          if (!fewest || questions.length < fewest.length) fewest = questions;
          continue;
        }
        const resolve = resolver(attempt.bindings);
        const definitions = attempt.definitions.map((use) => ({ ...use, values: use.values.map(resolve) }));
        const witness = { disjunct: position, values: values.map(resolve), facts: attempt.facts, definitions };
        const key = usesOf(witness, claim)
          .map(([injection, fact]) => `${injection}:${current.facts[fact].atom.id}`)
          .join();
        if (key === "") return { witnesses: [witness] };
        if (!witnesses.has(key) && witnesses.size < MAX_WITNESSES) witnesses.set(key, witness);
      }
    }
    return { witnesses: [...witnesses.values()], question: fewest?.[0] };
  }

  /** What the attempt lacks; nothing if no step could supply it. */
  private questionsOf(scene: Scene, attempt: Attempt): Question[] | undefined {
    const { current, timeline } = scene;
    const questions: Question[] = [];
    const orders = this.ordersOf(scene, attempt);
    if (!orders) return undefined;
    for (const { relation, left, right } of orders) {
      if (timeline.holds(relation, left, right)) continue;
      const later = relation === "=" ? [] : relation === "<>" ? [right, left] : [right];
      const before = later.find((position) => !timeline.isTraced(position) && this.canTrace(current, position));
      if (before === undefined || (relation !== "<>" && timeline.holds("<=", right, left))) return undefined;
      questions.push({ before });
    }
    for (const constraint of attempt.constraints.map(resolver(attempt.bindings))) {
      if (current.constraints.includes(constraint)) continue;
      if (!this.isUndecided(constraint, current)) return undefined;
      questions.push({ constraint });
    }
    return questions;
  }

  /**
   * The disjunct's orders, between facts of the case. An atom that definitions prove holds once the facts that they use
   * do, and from the start if they use none, so it can only be said to be early.
   */
  private ordersOf({ current, claim, disjunct }: Scene, { facts, supports }: Attempt): Order[] | undefined {
    const factAt = new Map(claim.times);
    const defined = new Map<number, readonly number[]>();
    const orders: Order[] = [];
    for (const [i, { time }] of disjunct.atoms.entries()) {
      const fact = facts[i];
      if (defined.has(time) || (fact === null && factAt.has(time))) return undefined;
      if (fact === null) defined.set(time, supports[i]);
      else if (factAt.has(time)) orders.push({ relation: "=", left: factAt.get(time)!, right: fact });
      else factAt.set(time, fact);
    }
    for (const { relation, left, right } of disjunct.orders) {
      const later = factAt.get(right);
      const earlier = factAt.has(left) ? [factAt.get(left)!] : defined.get(left);
      if (later === undefined || !earlier) return undefined;
      const isEvent = current.facts[later].atom.symbol === this.setting.vocabulary.begin;
      if (defined.has(left) && relation !== "<=" && !(relation === "<" && isEvent)) return undefined;
      orders.push(...earlier.map((fact) => ({ relation, left: fact, right: later })));
    }
    return orders;
  }

  private canTrace({ facts }: Case, position: number): boolean {
    const { symbol, args } = facts[position].atom;
    if (symbol === this.setting.vocabulary.begin) return this.traceable.has(args[0].symbol);
    return !this.setting.problem.blocking?.includes(symbol);
  }

  /** Whether the constraint is not plainly false in the case. */
  private isUndecided(constraint: Term, { variableCount, constraints }: Case): boolean {
    const { problem } = this.setting;
    const { equals, differs } = problem.signature;
    const [left, right] = constraint.args;
    if (negationsOf(constraint, problem).some((negation) => constraints.includes(negation))) return false;
    if (constraint.symbol === differs) return !this.unifier.areEqual(left, right, variableCount);
    if (constraint.symbol !== equals) return true;
    if (constraints.includes(apply(differs, [right, left]))) return false;
    return this.unifier.unifiers([[left, right]], noBindings(0, variableCount)).found.length > 0;
  }
}

/** The witness's injective events, each with its fact. */
export function usesOf({ disjunct, facts }: Witness, { disjuncts }: Claim): [injection: number, fact: number][] {
  return disjuncts[disjunct].atoms.flatMap(({ injection }, i) =>
    injection === undefined ? [] : [[injection, facts[i]!]],
  );
}

/** Two atoms with one time variable are at the same time. */
function isOrdered(time: number, { atoms, orders }: Conjunction): boolean {
  return (
    atoms.filter((atom) => atom.time === time).length > 1 ||
    orders.some(({ left, right }) => left === time || right === time)
  );
}

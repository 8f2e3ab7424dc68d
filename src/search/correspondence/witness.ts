/* Judges a conclusion in one case: finds values for its existential variables and facts of the case that make it true. */
import { checkpoint } from "../../base/limits.js";
import { atomsOf, type Clause } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import type { Case } from "./case.js";
import { type Conjunction, negationsOf, type Order, type Statement } from "./statement.js";
import { Timeline } from "./timeline.js";
import {
  type Bindings,
  instantiator,
  noBindings,
  renamedApart,
  resolver,
  type Unifier,
  variablesIn,
} from "./unifier.js";

export interface Witness {
  readonly disjunct: number;
  /** By variable of the statement. */
  readonly values: readonly Term[];
  /** For each atom of the disjunct, its fact in the case, or null if definitions prove it. */
  readonly facts: readonly (number | null)[];
  /** Instances of definitions, each after those that prove its hypotheses. */
  readonly definitions: readonly Definition[];
}

export interface Definition {
  readonly clause: number;
  readonly values: readonly Term[];
}

/** What a witness still lacks: a constraint, or what came before a fact. */
export type Question = { readonly constraint: Term } | { readonly before: number };

/** What must be shown, and the time of each fact of the case that has one. */
export type Claim = Pick<Statement, "variableCount" | "universal" | "disjuncts"> & {
  readonly times: ReadonlyMap<number, number>;
};

interface Attempt {
  readonly bindings: Bindings;
  readonly facts: readonly (number | null)[];
  readonly definitions: readonly Definition[];
  readonly constraints: readonly Term[];
}

const MAX_MATCHES = 20_000;
const MAX_DEFINITION_DEPTH = 40;
const MAX_WITNESSES = 12;

export class Judge {
  /** The events that have `end` clauses. The engine would wrongly call any other impossible. */
  private readonly traceable: ReadonlySet<Sym>;
  private readonly definitions: readonly (readonly [position: number, clause: Clause, variableCount: number])[];
  private matches = 0;

  constructor(
    private readonly setting: CorrespondenceSetting,
    private readonly unifier: Unifier,
  ) {
    const { problem, vocabulary } = setting;
    const ends = problem.clauses.flatMap(({ conclusions }) =>
      conclusions.filter(({ symbol }) => symbol === vocabulary.end),
    );
    this.traceable = new Set(ends.map(({ args }) => args[0].symbol));
    this.definitions = vocabulary.definitions.flatMap((clause, position) =>
      isUsable(clause, problem.universals ?? [])
        ? [[position, clause, Math.max(-1, ...variablesIn(atomsOf(clause))) + 1] as const]
        : [],
    );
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
      this.matches = 0;
      const start = { bindings, facts: [], definitions: [], constraints: disjunct.constraints.map(instance) };
      for (const attempt of this.matchAtoms(disjunct, instance, current, claim, start)) {
        const questions = this.questionsOf(attempt, disjunct, current, claim, timeline);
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

  private *matchAtoms(
    disjunct: Conjunction,
    instance: (term: Term) => Term,
    current: Case,
    claim: Claim,
    attempt: Attempt,
  ): Generator<Attempt> {
    const next = disjunct.atoms[attempt.facts.length];
    if (!next) return yield* this.matchEqualities(attempt, 0);
    const atom = instance(next.atom);
    for (const [position, fact] of current.facts.entries()) {
      for (const bindings of this.match(atom, fact.atom, attempt.bindings))
        yield* this.matchAtoms(disjunct, instance, current, claim, {
          ...attempt,
          bindings,
          facts: [...attempt.facts, position],
        });
    }
    // A definition does not say when its atom came to hold.
    const isTimed =
      claim.times.has(next.time) ||
      ordersOf(disjunct).some(({ left, right }) => left === next.time || right === next.time);
    if (isTimed) return;
    for (const proved of this.define(atom, current, attempt, []))
      yield* this.matchAtoms(disjunct, instance, current, claim, { ...proved, facts: [...attempt.facts, null] });
  }

  /** Solves the equalities from this position on. One that cannot be solved is left for a case split. */
  private *matchEqualities(attempt: Attempt, position: number): Generator<Attempt> {
    const { constraints } = attempt;
    if (position === constraints.length) return yield attempt;
    const { symbol, args } = constraints[position];
    const found =
      symbol === symbol.signature.equals ? this.unifier.unifiers([[args[0], args[1]]], attempt.bindings).found : [];
    if (found.length === 0) return yield* this.matchEqualities(attempt, position + 1);
    const rest = constraints.filter((_, i) => i !== position);
    for (const bindings of found) yield* this.matchEqualities({ ...attempt, bindings, constraints: rest }, position);
  }

  /** Proves the atom by a definition, backwards and depth first. */
  private *define(atom: Term, current: Case, attempt: Attempt, ancestors: readonly Term[]): Generator<Attempt> {
    const goal = resolver(attempt.bindings)(atom);
    if (ancestors.length > MAX_DEFINITION_DEPTH || ancestors.includes(goal)) return;
    for (const [position, clause, variableCount] of this.definitions) {
      if (clause.conclusions[0].symbol !== goal.symbol) continue;
      const [values, apart] = renamedApart(variablesFrom(0, variableCount), attempt.bindings);
      const [conclusion, ...hypotheses] = [...clause.conclusions, ...clause.hypotheses].map(
        instantiator((index) => values[index]),
      );
      for (const bindings of this.match(conclusion, goal, apart)) {
        for (const proved of this.proveAll(hypotheses, current, { ...attempt, bindings }, [...ancestors, goal]))
          yield { ...proved, definitions: [...proved.definitions, { clause: position, values }] };
      }
    }
  }

  private *proveAll(
    atoms: readonly Term[],
    current: Case,
    attempt: Attempt,
    ancestors: readonly Term[],
  ): Generator<Attempt> {
    if (atoms.length === 0) return yield attempt;
    const [atom, ...rest] = atoms;
    if (negationsOf(atom, this.setting.problem).length > 0)
      return yield* this.proveAll(
        rest,
        current,
        { ...attempt, constraints: [...attempt.constraints, atom] },
        ancestors,
      );
    for (const fact of current.facts) {
      for (const bindings of this.match(atom, fact.atom, attempt.bindings))
        yield* this.proveAll(rest, current, { ...attempt, bindings }, ancestors);
    }
    for (const proved of this.define(atom, current, attempt, ancestors))
      yield* this.proveAll(rest, current, proved, ancestors);
  }

  private match(pattern: Term, atom: Term, bindings: Bindings): Bindings[] {
    checkpoint();
    if (pattern.symbol !== atom.symbol) return [];
    if (pattern.symbol === this.setting.vocabulary.begin && pattern.args[0].symbol !== atom.args[0].symbol) return [];
    return ++this.matches > MAX_MATCHES ? [] : this.unifier.unifiers([[pattern, atom]], bindings).found;
  }

  /** What the attempt lacks; nothing if no step could supply it. */
  private questionsOf(
    attempt: Attempt,
    disjunct: Conjunction,
    current: Case,
    claim: Claim,
    timeline: Timeline,
  ): Question[] | undefined {
    const questions: Question[] = [];
    const factAt = (time: number): number | undefined =>
      claim.times.get(time) ?? attempt.facts[disjunct.atoms.findIndex((atom) => atom.time === time)] ?? undefined;
    const own = disjunct.atoms.flatMap(({ time }, i) =>
      attempt.facts[i] === null ? [] : { relation: "=" as const, left: factAt(time), right: attempt.facts[i] },
    );
    const asked = disjunct.orders.map(({ relation, left, right }) => ({
      relation,
      left: factAt(left),
      right: factAt(right),
    }));
    for (const { relation, left, right } of [...own, ...asked]) {
      if (left === undefined || right === undefined) return undefined;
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

  private canTrace({ facts }: Case, position: number): boolean {
    const { symbol, args } = facts[position].atom;
    if (symbol === this.setting.vocabulary.begin) return this.traceable.has(args[0].symbol);
    return !this.setting.problem.blocking?.includes(symbol);
  }

  /** Whether the constraint speaks of the case's variables only, and is not plainly false in it. */
  private isUndecided(constraint: Term, { variableCount, constraints }: Case): boolean {
    const { problem } = this.setting;
    const { equals, differs } = problem.signature;
    const [left, right] = constraint.args;
    if (variablesIn([constraint]).some((index) => index >= variableCount)) return false;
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
function ordersOf({ atoms, orders }: Conjunction): Order[] {
  const shared = atoms.filter(({ time }, i) => atoms.findIndex((other) => other.time === time) < i);
  return [...orders, ...shared.map(({ time }): Order => ({ relation: "=", left: time, right: time }))];
}

/**
 * Backward search cannot use a clause that takes a term apart, since it applies to every atom. And a disequality with
 * universal variables has no negation to split on.
 */
function isUsable({ hypotheses, conclusions }: Clause, universals: readonly Sym[]): boolean {
  if (conclusions.length !== 1 || [...subterms(hypotheses)].some(({ symbol }) => universals.includes(symbol)))
    return false;
  const [{ args }] = conclusions;
  return (
    args.length !== 1 ||
    args[0].variable < 0 ||
    hypotheses.every((atom) => atom.args.every((arg) => arg === args[0] || arg.ground))
  );
}

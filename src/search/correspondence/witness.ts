/* Judges a conclusion in one case: finds values for its existential variables and facts of the case that make it true. */
import { atomsOf, type Clause } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import { type Case, nameOf } from "./case.js";
import { type Conjunction, negationsOf, type Statement } from "./statement.js";
import { Timeline } from "./timeline.js";
import {
  type Bindings,
  instantiator,
  noBindings,
  renamedApart,
  resolver,
  type Unifier,
  variableBound,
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

/** One disjunct in one case. */
interface Scene {
  readonly current: Case;
  readonly claim: Claim;
  readonly disjunct: Conjunction;
  readonly timeline: Timeline;
  /** Its atoms in the case's variables, each with the facts that it might be. */
  readonly patterns: readonly {
    readonly atom: Term;
    readonly isTimed: boolean;
    readonly candidates: readonly number[];
  }[];
}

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
  /** With a lemma on facts that clauses conclude, the engine keeps every derivation to the facts of its run. */
  private readonly keepsToRuns: boolean;
  private matches = 0;

  constructor(
    private readonly setting: CorrespondenceSetting,
    private readonly unifier: Unifier,
  ) {
    const { problem, vocabulary } = setting;
    const ends = problem.clauses.flatMap(({ conclusions }) =>
      conclusions.filter(({ symbol }) => symbol === vocabulary.end),
    );
    this.keepsToRuns = (problem.lemmas ?? []).some(({ premises }) =>
      premises.some(({ symbol }) => !problem.blocking?.includes(symbol)),
    );
    this.traceable = new Set(ends.map(({ args }) => args[0].symbol));
    this.definitions = vocabulary.definitions.flatMap((clause, position) =>
      isUsable(clause, problem.universals ?? [])
        ? [[position, clause, Math.max(...atomsOf(clause).map(variableBound))] as const]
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
      const patterns = disjunct.atoms.map(({ atom, time }) => ({
        atom: instance(atom),
        isTimed: claim.times.has(time) || isOrdered(time, disjunct),
        candidates: this.candidates(atom, current),
      }));
      const scene = { current, claim, disjunct, timeline, patterns };
      const start = { bindings, facts: [], definitions: [], constraints: disjunct.constraints.map(instance) };
      for (const attempt of this.matchAtoms(scene, start)) {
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

  private *matchAtoms(scene: Scene, attempt: Attempt): Generator<Attempt> {
    const { current, patterns } = scene;
    if (attempt.facts.length === patterns.length) return yield* this.matchEqualities(attempt, 0);
    const { atom, isTimed, candidates } = patterns[attempt.facts.length];
    const tried = new Set<number | Term>();
    for (const position of candidates) {
      const known = current.facts[position].atom;
      const moment = isTimed ? scene.timeline.moments[position] : known;
      for (const bindings of tried.has(moment) ? [] : this.match(atom, known, attempt.bindings)) {
        tried.add(moment);
        yield* this.matchAtoms(scene, { ...attempt, bindings, facts: [...attempt.facts, position] });
      }
    }
    // A definition does not say when its atom came to hold.
    if (isTimed) return;
    for (const proved of this.define(atom, current, attempt, []))
      yield* this.matchAtoms(scene, { ...proved, facts: [...attempt.facts, null] });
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
    if (atom.symbol === this.setting.vocabulary.begin) return;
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
    for (const position of this.candidates(atom, current)) {
      for (const bindings of this.match(atom, current.facts[position].atom, attempt.bindings))
        yield* this.proveAll(rest, current, { ...attempt, bindings }, ancestors);
    }
    for (const proved of this.define(atom, current, attempt, ancestors))
      yield* this.proveAll(rest, current, proved, ancestors);
  }

  /** The facts with the atom's name. One that clauses conclude has a derivation, but the run may have gone another way. */
  private candidates(pattern: Term, { facts }: Case): number[] {
    const { problem, vocabulary } = this.setting;
    const isTrue = this.keepsToRuns || problem.blocking?.includes(pattern.symbol);
    const name = nameOf(pattern, vocabulary);
    return [...facts.keys()].filter((i) => nameOf(facts[i].atom, vocabulary) === name && (isTrue || !facts[i].bound));
  }

  private match(pattern: Term, atom: Term, bindings: Bindings): Bindings[] {
    return ++this.matches > MAX_MATCHES ? [] : this.unifier.unifiers([[pattern, atom]], bindings).found;
  }

  /** What the attempt lacks; nothing if no step could supply it. */
  private questionsOf({ current, claim, disjunct, timeline }: Scene, attempt: Attempt): Question[] | undefined {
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
    if (variableBound(constraint) > variableCount) return false;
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

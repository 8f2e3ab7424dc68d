/* The ways to give existential variables values so that a conjunction's atoms are facts of a case, or follow from them. */
import { atomsOf, type Clause, keepsToRuns } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import { type Case, nameOf } from "./case.js";
import { negationsOf } from "./statement.js";
import type { Timeline } from "./timeline.js";
import {
  type Bindings,
  instantiator,
  renamedApart,
  resolver,
  type Unifier,
  variableBound,
  variablesIn,
} from "./unifier.js";

export interface Definition {
  readonly clause: number;
  readonly values: readonly Term[];
}

export interface Attempt {
  readonly bindings: Bindings;
  /** For each atom so far, its fact in the case, or null if definitions prove it. */
  readonly facts: readonly (number | null)[];
  /** For each atom so far, the facts that those definitions use. */
  readonly supports: readonly (readonly number[])[];
  readonly definitions: readonly Definition[];
  /** Those that are still to be shown. */
  readonly constraints: readonly Term[];
}

export interface Pattern {
  readonly atom: Term;
  /** Whether it matters which of two facts with one atom it is. */
  readonly isTimed: boolean;
}

interface Task {
  readonly current: Case;
  readonly timeline: Timeline;
  readonly patterns: readonly (Pattern & { readonly candidates: readonly number[] })[];
}

/** For one conjunction in one case. */
const MAX_MATCHES = 20_000;
const MAX_DEFINITION_DEPTH = 40;

export class Matcher {
  private readonly definitions: readonly (readonly [position: number, clause: Clause])[];
  private readonly keepsToRuns: boolean;
  private matches = 0;

  constructor(
    private readonly setting: CorrespondenceSetting,
    private readonly unifier: Unifier,
  ) {
    const { universals = [] } = setting.problem;
    this.keepsToRuns = keepsToRuns(setting.problem);
    this.definitions = [...setting.vocabulary.definitions.entries()].filter(([, clause]) =>
      isUsable(clause, universals),
    );
  }

  attempts(
    current: Case,
    timeline: Timeline,
    patterns: readonly Pattern[],
    constraints: readonly Term[],
    bindings: Bindings,
  ): Generator<Attempt> {
    this.matches = 0;
    const task = {
      current,
      timeline,
      patterns: patterns.map((one) => ({ ...one, candidates: this.candidates(one.atom, current) })),
    };
    return this.matchAtoms(task, { bindings, facts: [], supports: [], definitions: [], constraints });
  }

  private *matchAtoms(task: Task, attempt: Attempt): Generator<Attempt> {
    const { current, timeline, patterns } = task;
    if (attempt.facts.length === patterns.length) return yield* this.matchEqualities(attempt, 0);
    const { atom, isTimed, candidates } = patterns[attempt.facts.length];
    const started = { ...attempt, supports: [...attempt.supports, []] };
    const tried = new Set<number | Term>();
    for (const position of candidates) {
      const known = current.facts[position].atom;
      const moment = isTimed ? timeline.moments[position] : known;
      for (const bindings of tried.has(moment) ? [] : this.match(atom, known, attempt.bindings)) {
        tried.add(moment);
        yield* this.matchAtoms(task, { ...started, bindings, facts: [...attempt.facts, position] });
      }
    }
    for (const proved of this.define(atom, current, started, []))
      yield* this.matchAtoms(task, { ...proved, facts: [...attempt.facts, null] });
  }

  /** Solves the equalities from this position on. One that cannot be solved is left for a case split. */
  private *matchEqualities(attempt: Attempt, position: number): Generator<Attempt> {
    const { constraints } = attempt;
    if (position === constraints.length) return yield* this.guess(attempt);
    const { symbol, args } = constraints[position];
    const found = symbol === symbol.signature.equals ? this.match(args[0], args[1], attempt.bindings) : [];
    if (found.length === 0) return yield* this.matchEqualities(attempt, position + 1);
    const rest = constraints.filter((_, i) => i !== position);
    for (const bindings of found) yield* this.matchEqualities({ ...attempt, bindings, constraints: rest }, position);
  }

  /** A variable that only comparisons mention is tried as zero, as what it is compared with, and as one more. */
  private *guess(attempt: Attempt): Generator<Attempt> {
    const { naturals } = this.setting.problem;
    const isClosed = (term: Term): boolean => variableBound(term) <= attempt.bindings.firstFlexible;
    const open = attempt.constraints.map(resolver(attempt.bindings)).find((constraint) => !isClosed(constraint));
    if (!open) return yield attempt;
    if (!naturals) return;
    const unknown = variable(Math.max(...variablesIn([open])));
    const others = open.args.filter(isClosed).flatMap((other) => [other, apply(naturals.successor, [other])]);
    for (const value of [apply(naturals.zero, []), ...others])
      for (const bindings of this.match(unknown, value, attempt.bindings)) yield* this.guess({ ...attempt, bindings });
  }

  /** Proves the atom by a definition, backwards and depth first. */
  private *define(atom: Term, current: Case, attempt: Attempt, ancestors: readonly Term[]): Generator<Attempt> {
    if (atom.symbol === this.setting.vocabulary.begin) return;
    const goal = resolver(attempt.bindings)(atom);
    if (ancestors.length > MAX_DEFINITION_DEPTH || ancestors.includes(goal)) return;
    for (const [position, clause] of this.definitions) {
      if (clause.conclusions[0].symbol !== goal.symbol) continue;
      const own = variablesFrom(0, Math.max(...atomsOf(clause).map(variableBound)));
      const [values, apart] = renamedApart(own, attempt.bindings);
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
    const then = (next: Attempt): Generator<Attempt> => this.proveAll(rest, current, next, ancestors);
    if (negationsOf(atom, this.setting.problem).length > 0)
      return yield* then({ ...attempt, constraints: [...attempt.constraints, atom] });
    for (const position of this.candidates(atom, current)) {
      const supports = attempt.supports.with(-1, [...attempt.supports.at(-1)!, position]);
      for (const bindings of this.match(atom, current.facts[position].atom, attempt.bindings))
        yield* then({ ...attempt, bindings, supports });
    }
    for (const proved of this.define(atom, current, attempt, ancestors)) yield* then(proved);
  }

  /** The facts with the atom's name. One that clauses conclude has a derivation, but the run may have gone another way. */
  private candidates(pattern: Term, { facts }: Case): number[] {
    const { problem, vocabulary } = this.setting;
    const isTrue = this.keepsToRuns || problem.blocking?.includes(pattern.symbol);
    const name = nameOf(pattern, vocabulary);
    return [...facts.keys()].filter((i) => nameOf(facts[i].atom, vocabulary) === name && (isTrue || !facts[i].bound));
  }

  private match(pattern: Term, term: Term, bindings: Bindings): Bindings[] {
    return ++this.matches > MAX_MATCHES ? [] : this.unifier.unifiers([[pattern, term]], bindings).found;
  }
}

/**
 * Backward search cannot use a clause that takes a term apart or makes a sum, since it applies to every atom. And a
 * disequality with universal variables has no negation to split on.
 */
function isUsable({ hypotheses, conclusions }: Clause, universals: readonly Sym[]): boolean {
  if (conclusions.length !== 1 || [...subterms(hypotheses)].some(({ symbol }) => universals.includes(symbol)))
    return false;
  const [{ args, hasSum }] = conclusions;
  if (hasSum) return false;
  return (
    args.length !== 1 ||
    args[0].variable < 0 ||
    hypotheses.every((atom) => atom.args.every((arg) => arg === args[0] || arg.ground))
  );
}

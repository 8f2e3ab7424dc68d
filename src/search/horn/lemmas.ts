/*
 * Where a lemma's premises match a clause's facts, one of its cases holds in every run that uses the clause. So the
 * clause gives way to one instance for each case, with what the case says as further hypotheses.
 */
import { listAt } from "../../base/lists.js";
import type { Problem } from "../../logic/problem.js";
import type { Term } from "../../logic/term.js";
import { type Draft, type ClauseOrigin } from "./clause.js";
import type { Constraints } from "./constraints.js";
import type { Equations } from "./equations.js";
import { Matcher } from "./matcher.js";
import { type Terms, variableAt } from "./terms.js";
import { Unifier } from "./unifier.js";
import { Role, type Vocabulary } from "./vocabulary.js";

/** One way for a case to hold: with these values for the premises' variables, these atoms and constraints hold. */
interface Case {
  readonly values: readonly number[];
  readonly atoms: readonly number[];
  readonly constraints: readonly number[];
  readonly variableCount: number;
}

interface OwnLemma {
  readonly premises: readonly number[];
  /** By premise: see `kindOf`. */
  readonly kinds: readonly number[];
  readonly variableCount: number;
  readonly variables: readonly number[];
  readonly cases: readonly Case[];
  readonly matchesConclusion: boolean;
}

const ANY_KIND = -1;

export class Lemmas {
  /** Whether they speak of blocking facts alone, and so hold whichever facts a derivation goes through. */
  readonly areBlocking: boolean;
  private readonly terms: Terms;
  private readonly lemmas: readonly OwnLemma[];
  private readonly matcher: Matcher;
  private readonly caseMatcher: Matcher;
  private readonly unifier: Unifier;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly equations: Equations,
    private readonly constraints: Constraints,
    { lemmas = [] }: Problem,
  ) {
    const { terms } = vocabulary;
    this.terms = terms;
    this.matcher = new Matcher(terms);
    this.caseMatcher = new Matcher(terms);
    this.unifier = new Unifier(terms);
    this.lemmas = lemmas.map(({ premises, cases, matchesConclusion }) => {
      const own = vocabulary.ownAll(premises);
      const variables = terms.variablesOf(own);
      const ways = cases
        .flatMap((atoms) => this.casesOf(atoms, variables.map(variableAt)))
        .map((one) => this.weakened(one));
      const kinds = own.map((atom) => this.kindOf(atom));
      const variableCount = Math.max(0, ...own.map((atom) => terms.bound(atom)));
      return { premises: own, kinds, variableCount, variables, cases: ways, matchesConclusion };
    });
    this.areBlocking = this.lemmas.every(({ premises }) =>
      premises.every((atom) => vocabulary.roleOf(atom) === Role.Blocking),
    );
  }

  /** A conjunction of atoms, constraints and equalities, evaluated in every way and with the equalities solved. */
  casesOf(conjunction: readonly Term[], carried: readonly number[], isEquality = isEquals): Case[] {
    const { vocabulary, terms } = this;
    const pairs = vocabulary.ownAll(conjunction.filter(isEquality).flatMap(({ args }) => args));
    const others = vocabulary.ownAll(conjunction.filter((atom) => !isEquality(atom)));
    const atoms = others.filter((atom) => vocabulary.roleOf(atom) !== Role.Constraint);
    const constraints = others.filter((atom) => vocabulary.roleOf(atom) === Role.Constraint);
    const boundOf = (list: readonly number[]): number => Math.max(0, ...list.map((term) => terms.bound(term)));
    const free = boundOf([...pairs, ...others, ...carried]);
    return this.equations.variants(pairs, atoms, [...constraints, ...carried], free).map((all) => ({
      atoms: all.slice(0, atoms.length),
      constraints: all.slice(atoms.length, others.length),
      values: all.slice(others.length),
      variableCount: boundOf(all),
    }));
  }

  /** The clauses that replace this one, by the first lemma that tells something new. Nothing if none does. */
  strengthen(clause: Draft): Draft[] | undefined {
    if (this.lemmas.length === 0) return undefined;
    const forced = this.constraints.forcedNumbers(clause.constraints);
    if (forced?.size) return [this.withValues(clause, forced)];
    const byKind = new Map([[ANY_KIND, [...clause.hypotheses]]]);
    for (const atom of clause.hypotheses) {
      const kind = this.kindOf(atom);
      if (kind !== ANY_KIND) listAt(byKind, kind).push(atom);
    }
    for (let i = 0; i < this.lemmas.length; i++) {
      const lemma = this.lemmas[i];
      if (!lemma.matchesConclusion && !lemma.kinds.every((kind) => byKind.has(kind))) continue;
      const facts = lemma.kinds.map((kind) => {
        const hypotheses = byKind.get(kind) ?? [];
        return lemma.matchesConclusion ? [...hypotheses, clause.conclusion] : hypotheses;
      });
      this.matcher.reset(lemma.variableCount);
      const values = this.newMatch(lemma, 0, facts, clause);
      if (values) return lemma.cases.flatMap((one) => this.inCase(clause, one, values) ?? []);
    }
    return undefined;
  }

  /** The head of the first argument, such as the name of an event. A premise matches only facts of its own kind. */
  private kindOf(atom: number): number {
    const { terms } = this;
    return terms.arity(atom) > 0 && terms.arg(atom, 0) > 0 ? terms.head(terms.arg(atom, 0)) : ANY_KIND;
  }

  /** A premise cannot match `i` with `j` while only `i >= j` and `j >= i` make them equal. The instance says the same. */
  private withValues(clause: Draft, forced: ReadonlyMap<number, number>): Draft {
    const valueOf = (index: number): number => forced.get(variableAt(index)) ?? variableAt(index);
    const instance = (term: number): number => this.terms.substitute(term, valueOf);
    const { variableCount } = clause;
    const values = Array.from({ length: variableCount }, (_, index) => valueOf(index));
    return {
      conclusion: instance(clause.conclusion),
      hypotheses: clause.hypotheses.map(instance),
      constraints: clause.constraints.map(instance),
      variableCount,
      origin: { kind: "instance", parent: clause.origin, values },
    };
  }

  /** Keeps the blocking atoms, and the constraints on their variables and the premises'. No clause would keep more. */
  private weakened(one: Case): Case {
    const { terms, vocabulary } = this;
    const atoms = one.atoms.filter((atom) => vocabulary.roleOf(atom) === Role.Blocking);
    const known = terms.variablesOf([...one.values, ...atoms]);
    const isKnown = (constraint: number): boolean =>
      terms.variablesOf([constraint]).every((index) => known.includes(index));
    return { ...one, atoms, constraints: one.constraints.filter(isKnown) };
  }

  /** `facts` has the candidates for each premise. */
  private newMatch(lemma: OwnLemma, next: number, facts: readonly number[][], clause: Draft): number[] | undefined {
    const { matcher } = this;
    if (next === lemma.premises.length) {
      const values = lemma.variables.map((index) => matcher.valueAt(index));
      return lemma.cases.some((one) => this.holdsAlready(one, values, clause)) ? undefined : values;
    }
    const { mark } = matcher;
    for (const fact of facts[next]) {
      const values = matcher.match(lemma.premises[next], fact) && this.newMatch(lemma, next + 1, facts, clause);
      if (values) return values;
      matcher.undo(mark);
    }
    return undefined;
  }

  private holdsAlready(one: Case, values: readonly number[], clause: Draft): boolean {
    const matcher = this.caseMatcher;
    matcher.reset(one.variableCount);
    if (!one.values.every((pattern, i) => matcher.match(pattern, values[i]))) return false;
    const holdsFrom = (next: number): boolean => {
      if (next === one.atoms.length)
        return one.constraints.every((wanted) =>
          this.constraints.imply(clause.constraints, matcher.instance(wanted, 0)),
        );
      const { mark } = matcher;
      return clause.hypotheses.some((atom) => {
        matcher.undo(mark);
        return matcher.match(one.atoms[next], atom) && holdsFrom(next + 1);
      });
    };
    return holdsFrom(0);
  }

  private inCase(clause: Draft, one: Case, given: readonly number[]): Draft | undefined {
    const { unifier } = this;
    unifier.reset(Math.max(clause.variableCount, one.variableCount));
    if (!one.values.every((pattern, i) => unifier.unify(pattern | 1, given[i]))) return undefined;
    unifier.startInstances(true);
    const instances = (own: readonly number[], added: readonly number[]): number[] =>
      [...own, ...added.map((term) => term | 1)].map((reference) => unifier.instance(reference));
    const conclusion = unifier.instance(clause.conclusion);
    const hypotheses = instances(clause.hypotheses, one.atoms);
    const constraints = instances(clause.constraints, one.constraints);
    const values = Array.from({ length: clause.variableCount }, (_, index) => unifier.instance(variableAt(index)));
    const origin: ClauseOrigin = { kind: "instance", parent: clause.origin, values };
    return { conclusion, hypotheses, constraints, variableCount: unifier.variableCount, origin };
  }
}

export function isEquals({ symbol }: Term): boolean {
  return symbol === symbol.signature.equals;
}

/*
 * Unification modulo xor with free symbols.
 *
 * The problem is first written as sums that must be zero, with no open sum left below a free symbol. Then:
 *
 *   eliminate   a variable that stands bare in a sum is the rest of that sum, provided that this puts no open sum
 *               below a free symbol;
 *   identify    otherwise every bare variable lies below some summand. The summand with the largest value then cannot
 *               be part of a variable's value, so it equals another summand of its sum: try each pair.
 *
 * Eliminating removes a variable, and identifying replaces a summand by smaller ones, so the search ends.
 */
import { substitute, substituteAll, type Substitution } from "../logic/substitution.js";
import { occursIn, variablesOf } from "../logic/subterms.js";
import { apply, type Signature, sum, summands, type Term, variable } from "../logic/term.js";
import { match, unify } from "../logic/unification.js";

export type TermPair = readonly [Term, Term];

/**
 * A complete set of unifiers modulo xor, not always a minimal one. No bound variable occurs in their values.
 * Variables that they introduce are numbered from `firstFresh`, which must exceed every variable in use.
 */
export function unifiers(signature: Signature, left: Term, right: Term, firstFresh: number): Substitution[] {
  if (left.hasSum || right.hasSum) return new XorSystem(signature, 0, firstFresh).solve([[left, right]]);
  const unifier = unify(left, right);
  return unifier ? [unifier] : [];
}

/** The same for several pairs at once. Variables below `firstFlexible` count as constants. */
export function commonUnifiers(
  signature: Signature,
  pairs: readonly TermPair[],
  firstFlexible: number,
  firstFresh: number,
): Substitution[] {
  return new XorSystem(signature, firstFlexible, firstFresh).solve(pairs);
}

/**
 * A complete set of substitutions that turn each pattern into its target modulo xor. The targets' variables are left
 * alone, even if the patterns have the same. Where the targets leave a choice, the variable is set to zero.
 */
export function matchers(signature: Signature, pairs: readonly TermPair[]): Substitution[] {
  const patterns = pairs.map(([pattern]) => pattern);
  if (!patterns.some((pattern) => pattern.hasSum && !pattern.ground)) {
    const bindings: (Term | undefined)[] = [];
    return pairs.every(([pattern, target]) => match(pattern, target, bindings)) ? [bindings] : [];
  }
  const firstFlexible = Math.max(-1, ...variablesOf(pairs.map(([, target]) => target))) + 1;
  const renaming: Term[] = [];
  for (const index of variablesOf(patterns)) renaming[index] = variable(firstFlexible + index);
  const system = new XorSystem(signature, firstFlexible, firstFlexible + renaming.length);
  const solutions = system.solve(pairs.map(([pattern, target]) => [substitute(pattern, renaming), target]));
  return solutions.map((solution) => {
    const values = renaming.map((renamed) => substitute(renamed, solution));
    const zeros: Term[] = [];
    for (const index of variablesOf(values.filter(Boolean))) if (index >= firstFlexible) zeros[index] = signature.zero;
    return values.map((value) => substitute(value, zeros));
  });
}

class XorSystem {
  private readonly equations: Term[] = [];
  private readonly nameOfSum = new Map<Term, Term>();
  private readonly solutions = new Map<string, Substitution>();
  private nextFresh: number;

  /** Variables below `firstFlexible` count as constants. */
  constructor(
    private readonly signature: Signature,
    private readonly firstFlexible: number,
    private readonly firstFresh: number,
  ) {
    this.nextFresh = firstFresh;
  }

  solve(pairs: readonly TermPair[]): Substitution[] {
    if (pairs.every(([left, right]) => this.decompose(left, right))) this.search(this.equations, [], []);
    return [...this.solutions.values()];
  }

  /** Strips common free symbols first, which settles most problems before any sum is named. */
  private decompose(left: Term, right: Term): boolean {
    if (left === right) return true;
    if (left.ground && right.ground) return false;
    if (this.isStable(left) && this.isStable(right)) {
      return (
        left.symbol === right.symbol &&
        left.variable < 0 &&
        left.args.every((arg, i) => this.decompose(arg, right.args[i]))
      );
    }
    this.equations.push(this.purifySummands(sum(this.signature, [left, right])));
    return true;
  }

  private purifySummands(term: Term): Term {
    return sum(
      this.signature,
      summands(term).map((summand) => this.purify(summand)),
    );
  }

  private purify(term: Term): Term {
    if (!term.hasSum || !this.isOpen(term)) return term;
    if (term.symbol.kind !== "xor")
      return apply(
        term.symbol,
        term.args.map((arg) => this.purify(arg)),
      );
    let name = this.nameOfSum.get(term);
    if (!name) {
      this.nameOfSum.set(term, (name = variable(this.nextFresh++)));
      const equation = sum(this.signature, [name, this.purifySummands(term)]);
      this.equations.push(equation);
    }
    return name;
  }

  /** `distinct` holds the pairs that an earlier branch has identified already. */
  private search(system: readonly Term[], solved: readonly TermPair[], distinct: readonly TermPair[]): void {
    const equations = system.filter((equation) => equation !== this.signature.zero);
    if (equations.length === 0) return this.record(solved);

    const stable = [...new Set(equations.flatMap(summands))].filter((part) => !this.isFlexible(part));
    for (const equation of equations) {
      const parts = summands(equation);
      // Fresh variables sort first, so they go before the caller's own.
      for (const unknown of parts.filter((part) => this.isFlexible(part))) {
        const rest = parts.filter((part) => part !== unknown);
        const staysPure = rest.length < 2 || !rest.some((part) => this.isOpen(part));
        if ((staysPure ? rest : stable).some((part) => occursIn(unknown, part))) continue;
        const values: Term[] = [];
        values[unknown.variable] = sum(this.signature, rest);
        return this.search(
          substituteAll(equations, values),
          [...solved, [unknown, values[unknown.variable]]],
          distinct,
        );
      }
    }
    this.identify(this.candidatePairs(equations), equations, solved, distinct);
  }

  /** Pairs of summands of which one pair is equal in any solution. */
  private candidatePairs(equations: readonly Term[]): TermPair[] {
    let fewest: TermPair[] | undefined;
    const all: TermPair[] = [];
    for (const parts of equations.map(summands)) {
      const unknowns = parts.filter((part) => this.isFlexible(part));
      const stable = parts.filter((part) => !this.isFlexible(part));
      if (unknowns.length === 0 && stable.length % 2 === 1) return [];
      for (const part of stable) {
        const pairs = stable
          .filter((other) => other !== part && this.mayMeet(part, other))
          .map((other): TermPair => [part, other]);
        for (const pair of pairs) if (pair[0].id < pair[1].id) all.push(pair);
        // No variable can hold a summand that contains it, so such a summand needs a partner.
        const needsPartner = unknowns.every((unknown) => occursIn(unknown, part));
        if (needsPartner && (!fewest || pairs.length < fewest.length)) fewest = pairs;
      }
    }
    return fewest ?? all;
  }

  private identify(
    candidates: readonly TermPair[],
    equations: readonly Term[],
    solved: readonly TermPair[],
    distinct: readonly TermPair[],
  ): void {
    for (const [left, right] of candidates) {
      if (distinct.some((pair) => pair.includes(left) && pair.includes(right))) continue;
      const argumentEquations = left.args.map((arg, i) => sum(this.signature, [arg, right.args[i]]));
      const [kept, dropped] = left.size <= right.size ? [left, right] : [right, left];
      this.search([...argumentEquations, ...this.replace(equations, dropped, kept)], solved, distinct);
      distinct = [...distinct, [left, right]];
    }
  }

  private replace(equations: readonly Term[], summand: Term, value: Term): Term[] {
    return equations.map((equation) =>
      summands(equation).includes(summand) ? sum(this.signature, [equation, summand, value]) : equation,
    );
  }

  /** A value mentions only variables that were solved after it, so the bindings compose from last to first. */
  private record(solved: readonly TermPair[]): void {
    const values: (Term | undefined)[] = [];
    for (const [unknown, value] of solved.toReversed()) values[unknown.variable] = substitute(value, values);
    const solution = values.slice(0, this.firstFresh);
    this.solutions.set(Array.from(solution, (value) => value?.id).join(), solution);
  }

  /** A quick necessary condition for two terms without open sums to have a common instance. */
  private mayMeet(left: Term, right: Term): boolean {
    if (left === right || this.isFlexible(left) || this.isFlexible(right)) return true;
    if (left.symbol !== right.symbol || left.symbol.kind === "xor" || left.variable >= 0) return false;
    return !(left.ground && right.ground) && left.args.every((arg, i) => this.mayMeet(arg, right.args[i]));
  }

  private isFlexible(term: Term): boolean {
    return term.variable >= this.firstFlexible;
  }

  /** Whether every instance has the same head. */
  private isStable(term: Term): boolean {
    return term.symbol.kind !== "xor" && !this.isFlexible(term);
  }

  private isOpen(term: Term): boolean {
    return !term.ground && (this.isFlexible(term) || term.args.some((arg) => this.isOpen(arg)));
  }
}

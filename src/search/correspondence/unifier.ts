/* Unification modulo xor and compiled equations. Variables below a bound are rigid, which gives matching. */
import { commonUnifiers } from "../../algebra/xor-unification.js";
import { checkpoint } from "../../base/limits.js";
import { listAt } from "../../base/lists.js";
import type { CompiledTheory, RewriteRule } from "../../logic/problem.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";

export type Pair = readonly [Term, Term];

/** Values may hold bound variables. */
export interface Bindings {
  readonly values: ReadonlyMap<number, Term>;
  /** Variables below this are never bound. */
  readonly firstFlexible: number;
  /** Variables from this on are unused. */
  readonly firstUnused: number;
}

export function noBindings(firstFlexible: number, firstUnused: number): Bindings {
  return { values: new Map(), firstFlexible, firstUnused };
}

/** Replaces all variables at once, and visits each shared subterm once however often it is called. */
export function instantiator(valueOf: (index: number) => Term | undefined): (term: Term) => Term {
  const done = new Map<Term, Term>();
  const visit = (term: Term): Term => {
    if (term.ground) return term;
    if (!done.has(term))
      done.set(term, term.variable >= 0 ? (valueOf(term.variable) ?? term) : apply(term.symbol, term.args.map(visit)));
    return done.get(term)!;
  };
  return visit;
}

export function resolver({ values }: Bindings): (term: Term) => Term {
  const resolve: (term: Term) => Term = instantiator((index) =>
    values.has(index) ? resolve(values.get(index)!) : undefined,
  );
  return resolve;
}

const bounds = new WeakMap<Term, number>();

/** One more than the term's highest variable. */
export function variableBound(term: Term): number {
  if (term.ground || term.variable >= 0) return term.variable + 1;
  if (!bounds.has(term)) bounds.set(term, Math.max(...term.args.map(variableBound)));
  return bounds.get(term)!;
}

export function variablesIn(terms: Iterable<Term>): number[] {
  return [...subterms(terms)].flatMap((term) => (term.variable >= 0 ? term.variable : []));
}

/** A copy of the terms in unused variables. */
export function renamedApart(terms: readonly Term[], bindings: Bindings): [Term[], Bindings] {
  let { firstUnused } = bindings;
  const copies = terms.map(instantiator(() => variable(firstUnused++)));
  return [copies, { ...bindings, firstUnused }];
}

const MAX_NARROWINGS = 3000;

export class Unifier {
  private readonly rules = new Map<Sym, RewriteRule[]>();

  constructor(theory: CompiledTheory | undefined) {
    for (const rule of theory?.variants ?? []) listAt(this.rules, rule.left.symbol).push(rule);
  }

  /** Unifiers of all the pairs, and whether every other is an instance of one of them. */
  unifiers(pairs: readonly Pair[], bindings: Bindings): { found: Bindings[]; isComplete: boolean } {
    const values = new Map(bindings.values);
    const hard: Pair[] = [];
    if (involvesSums(pairs, bindings)) hard.push(...pairs);
    else if (!this.decompose(pairs, values, bindings.firstFlexible, hard)) return { found: [], isComplete: true };
    const partial = { ...bindings, values };
    if (hard.length === 0) return { found: [partial], isComplete: true };
    const { named, calls, extended } = this.flattened(hard.flat(), partial);
    const sides = hard.map((_, i): Pair => [named[2 * i], named[2 * i + 1]]);
    const { found, isComplete } = this.narrow(calls, this.syntactic(sides, extended));
    // Terms with nothing to bind are equal or not, in however many ways.
    const isClosed = hard
      .flat()
      .map(resolver(partial))
      .every((term) => variableBound(term) <= bindings.firstFlexible);
    return isClosed && found.length > 0 ? { found: [partial], isComplete: true } : { found, isComplete };
  }

  /** What every unifier agrees with, as far as that shows without the equations. Nothing if there is no unifier. */
  forced(pairs: readonly Pair[], bindings: Bindings): Bindings | undefined {
    if (involvesSums(pairs, bindings)) return bindings;
    const values = new Map(bindings.values);
    return this.decompose(pairs, values, bindings.firstFlexible, []) ? { ...bindings, values } : undefined;
  }

  /** Whether the equations make the terms equal. A limit can only turn a yes into a no. */
  areEqual(left: Term, right: Term, variableCount: number): boolean {
    if (left === right) return true;
    return (
      this.rules.size > 0 && this.unifiers([[left, right]], noBindings(variableCount, variableCount)).found.length > 0
    );
  }

  /** The ways to evaluate the terms. Each is `terms` under one of the bindings. */
  variants(terms: readonly Term[], bindings: Bindings): { terms: Term[]; found: Bindings[]; isComplete: boolean } {
    const { named, calls, extended } = this.flattened(terms, bindings);
    return { terms: named, ...this.narrow(calls, [extended]) };
  }

  /** Gives each subterm that an equation may rewrite a variable. `calls` pairs it with its variable, inner ones first. */
  private flattened(terms: readonly Term[], bindings: Bindings): { named: Term[]; calls: Pair[]; extended: Bindings } {
    let { firstUnused } = bindings;
    const resolved = terms.map(resolver(bindings));
    const names = new Map<Term, Term>();
    const calls: Pair[] = [];
    for (const term of subterms(resolved)) {
      const call =
        term.args.length === 0
          ? term
          : apply(
              term.symbol,
              term.args.map((arg) => names.get(arg)!),
            );
      names.set(term, this.rules.has(term.symbol) ? variable(firstUnused++) : call);
      if (this.rules.has(term.symbol)) calls.push([call, names.get(term)!]);
    }
    return { named: resolved.map((term) => names.get(term)!), calls, extended: { ...bindings, firstUnused } };
  }

  /** Applies one rule to each call, in every way. */
  private narrow(calls: readonly Pair[], starts: readonly Bindings[]): { found: Bindings[]; isComplete: boolean } {
    const found: Bindings[] = [];
    let narrowings = 0;
    const visit = (position: number, bindings: Bindings): void => {
      if (position === calls.length) return void found.push(bindings);
      const [call, result] = calls[position];
      for (const rule of this.rules.get(call.symbol)!) {
        if (++narrowings > MAX_NARROWINGS) return;
        const [[left, right], extended] = renamedApart([rule.left, rule.right], bindings);
        const pairs: Pair[] = [
          [left, call],
          [result, right],
        ];
        for (const next of this.syntactic(pairs, extended)) visit(position + 1, next);
      }
    };
    for (const start of starts) visit(0, start);
    return { found, isComplete: narrowings <= MAX_NARROWINGS };
  }

  /** Modulo xor alone. */
  private syntactic(pairs: readonly Pair[], bindings: Bindings): Bindings[] {
    if (involvesSums(pairs, bindings)) return moduloXor(pairs, bindings);
    const values = new Map(bindings.values);
    return this.decompose(pairs, values, bindings.firstFlexible) ? [{ ...bindings, values }] : [];
  }

  /** Robinson's rules. If `hard` is given, the pairs on which an equation may bear are put there instead. */
  private decompose(pairs: readonly Pair[], values: Map<number, Term>, firstFlexible: number, hard?: Pair[]): boolean {
    const follow = (term: Term): Term => (values.has(term.variable) ? follow(values.get(term.variable)!) : term);
    const seen = new Map<Term, Term[]>();
    const pending = [...pairs];
    while (pending.length > 0) {
      checkpoint();
      const [one, other] = pending.pop()!.map(follow);
      // The younger variable is bound, so that a caller's own variables survive a rule's.
      const [left, right] = one.variable >= other.variable ? [one, other] : [other, one];
      if (left === right || seen.get(left)?.includes(right)) continue;
      const isFlexible = left.variable >= firstFlexible;
      if (isFlexible && (variableBound(right) <= firstFlexible || !reaches(right, left, values, new Set())))
        values.set(left.variable, right);
      else if (
        hard &&
        this.rules.size > 0 &&
        (isFlexible || this.rules.has(left.symbol) || this.rules.has(right.symbol))
      )
        hard.push([left, right]);
      else if (left.variable >= 0 || left.symbol !== right.symbol) return false;
      else left.args.forEach((arg, i) => pending.push([arg, right.args[i]]));
      listAt(seen, left).push(right);
    }
    return true;
  }
}

function involvesSums(pairs: readonly Pair[], { values }: Bindings): boolean {
  return [...pairs.flat(), ...values.values()].some(({ hasSum }) => hasSum);
}

function moduloXor(pairs: readonly Pair[], bindings: Bindings): Bindings[] {
  const { firstFlexible, firstUnused } = bindings;
  const { signature } = [...pairs.flat(), ...bindings.values.values()].find(({ hasSum }) => hasSum)!.symbol;
  const resolve = resolver(bindings);
  const resolved = pairs.map(([left, right]): Pair => [resolve(left), resolve(right)]);
  return commonUnifiers(signature, resolved, firstFlexible, firstUnused).map((unifier) => {
    const values = new Map(bindings.values);
    for (const [index, value] of unifier.entries()) if (value && value.variable !== index) values.set(index, value);
    return { values, firstFlexible, firstUnused: Math.max(firstUnused - 1, ...variablesIn(values.values())) + 1 };
  });
}

function reaches(term: Term, target: Term, values: ReadonlyMap<number, Term>, seen: Set<Term>): boolean {
  if (term === target) return true;
  if (term.ground || seen.has(term)) return false;
  seen.add(term);
  const parts = values.has(term.variable) ? [values.get(term.variable)!] : term.args;
  return parts.some((part) => reaches(part, target, values, seen));
}

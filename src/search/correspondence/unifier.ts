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
  /** Whether some value holds a sum. */
  readonly hasSum: boolean;
}

export function noBindings(firstFlexible: number, firstUnused: number): Bindings {
  return { values: new Map(), firstFlexible, firstUnused, hasSum: false };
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
    const hasSums = involvesSums(pairs, bindings);
    const hard: Pair[] = hasSums ? [...pairs] : [];
    const partial = hasSums ? bindings : this.decompose(pairs, bindings, hard);
    if (!partial) return { found: [], isComplete: true };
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
    return involvesSums(pairs, bindings) ? bindings : this.decompose(pairs, bindings, []);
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
    const unifier = this.decompose(pairs, bindings);
    return unifier ? [unifier] : [];
  }

  /** Robinson's rules. If `hard` is given, the pairs on which an equation may bear are put there instead. */
  private decompose(pairs: readonly Pair[], bindings: Bindings, hard?: Pair[]): Bindings | undefined {
    const { values, firstFlexible } = bindings;
    // Most attempts fail, so the old values are copied only at the end.
    const added = new Map<number, Term>();
    const valueOf = (term: Term): Term | undefined =>
      term.variable < firstFlexible ? undefined : (added.get(term.variable) ?? values.get(term.variable));
    const follow = (term: Term): Term => {
      const value = valueOf(term);
      return value ? follow(value) : term;
    };
    const seen = new Map<Term, Term[]>();
    const pending = pairs.flat();
    while (pending.length > 0) {
      checkpoint();
      const other = follow(pending.pop()!);
      const one = follow(pending.pop()!);
      if (one === other) continue;
      // The younger variable is bound, so that a caller's own variables survive a rule's.
      const left = one.variable >= other.variable ? one : other;
      const right = left === one ? other : one;
      const isFlexible = left.variable >= firstFlexible;
      if (isFlexible && (variableBound(right) <= firstFlexible || !reaches(right, left, valueOf, new Set()))) {
        added.set(left.variable, right);
        continue;
      }
      if (seen.get(left)?.includes(right)) continue;
      if (hard && this.rules.size > 0 && (isFlexible || this.rules.has(left.symbol) || this.rules.has(right.symbol)))
        hard.push([left, right]);
      else if (left.variable >= 0 || left.symbol !== right.symbol) return undefined;
      else left.args.forEach((arg, i) => arg === right.args[i] || pending.push(arg, right.args[i]));
      listAt(seen, left).push(right);
    }
    if (added.size === 0) return bindings;
    values.forEach((value, index) => added.set(index, value));
    return { ...bindings, values: added };
  }
}

function involvesSums(pairs: readonly Pair[], { hasSum }: Bindings): boolean {
  return hasSum || pairs.some(([left, right]) => left.hasSum || right.hasSum);
}

function moduloXor(pairs: readonly Pair[], bindings: Bindings): Bindings[] {
  const { firstFlexible, firstUnused } = bindings;
  const { signature } = [...pairs.flat(), ...bindings.values.values()].find(({ hasSum }) => hasSum)!.symbol;
  const resolve = resolver(bindings);
  const resolved = pairs.map(([left, right]): Pair => [resolve(left), resolve(right)]);
  return commonUnifiers(signature, resolved, firstFlexible, firstUnused).map((unifier) => {
    const values = new Map(bindings.values);
    for (const [index, value] of unifier.entries()) if (value && value.variable !== index) values.set(index, value);
    const highest = Math.max(firstUnused - 1, ...variablesIn(values.values()));
    return { values, firstFlexible, firstUnused: highest + 1, hasSum: [...values.values()].some((one) => one.hasSum) };
  });
}

function reaches(term: Term, target: Term, valueOf: (term: Term) => Term | undefined, seen: Set<Term>): boolean {
  if (term === target) return true;
  if (term.ground || seen.has(term)) return false;
  seen.add(term);
  const value = valueOf(term);
  return (value ? [value] : term.args).some((part) => reaches(part, target, valueOf, seen));
}

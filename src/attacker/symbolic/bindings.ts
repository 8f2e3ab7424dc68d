/* Substitutions in triangular form: a value may hold variables that have values too. Terms are walked as graphs. */
import { checkpoint } from "../../base/limits.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import { PersistentArray } from "./persistent-array.js";

export type TermPair = readonly [Term, Term];

/** How `unify` departs from plain unification. */
export interface UnifyOptions {
  /** The variables from this one on occur only on the right. */
  readonly firstNew?: number;
  /** Only the variables in this range may get values. */
  readonly only?: readonly [from: number, to: number];
  /** Pairs that an equation might make equal are put here, unsolved. */
  readonly postponed?: { readonly pairs: TermPair[]; isDefined(symbol: Sym): boolean };
}

/** Pairs are remembered after this many steps, since shared subterms would be compared again and again. */
const STEPS_WITHOUT_MEMORY = 50;

/** A value: no method changes it. */
export class Bindings {
  constructor(
    /** Every variable in use is numbered below this. */
    readonly limit = 0,
    private readonly values = PersistentArray.empty<Term>(),
  ) {}

  /** Takes so many more variables into use. */
  extended(count: number): Bindings {
    return count > 0 ? new Bindings(this.limit + count, this.values) : this;
  }

  /** The variable must have no value, and must not occur in this one. */
  with(variable: number, value: Term): Bindings {
    return new Bindings(this.limit, this.values.with(variable, value));
  }

  /** The variables that have got values since `earlier`, which these bindings come from. */
  boundSince(earlier: Bindings): number[] {
    return this.values.writtenSince(earlier.values);
  }

  /** Whether one of those is below `limit`. */
  bindsBelow(limit: number, earlier: Bindings): boolean {
    return this.boundSince(earlier).some((variable) => variable < limit);
  }

  /** The term with its head known. */
  follow(term: Term): Term {
    return follow(term, this.values);
  }

  /** The term with all values put in. Calls under the same bindings may share `known`. */
  resolve(term: Term, known = new Map<Term, Term>()): Term {
    term = follow(term, this.values);
    if (term.ground || term.variable >= 0) return term;
    let result = known.get(term);
    if (result) return result;
    let args: Term[] | undefined;
    for (let i = 0; i < term.args.length; i++) {
      const arg = this.resolve(term.args[i], known);
      if (arg === term.args[i]) continue;
      args ??= term.args.slice();
      args[i] = arg;
    }
    result = args ? apply(term.symbol, args) : term;
    known.set(term, result);
    return result;
  }

  resolveAll(terms: readonly Term[]): Term[] {
    const known = new Map<Term, Term>();
    return terms.map((term) => this.resolve(term, known));
  }

  /** The most general syntactic unifier. Of two variables, the newer gets the older as its value. */
  unify(lefts: readonly Term[], rights: readonly Term[], options: UnifyOptions = {}): Bindings | undefined {
    const { only, postponed } = options;
    let { values } = this;
    let { firstNew = Infinity } = options;
    let steps = 0;
    let compared: Map<Term, Term> | undefined;

    const isOpen = ({ variable }: Term): boolean =>
      variable >= 0 && (!only || (variable >= only[0] && variable < only[1]));
    const postpone = (left: Term, right: Term): boolean => {
      postponed?.pairs.push([left, right]);
      return !!postponed;
    };
    const bind = (unknown: Term, value: Term, mayOccur: boolean): boolean => {
      if (mayOccur && value.variable < 0 && occurs(unknown, value, values, new Set())) return postpone(unknown, value);
      if (mayOccur) firstNew = Infinity;
      values = values.with(unknown.variable, value);
      return true;
    };
    const visit = (left: Term, right: Term): boolean => {
      left = follow(left, values);
      right = follow(right, values);
      if (left === right) return true;
      if (isOpen(right) && !(isOpen(left) && left.variable > right.variable))
        return bind(right, left, right.variable < firstNew);
      if (isOpen(left)) return bind(left, right, true);
      if (postponed && (postponed.isDefined(left.symbol) || postponed.isDefined(right.symbol)))
        return postpone(left, right);
      if (left.symbol !== right.symbol || left.variable >= 0 || left.args.length !== right.args.length) return false;
      if (++steps > STEPS_WITHOUT_MEMORY) {
        checkpoint();
        compared ??= new Map();
        if (compared.get(left) === right) return true;
        compared.set(left, right);
      }
      for (let i = 0; i < left.args.length; i++) if (!visit(left.args[i], right.args[i])) return false;
      return true;
    };

    for (let i = 0; i < lefts.length; i++) if (!visit(lefts[i], rights[i])) return undefined;
    return values === this.values ? this : new Bindings(this.limit, values);
  }
}

function follow(term: Term, values: PersistentArray<Term>): Term {
  while (term.variable >= 0) {
    const value = values.get(term.variable);
    if (!value) break;
    term = value;
  }
  return term;
}

function occurs(unknown: Term, term: Term, values: PersistentArray<Term>, seen: Set<Term>): boolean {
  term = follow(term, values);
  if (term.ground || term.variable >= 0) return term === unknown;
  if (seen.has(term)) return false;
  seen.add(term);
  for (const arg of term.args) if (occurs(unknown, arg, values, seen)) return true;
  return false;
}

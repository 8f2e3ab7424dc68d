/* The problem's symbols as the engine numbers them, and the way between its terms and the engine's. */
import { checkpoint } from "../../base/limits.js";
import { constraintPredicates, type Problem } from "../../logic/problem.js";
import { apply, type Signature, type Sym, type Term, variable } from "../../logic/term.js";
import { Flag, indexOfVariable, Terms, variableAt } from "./terms.js";

/** What the atoms of a predicate are to a clause. */
export const enum Role {
  Ordinary,
  Blocking,
  Constraint,
}

export class Vocabulary {
  readonly terms = new Terms();
  private readonly signature: Signature;
  private readonly symbols: Sym[] = [];
  private readonly roles: Role[] = [];
  private readonly numbers = new Map<Sym, number>();
  private readonly imported = new Map<Term, number>();
  private readonly exported = new Map<number, Term>();

  constructor(problem: Problem) {
    const { signature, universals = [], blocking = [], compiled } = problem;
    this.signature = signature;
    const flag = (symbol: Sym, value: Flag): void => {
      this.terms.flagsOfSymbols[this.numberOf(symbol)] |= value;
    };
    for (const symbol of universals) flag(symbol, Flag.Universal);
    for (const { left } of compiled?.variants ?? []) flag(left.symbol, Flag.Defined);
    for (const { symbol } of compiled?.reducible ?? []) flag(symbol, Flag.Suspect);
    for (const symbol of blocking) this.roles[this.numberOf(symbol)] = Role.Blocking;
    for (const symbol of constraintPredicates(problem)) this.roles[this.numberOf(symbol)] = Role.Constraint;
  }

  numberOf(symbol: Sym): number {
    let number = this.numbers.get(symbol);
    if (number === undefined) {
      number = this.symbols.push(symbol) - 1;
      this.numbers.set(symbol, number);
      this.roles.push(Role.Ordinary);
      this.terms.flagsOfSymbols.push(0);
    }
    return number;
  }

  symbolAt(number: number): Sym {
    return this.symbols[number];
  }

  /** A predicate that the problem does not have. */
  newPredicate(stem: string, arity: number): number {
    return this.numberOf(this.signature.fresh("predicate", stem, arity));
  }

  roleOf(atom: number): Role {
    return this.roles[this.terms.head(atom)];
  }

  /** The terms under a free symbol, or the term itself if it is the only one. */
  tuple(parts: readonly number[]): number {
    if (parts.length === 1) return parts[0];
    return this.terms.make(this.numberOf(this.signature.function("()", parts.length)), parts);
  }

  /** Neither this nor `plain` may be called for a term that is going to be released. */
  own(term: Term): number {
    if (term.variable >= 0) return variableAt(term.variable);
    let own = this.imported.get(term);
    if (own === undefined) {
      checkpoint();
      own = this.terms.make(this.numberOf(term.symbol), this.ownAll(term.args));
      this.imported.set(term, own);
    }
    return own;
  }

  ownAll(terms: readonly Term[]): number[] {
    const owned: number[] = [];
    for (let i = 0; i < terms.length; i++) owned.push(this.own(terms[i]));
    return owned;
  }

  plain(term: number): Term {
    if (term < 0) return variable(indexOfVariable(term));
    let plain = this.exported.get(term);
    if (plain === undefined) {
      plain = apply(this.symbols[this.terms.head(term)], this.plainAll(this.terms.args(term)));
      this.exported.set(term, plain);
    }
    return plain;
  }

  plainAll(terms: readonly number[]): Term[] {
    return terms.map((term) => this.plain(term));
  }
}

/* All that the solver knows of the algebra of messages and of the attacker's rules. */
import type { Rational } from "../../algebra/rational.js";
import type { Sym, Term } from "../../logic/term.js";
import type { Bindings } from "../symbolic/bindings.js";
import type { Effect } from "./program.js";

/**
 * The search is complete if every message that the attacker can deduce at all can be composed, or lies at the end of
 * a chain of openings from a message that was sent or from an oracle. No message in that chain may be composed.
 */
export interface AttackerTheory {
  /** Why the rules miss some deductions, if they do. */
  readonly gap?: string;
  /** Gives equal messages the same term. Absent if they have it anyway. */
  readonly normal?: (term: Term) => Term;
  /** A complete set of unifiers. */
  unify(lefts: readonly Term[], rights: readonly Term[], bindings: Bindings): Bindings[];
  /** Whether terms with this head can be equal although their arguments are not. */
  isFlexible(symbol: Sym): boolean;
  /** Whether a term with this head, other than xor, can equal one with another. */
  mayCollapse?(symbol: Sym): boolean;
  /** A quick test on two terms with the same flexible head, which never denies a unifier. */
  mayEqual?(left: Term, right: Term): boolean;
  /** Whether the attacker can both apply the symbol and take all its arguments out. */
  isData(symbol: Sym): boolean;
  /** Whether the term, which is no variable, only stands for a fresh value of the attacker's choice. */
  isChoice?(term: Term): boolean;
  /**
   * The ways to make a message that is neither a variable nor data. A public one needs nothing. One that has only
   * equalities changes the message, which is then still to be made.
   */
  compositions(wanted: Term): readonly Effect[];
  /** The ways to take such a message apart. They may use the effects' own variables from `fresh` on. */
  openings(message: Term, fresh: number): readonly Opening[];
  /** The arguments of the symbol that some opening may lead into. */
  openPositions(symbol: Sym): readonly number[];
  readonly oracles: readonly Oracle[];
  /** Ways to get `wanted` from `part`, besides their being equal. */
  offers?(wanted: Term, part: Term, fresh: number): readonly Effect[];
  /**
   * Why the rules miss ways to deduce this message, or to get others with its head from it, for as long as its
   * variables have no values. Such work is put off until nothing else is left.
   */
  pliability?(message: Term): string | undefined;
  readonly numbers?: Numbers;
}

export interface Opening {
  readonly result: Term;
  readonly effect: Effect;
  /** Openings of one kind add up to one of that kind, so none follows another directly. */
  readonly kind?: object;
  /** Whether opening the result gives nothing that the message does not. */
  readonly isFinal?: boolean;
}

/** What the attacker starts with, or can get any number of times. Its variables are the effect's own. */
export interface Oracle {
  readonly gives: Term;
  readonly effect: Effect;
}

export interface Numbers {
  /** If so, inequalities compare at most two variables, with the coefficients 1 and -1. */
  readonly areWhole: boolean;
  /** The term as a constant plus at most one variable; nothing if it is no number. */
  read(term: Term): { readonly offset: bigint; readonly unknown?: Term } | undefined;
  termOf(value: Rational): Term;
}

/** Terms that share subterms can be huge, so `mayUnify` gives up after this many of them. */
const MAX_VISITS = 300;
let visitsLeft = 0;

/** A quick test on normal forms that never denies a unifier. */
export function mayUnify(left: Term, right: Term, theory: AttackerTheory): boolean {
  visitsLeft = MAX_VISITS;
  return agree(left, right, theory);
}

function agree(left: Term, right: Term, theory: AttackerTheory): boolean {
  if (left === right || left.variable >= 0 || right.variable >= 0) return true;
  if (left.ground && right.ground) return false;
  if (theory.mayCollapse?.(left.symbol) || theory.mayCollapse?.(right.symbol)) return true;
  if (left.symbol.kind === "xor" || right.symbol.kind === "xor") return true;
  if (left.symbol !== right.symbol) return false;
  if (--visitsLeft < 0) return true;
  if (theory.isFlexible(left.symbol)) return theory.mayEqual?.(left, right) ?? true;
  for (let i = 0; i < left.args.length; i++) if (!agree(left.args[i], right.args[i], theory)) return false;
  return true;
}

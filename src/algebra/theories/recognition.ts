/* Finds the theories whose laws a problem states, under whatever names. */
import { checkpoint } from "../../base/limits.js";
import { choices } from "../../base/lists.js";
import type { Equation, Problem } from "../../logic/problem.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import { match } from "../../logic/unification.js";
import type { TermPair } from "../xor-unification.js";
import { Algebra } from "./algebra.js";
import { Exponentiation } from "./exponentiation.js";
import { AbelianGroup, acLaws, type Group, Xor } from "./group.js";
import { Homomorphism } from "./homomorphism.js";
import type { EquationalTheory } from "./theory.js";

export interface Recognised {
  /** It always has xor, which terms carry with them. */
  readonly algebra: Algebra;
  /** The equations that do not hold in the algebra. */
  readonly others: readonly Equation[];
}

type Equations = Pick<Problem, "signature" | "equations">;

const known = new WeakMap<readonly Equation[], Recognised | undefined>();

/** Nothing unless the equations make an Abelian group, or a homomorphism of xor. */
export function recogniseGroups(given: Equations): Recognised | undefined {
  if (given.equations.length === 0) return undefined;
  if (!known.has(given.equations)) known.set(given.equations, recognise(given));
  return known.get(given.equations);
}

function recognise({ signature, equations }: Equations): Recognised | undefined {
  const laws = new StatedLaws(equations);
  const theories: EquationalTheory[] = [];
  const accept = (theory: EquationalTheory, ...symbols: Sym[]): boolean => {
    const isTaken = symbols.some((symbol) => theories.some((other) => other.interprets(symbol)));
    if (isTaken || !theory.laws.every((law) => laws.find(law))) return false;
    theories.unshift(theory);
    return true;
  };

  const xor = new Xor(signature);
  accept(xor);
  const groups: Group[] = [xor];
  for (const [left, right] of laws.sides) {
    const inverse = left.args.find(({ args }) => args.length === 1)?.symbol;
    if (!laws.commutative.has(left.symbol) || !inverse || !isFunction(inverse, 1) || !isFunction(right.symbol, 0))
      continue;
    const group = new AbelianGroup({ times: left.symbol, inverse, unit: right.symbol });
    if (accept(group, left.symbol, inverse, right.symbol)) groups.push(group);
  }

  const homomorphisms: Homomorphism[] = [];
  for (const symbol of laws.heads(1)) {
    // Between groups of two characteristics, a homomorphism would cancel more than its normal form shows.
    for (const [from, to] of choices([groups, groups]).filter(([one, other]) => one.modulus === other.modulus)) {
      const homomorphism = new Homomorphism(symbol, from, to);
      if (accept(homomorphism, symbol)) homomorphisms.push(homomorphism);
    }
  }
  if (theories.length === 1) return undefined;

  for (const symbol of laws.heads(2)) {
    for (const group of groups) {
      // The purse's link is understood only beside three different groups and no other homomorphism.
      const links = homomorphisms.filter(
        ({ from, to }) => homomorphisms.length === 1 && new Set([from, to, group]).size === 3,
      );
      const isLinked = theories.some((theory) => theory instanceof Exponentiation && theory.link);
      for (const link of [...(isLinked ? [] : links), undefined])
        accept(new Exponentiation(symbol, group, link), symbol);
    }
  }
  const algebra = new Algebra(signature, theories);
  return {
    algebra,
    others: equations.filter(({ left, right }) => algebra.normalise(left) !== algebra.normalise(right)),
  };
}

function isFunction({ kind, arity }: Sym, expected: number): boolean {
  return kind === "function" && arity === expected;
}

/** Looks laws up among equations, either way round and with the arguments of commutative symbols in any order. */
export class StatedLaws {
  readonly sides: readonly (readonly [Term, Term, Equation])[];
  readonly commutative = new Set<Sym>();

  constructor(equations: readonly Equation[]) {
    this.sides = equations.flatMap((equation) => [
      [equation.left, equation.right, equation] as const,
      [equation.right, equation.left, equation] as const,
    ]);
    for (const symbol of this.heads(2)) if (this.find(acLaws(symbol)[0])) this.commutative.add(symbol);
  }

  /** The functions of this arity that head a side. */
  heads(arity: number): Set<Sym> {
    return new Set(this.sides.map(([{ symbol }]) => symbol).filter((symbol) => isFunction(symbol, arity)));
  }

  /** An equation of which the law is an instance. */
  find(law: TermPair): Equation | undefined {
    const ways = choices(law.map((side) => this.spellings(side)));
    return this.sides.find(([left, right]) => {
      checkpoint(ways.length);
      return ways.some(([one, other]) => {
        const values: Term[] = [];
        return matches(left, one, values) && matches(right, other, values);
      });
    })?.[2];
  }

  private spellings(term: Term): Term[] {
    if (term.args.length === 0) return [term];
    const lists = choices(term.args.map((arg) => this.spellings(arg)));
    const swapped = this.commutative.has(term.symbol) ? lists.map((args) => args.toReversed()) : [];
    return [...lists, ...swapped].map((args) => apply(term.symbol, args));
  }
}

/** As `match`, but a sum matches one with as many summands, in their order or its reverse. */
function matches(pattern: Term, target: Term, values: Term[]): boolean {
  if (!pattern.hasSum) return match(pattern, target, values);
  if (pattern.symbol !== target.symbol || pattern.args.length !== target.args.length) return false;
  const attempt = (args: readonly Term[]): boolean => {
    const tried = [...values];
    if (!pattern.args.every((arg, i) => matches(arg, args[i], tried))) return false;
    Object.assign(values, tried);
    return true;
  };
  return attempt(target.args) || (pattern.symbol.kind === "xor" && attempt(target.args.toReversed()));
}

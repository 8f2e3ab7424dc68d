import type { Algebra } from "../../algebra/theories/algebra.js";
import { Exponentiation } from "../../algebra/theories/exponentiation.js";
import type { Group } from "../../algebra/theories/group.js";
import { Homomorphism } from "../../algebra/theories/homomorphism.js";
import { variablesOf } from "../../logic/subterms.js";
import type { Sym, Term } from "../../logic/term.js";

/** From an instance of `message`, whose head is free, and of the keys, the intruder gets the result. */
export interface Opening {
  readonly message: Term;
  readonly keys: readonly Term[];
  readonly result: Term;
  readonly variableCount: number;
}

/** Whether a rule is an opening by which nothing is gained from a message that the intruder has built itself. */
export function isLocal(algebra: Algebra, { message, keys, result }: Opening): boolean {
  const bound = variablesOf([message]);
  return algebra.isRigid(message) && message.args.includes(result) && variablesOf(keys).every((i) => bound.includes(i));
}

/** What the intruder can do in an algebra of groups. */
export class Intruder {
  /** The theories that it can compute in. */
  readonly groups: readonly Group[];
  readonly exponentiations: readonly Exponentiation[];
  readonly homomorphisms: readonly Homomorphism[];
  /** Set if it has an ability that deduction does not use in every way. */
  readonly obscurity: string | undefined;

  /** `builds` says which functions and constants it can apply. All openings must be local. */
  constructor(
    readonly algebra: Algebra,
    readonly builds: (symbol: Sym) => boolean,
    readonly openings: readonly Opening[],
  ) {
    const { theories } = algebra;
    this.groups = algebra.groups.filter(({ times, inverse }) => builds(times) && (!inverse || builds(inverse)));
    const exponentiations = theories
      .filter((theory) => theory instanceof Exponentiation)
      .filter(({ symbol }) => builds(symbol));
    const homomorphisms = theories.filter((theory) => theory instanceof Homomorphism);
    this.exponentiations = exponentiations.filter(({ group }) => this.groups.includes(group));
    this.homomorphisms = homomorphisms.filter(({ symbol }) => builds(symbol));

    const needed = [
      ...algebra.groups.filter(({ times, inverse }) => builds(times) || (inverse && builds(inverse))),
      ...exponentiations.map(({ group }) => group),
      ...homomorphisms.flatMap(({ from, to }) => [from, to]),
    ];
    const lacking = needed.find((group) => !this.groups.includes(group));
    if (lacking) this.obscurity = `the intruder has only some of the operations around ${lacking.times.name}`;
    else if (homomorphisms.length > 1 && homomorphisms.some(({ from, to }) => from !== to))
      this.obscurity = "there are several homomorphisms between different groups";
    else if (homomorphisms.some(({ from, to, symbol }) => from !== to && !builds(symbol)))
      this.obscurity = "the intruder cannot apply a homomorphism between different groups";
    else this.obscurity = undefined;
  }

  /** Whether knowing a term with this head is the same as knowing its arguments. */
  isTransparent(term: Term): boolean {
    const projects = (i: number): boolean =>
      this.openings.some(
        ({ message, keys, result }) =>
          message.symbol === term.symbol &&
          keys.length === 0 &&
          message.args[i] === result &&
          new Set(message.args.filter(({ variable }) => variable >= 0)).size === message.args.length,
      );
    return this.algebra.isRigid(term) && this.builds(term.symbol) && term.args.every((_, i) => projects(i));
  }
}

import { substitute, type Substitution } from "../../logic/substitution.js";
import { apply, type Signature, type Sym, type Term } from "../../logic/term.js";
import { AbelianGroup, Group } from "./group.js";
import type { EquationalTheory } from "./theory.js";

/** Theories that interpret different symbols, together. Two terms are equal under them iff their normal forms are. */
export class Algebra {
  readonly groups: readonly Group[];
  private readonly normalForms = new Map<Term, Term>();
  private readonly plainForms = new Map<Term, Term>();
  private readonly owners = new Map<Sym, EquationalTheory | undefined>();

  /** A theory that builds on another comes before it, since an equation is offered to them in this order. */
  constructor(
    readonly signature: Signature,
    readonly theories: readonly EquationalTheory[],
  ) {
    this.groups = theories.filter((theory) => theory instanceof Group);
  }

  theoryOf(symbol: Sym): EquationalTheory | undefined {
    if (!this.owners.has(symbol)) {
      const owner = symbol.kind === "variable" ? undefined : this.theories.find((theory) => theory.interprets(symbol));
      this.owners.set(symbol, owner);
    }
    return this.owners.get(symbol);
  }

  /** The normal form of the symbol applied to normal forms. */
  apply(symbol: Sym, args: readonly Term[]): Term {
    return this.theoryOf(symbol)?.normalForm(symbol, args) ?? apply(symbol, args);
  }

  normalise(term: Term): Term {
    if (term.variable >= 0) return term;
    let normal = this.normalForms.get(term);
    if (normal) return normal;
    const args = new Array<Term>(term.args.length);
    for (let i = 0; i < args.length; i++) args[i] = this.normalise(term.args[i]);
    normal = this.apply(term.symbol, args);
    this.normalForms.set(term, normal).set(normal, normal);
    return normal;
  }

  instance(term: Term, values: Substitution): Term {
    return this.normalise(substitute(term, values));
  }

  /** An equal term in the problem's own symbols: each power is multiplied out, by repeated squaring. */
  withoutPowers(term: Term): Term {
    if (term.args.length === 0) return term;
    if (!this.plainForms.has(term)) {
      const args = term.args.map((arg) => this.withoutPowers(arg));
      const theory = this.theoryOf(term.symbol);
      const products = theory instanceof AbelianGroup ? theory.products : undefined;
      const power = products?.powerOf(term.symbol);
      this.plainForms.set(term, power === undefined ? apply(term.symbol, args) : products!.multiplied(args[0], power));
    }
    return this.plainForms.get(term)!;
  }

  /** Whether the term has a free head: one that all its instances keep, with the instances of its arguments. */
  isRigid(term: Term): boolean {
    const theory = this.theoryOf(term.symbol);
    return term.variable < 0 && (!theory || theory.keepsHeads === true);
  }

  /** Whether some instance of the normal form may have a head that the theory interprets. */
  mayBecome(term: Term, theory: EquationalTheory): boolean {
    return term.ground ? this.theoryOf(term.symbol) === theory : this.mayExpose(term, theory);
  }

  /**
   * The same for a part of an open term. Even a ground part may be taken apart there: what stands around it may cancel
   * its exponent or its other factors.
   */
  mayExpose(part: Term, theory: EquationalTheory): boolean {
    const own = this.theoryOf(part.symbol);
    return part.variable >= 0 || own === theory || (own?.mayCollapse?.(part, theory, this) ?? false);
  }

  /** A quick test of two normal forms, which never denies a unifier. */
  mayUnify(left: Term, right: Term): boolean {
    if (left === right) return true;
    if (left.ground && right.ground) return false;
    if (!(left.ground || this.isRigid(left)) || !(right.ground || this.isRigid(right))) return true;
    return left.symbol === right.symbol && left.args.every((arg, i) => this.mayUnify(arg, right.args[i]));
  }
}

/*
 * A model's equations as the solver takes them. Those that reduce are settled beforehand: each term with such a symbol
 * is split into the cases in which it reduces and the one in which it never does. The others only permute, and the
 * solver unifies modulo them.
 */
import { isReducible, renamed, type Rule } from "../../../algebra/equations/rule.js";
import type { Theory } from "../../../algebra/equations/theory.js";
import { differing, type Disequation, MAX_FRESH } from "../../../attacker/solver/program.js";
import { isViolated } from "../../../attacker/solver/simplify.js";
import type { Bindings } from "../../../attacker/symbolic/bindings.js";
import { Unifier } from "../../../attacker/symbolic/unifier.js";
import { substitute, substituteAll, variablesFrom } from "../../../logic/substitution.js";
import { subterms } from "../../../logic/subterms.js";
import { apply, type Signature, type Sym, type Term } from "../../../logic/term.js";
import { match, unify } from "../../../logic/unification.js";

/** One case of how some terms reduce. */
export interface Reduction {
  readonly bindings: Bindings;
  readonly irreducible: readonly Disequation[];
}

export class Equations {
  /** Unifies modulo all the equations, and modulo those that permute. */
  readonly unifier: Unifier;
  readonly permuting: Unifier;
  /** By head, the rules of each kind, without the identity. */
  readonly reductions = new Map<Sym, Rule[]>();
  readonly permutations = new Map<Sym, Rule[]>();
  private readonly normalForms = new Map<Term, Term>();

  constructor(
    signature: Signature,
    private readonly theory: Theory,
  ) {
    const variants = new Map<Sym, Rule[]>();
    for (const [symbol, rules] of theory.variants) {
      const reducing = rules.filter(({ left }) => isReducible(left, theory.reductions));
      const others = rules.filter((rule) => !reducing.includes(rule));
      const permuting = others.filter(({ left, right }) => left !== right);
      if (reducing.length > 0) this.reductions.set(symbol, reducing);
      if (permuting.length > 0) this.permutations.set(symbol, permuting);
      if (permuting.length > 0) variants.set(symbol, others);
    }
    this.unifier = new Unifier(signature, theory);
    this.permuting = new Unifier(signature, { variants, reductions: [] });
  }

  /** Whether each permutation keeps its head and overlaps others only at the root, so that `normal` is canonical. */
  get areSimple(): boolean {
    const permutations = [...this.permutations.values()].flat();
    const meets = (terms: Iterable<Term>, rule: Rule): boolean =>
      [...terms].some((part) => part.variable < 0 && unify(part, renamed(rule, MAX_FRESH).left));
    return permutations.every(
      (rule) =>
        rule.left.symbol === rule.right.symbol &&
        !permutations.some(({ left }) => meets(subterms(left.args), rule)) &&
        !this.theory.reductions.some(
          (other) => meets(subterms([other.left]), rule) || meets(subterms([rule.left]), other),
        ),
    );
  }

  /** Reduces the term, and takes the oldest of the forms that permutations give. */
  readonly normal = (term: Term): Term => {
    if (term.variable >= 0 || this.theory.variants.size === 0) return term;
    let result = this.normalForms.get(term);
    if (result) return result;
    const whole = apply(term.symbol, term.args.map(this.normal));
    const [reduct] = results(whole, this.reductions);
    const forms = results(whole, this.permutations).map((form) => apply(form.symbol, form.args.map(this.normal)));
    result = reduct ? this.normal(reduct) : forms.reduce((best, form) => (form.id < best.id ? form : best), whole);
    this.normalForms.set(term, result);
    return result;
  };

  /** Whether the terms have a symbol that reduces. */
  mayReduce(terms: readonly Term[]): boolean {
    return this.redexesIn(terms).length > 0;
  }

  /** For any values of the variables, the terms reduce as far in one of the cases as they do with those values. */
  cases(terms: readonly Term[], start: Reduction): Reduction[] {
    if (this.reductions.size === 0) return [start];
    let cases = [start];
    for (const redex of this.redexesIn(start.bindings.resolveAll(terms).map(this.normal)))
      cases = cases.flatMap((sofar) => this.split(redex, sofar));
    return cases;
  }

  private redexesIn(terms: readonly Term[]): Term[] {
    return [...subterms(terms)].filter(({ symbol }) => this.reductions.has(symbol));
  }

  private split(redex: Term, { bindings, irreducible }: Reduction): Reduction[] {
    const args = bindings.resolveAll(redex.args).map(this.normal);
    const cases = [{ bindings, irreducible: [...irreducible, ...this.irreducibility(apply(redex.symbol, args))] }];
    for (const { left, limit } of this.reductions.get(redex.symbol)!) {
      const patterns = substituteAll(left.args, variablesFrom(bindings.limit, limit));
      const more = this.redexesIn(patterns).flatMap((part) => this.irreducibility(part));
      for (const unifier of this.permuting.unify(args, patterns, bindings.extended(limit)))
        cases.push({ bindings: unifier, irreducible: [...irreducible, ...more] });
    }
    return cases.filter((one) => !one.irreducible.some((disequation) => isViolated(disequation, one.bindings, this)));
  }

  private irreducibility({ symbol, args }: Term): Disequation[] {
    return this.theory.reductions
      .filter(({ left }) => left.symbol === symbol)
      .map(({ left, limit }) => differing(args, substituteAll(left.args, variablesFrom(MAX_FRESH, limit))));
  }
}

/** What the rules that match at the root make of the term. */
function results(term: Term, rules: ReadonlyMap<Sym, readonly Rule[]>): Term[] {
  return (rules.get(term.symbol) ?? []).flatMap(({ left, right }) => {
    const values: Term[] = [];
    return match(left, term, values) ? substitute(right, values) : [];
  });
}

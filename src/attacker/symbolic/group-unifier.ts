import { identity } from "../../algebra/equations/rule.js";
import type { Algebra } from "../../algebra/theories/algebra.js";
import type { Recognised } from "../../algebra/theories/recognition.js";
import { Unification } from "../../algebra/theories/unifier.js";
import { nameOfStatement } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Term } from "../../logic/term.js";
import type { Bindings } from "./bindings.js";
import { Unifier, type Variant } from "./unifier.js";

/** Unification modulo groups. Each term has one variant, its normal form, so clauses keep the groups' laws beside them. */
export class GroupUnifier extends Unifier {
  /** Set once some unifiers may have been missed. */
  gap: string | undefined;
  private readonly algebra: Algebra;

  constructor({ algebra, others }: Recognised) {
    // Callers look here to learn which heads an equation may change.
    const defined = algebra.signature.symbols.filter(
      (symbol) => symbol.kind === "function" && algebra.theoryOf(symbol),
    );
    const rules = defined.map((symbol) => [symbol, [identity(apply(symbol, variablesFrom(1, symbol.arity)))]] as const);
    super(algebra.signature, { variants: new Map(rules), reductions: [] });
    this.algebra = algebra;
    if (others.length > 0) this.gap = `the equation at ${nameOfStatement(others[0])} is no law of a group`;
  }

  /** In the model's own symbols. */
  readonly normal = (term: Term): Term => this.algebra.withoutPowers(this.algebra.normalise(term));

  override unify(lefts: readonly Term[], rights: readonly Term[], bindings: Bindings): Bindings[] {
    const sides = bindings.resolveAll([...lefts, ...rights]);
    const pairs = lefts.map((_, i) => [sides[i], sides[lefts.length + i]] as const);
    const unification = new Unification(this.algebra, pairs, bindings.limit);
    const found = Array.from(unification.solutions(), ({ values, unused }) =>
      values.reduce(
        (sofar, value, index) => (value ? sofar.with(index, this.normal(value)) : sofar),
        bindings.extended(unused - bindings.limit),
      ),
    );
    if (!unification.isComplete) this.gap ??= "a test between products or powers could not be solved in full";
    return found;
  }

  override variants(terms: readonly Term[], bindings: Bindings): Variant[] {
    const known = new Map<Term, Term>();
    const formOf = (term: Term): Term => this.normal(bindings.resolve(term, known));
    return [{ bindings, terms: terms.map(formOf), formOf }];
  }
}

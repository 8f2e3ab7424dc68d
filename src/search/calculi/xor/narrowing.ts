/*
 *     C                                                 C
 *   -----  narrowing: σ unifies two summands          -----  explosion: σ turns an innermost term with
 *    Cσ               of one sum in C                  Cσ               variables into a base term
 *
 * These are the instances in which the ordering does not hold. In the class they are ground, and finitely many.
 */
import { unifiers } from "../../../algebra/xor-unification.js";
import { atomsOf } from "../../../logic/problem.js";
import type { Substitution } from "../../../logic/substitution.js";
import { subterms } from "../../../logic/subterms.js";
import { TermIndex } from "../../../logic/term-index.js";
import { type Signature, summands, type Term } from "../../../logic/term.js";
import { type Derived, instantiate } from "../../saturation/derived.js";
import { regularMatchers } from "./matching.js";

export class Narrowing {
  private readonly base = new TermIndex<Term>();

  constructor(
    private readonly signature: Signature,
    base: Iterable<Term>,
  ) {
    for (const term of base) this.base.insert(term, term);
  }

  instances(clause: Derived): Derived[] {
    const found = new Map<string, Substitution>();
    for (const term of subterms(atomsOf(clause))) {
      if (term.ground) continue;
      const substitutions = term.symbol.kind === "xor" ? this.narrow(term, clause.variableCount) : this.explode(term);
      for (const values of substitutions) found.set(Array.from(values, (value) => value?.id).join(), values);
    }
    return [...found.values()].map((values) => instantiate(clause, values));
  }

  /** Ground summands are base terms, so explosion covers those. */
  private narrow(term: Term, variableCount: number): Substitution[] {
    const open = term.args.filter(isOpenApplication);
    return open.flatMap((left, i) =>
      open.slice(i + 1).flatMap((right) => unifiers(this.signature, left, right, variableCount)),
    );
  }

  private explode(term: Term): Substitution[] {
    if (!isOpenApplication(term) || term.args.some((arg) => summands(arg).some(isOpenApplication))) return [];
    return this.base.retrieve(term, "instances").flatMap((target) => regularMatchers(term, target));
  }
}

function isOpenApplication(term: Term): boolean {
  return !term.ground && term.symbol.kind === "function";
}

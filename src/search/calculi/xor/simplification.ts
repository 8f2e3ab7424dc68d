/*
 * Equivalences that hold when P is closed under xor. They remove the variables that stand bare in P's atoms.
 *
 *   adding      P(u + r), P(u + s), H -> C     is     P(u + r), P(r + s), H -> C,  and likewise in a conclusion
 *   choosing    P(X + r), H -> C               is     P(0), H -> C,  if X occurs nowhere else
 *   covering    P(X + g1) | ... | P(X + gn)    is     its instances for 0, for each gi + gj, and for each f(Y1, ..., Yk)
 */
import { atomsOf } from "../../../logic/problem.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { occursIn } from "../../../logic/subterms.js";
import { apply, type Signature, sum, summands, type Term } from "../../../logic/term.js";
import { derive, type Derived, instantiate, premise } from "../../saturation/derived.js";
import { addAtoms, type Closure } from "./closure.js";
import type { XorOrdering } from "./ordering.js";

export class Simplification {
  constructor(
    private readonly signature: Signature,
    private readonly closure: Closure,
    private readonly ordering: XorOrdering,
  ) {}

  simplify(clause: Derived): Derived[] | undefined {
    for (const hypothesis of clause.hypotheses) {
      if (hypothesis.ground || !this.closure.isLinear(hypothesis)) continue;
      const simpler = this.choose(clause, hypothesis) ?? this.add(clause, hypothesis);
      if (simpler) return [simpler];
    }
    return this.cover(clause);
  }

  private choose(clause: Derived, hypothesis: Term): Derived | undefined {
    const parts = summands(hypothesis.args[0]);
    const elsewhere = [...parts, ...atomsOf(clause).filter((atom) => atom !== hypothesis)];
    const free = parts.find(
      (part) => part.variable >= 0 && elsewhere.every((term) => term === part || !occursIn(part, term)),
    );
    if (!free || clause.conclusions.includes(hypothesis)) return undefined;
    const values: Term[] = [];
    values[free.variable] = sum(this.signature, [hypothesis.args[0], free]);
    return instantiate(clause, values);
  }

  /** The summand must be the hypothesis's greatest in every instance, and must not cancel within the other atom. */
  private add(clause: Derived, hypothesis: Term): Derived | undefined {
    const tops = this.ordering.topSummands(hypothesis);
    if (tops.length !== 1) return undefined;
    const [top] = tops;
    const isReducible = (atom: Term): boolean => {
      if (atom.symbol !== hypothesis.symbol) return false;
      const parts = summands(atom.args[0]);
      const mayCancel = (part: Term): boolean =>
        part !== top && !part.ground && part.symbol === top.symbol && !this.isOrdered(part, top);
      return parts.includes(top) && !parts.some(mayCancel);
    };
    const conclusion = clause.conclusions.find(isReducible);
    const target = conclusion ?? clause.hypotheses.find((atom) => atom !== hypothesis && isReducible(atom));
    if (!target) return undefined;
    const total = addAtoms(hypothesis, target);
    const replace = (atoms: readonly Term[]): Term[] => atoms.map((atom) => (atom === target ? total : atom));
    const premises = [premise(clause), this.closure.adding(hypothesis, conclusion ? target : total)];
    return conclusion
      ? derive(clause.hypotheses, replace(clause.conclusions), premises)
      : derive(replace(clause.hypotheses), clause.conclusions, premises);
  }

  private isOrdered(left: Term, right: Term): boolean {
    return this.ordering.exceeds(left, right) || this.ordering.exceeds(right, left);
  }

  /** Such a clause says that the gi meet every coset of P. That carries over from symbols to all terms by induction. */
  private cover(clause: Derived): Derived[] | undefined {
    const { hypotheses, conclusions, variableCount } = clause;
    if (hypotheses.length > 0 || variableCount !== 1 || !this.closure.isLinear(conclusions[0])) return undefined;
    const [bare] = variablesFrom(0, 1);
    if (conclusions.some((atom) => atom.symbol !== conclusions[0].symbol)) return undefined;
    const offsets = conclusions.map((atom) => sum(this.signature, [atom.args[0], bare]));
    if (!offsets.every((offset) => offset.ground)) return undefined;
    const values = new Set(offsets.flatMap((left) => offsets.map((right) => sum(this.signature, [left, right]))));
    for (const symbol of this.signature.symbols) {
      if (symbol.kind === "function") values.add(apply(symbol, variablesFrom(0, symbol.arity)));
    }
    return [...values].map((value) => instantiate(clause, [value]));
  }
}

/*
 * Forward search: every clause with a hypothesis selects one, so only facts are resolved into clauses. The exception is
 * composition, `P(X), P(Y) -> P(f(X, Y))`, which would build every term: it serves only hypotheses that ask for an `f`.
 */
import { atomsOf } from "../../../logic/problem.js";
import type { Derived } from "../../saturation/derived.js";
import type { Calculus, Saturation } from "../../saturation/saturation.js";
import { eligibleLiterals } from "../ordered/eligible.js";
import { greaterByDepth } from "../ordered/ordering.js";
import { Resolution } from "../ordered/resolution.js";
import { isComposition } from "../constructors.js";

export class ForwardCalculus implements Calculus {
  private readonly resolution: Resolution;
  /** Of Horn problems only: there a clause's largest atom bounds the facts that it can help to derive. */
  private readonly weighsByAtom: boolean;

  constructor(
    private readonly saturation: Saturation,
    inputs: readonly Derived[],
  ) {
    this.resolution = new Resolution(saturation, greaterByDepth);
    this.weighsByAtom = inputs.every(({ conclusions }) => conclusions.length < 2);
  }

  weigh(clause: Derived): number {
    const sizes = atomsOf(clause).map(({ size }) => size);
    const total = sizes.reduce((sum, size) => sum + size);
    return this.weighsByAtom ? Math.max(...sizes) + 1 - 1 / total : total;
  }

  activate(clause: Derived): void {
    const selected = isComposition(clause)
      ? undefined
      : clause.hypotheses.toSorted((left, right) => right.size - left.size)[0];
    for (const literal of eligibleLiterals(clause, selected, greaterByDepth)) this.resolution.activate(literal);
  }

  explain(): string[] {
    const size = Math.min(Math.floor(this.saturation.lightestReached) - 1, 1000);
    return this.weighsByAtom && size > 1 ? [`there is no attack in which every fact has at most ${size} symbols`] : [];
  }
}

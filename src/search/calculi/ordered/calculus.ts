import type { Derived } from "../../saturation/derived.js";
import type { Calculus, Saturation } from "../../saturation/saturation.js";
import { deepestHypothesis, eligibleLiterals, type Literal } from "./eligible.js";
import { greaterByDepth } from "./ordering.js";
import { intruderRules, isRedundant } from "./redundancy.js";
import { Resolution } from "./resolution.js";

/** Ordered resolution and factoring over free symbols. */
export class FreeCalculus implements Calculus {
  private readonly resolution: Resolution;

  constructor(
    saturation: Saturation,
    inputs: readonly Derived[],
    private readonly selects: boolean,
  ) {
    const rules = intruderRules(inputs);
    const isRule = new Set(rules);
    const isExempt = (conclusion: Literal, hypothesis: Literal): boolean =>
      isRule.has(conclusion.clause) && isRule.has(hypothesis.clause) && isRedundant(conclusion, hypothesis, rules);
    this.resolution = new Resolution(saturation, greaterByDepth, { pair: isExempt });
  }

  activate(given: Derived): void {
    const selected = this.selects ? deepestHypothesis(given) : undefined;
    for (const literal of eligibleLiterals(given, selected, greaterByDepth)) this.resolution.activate(literal);
  }
}

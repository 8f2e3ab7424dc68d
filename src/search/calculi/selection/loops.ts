import type { Clause } from "../../../logic/problem.js";
import { occursIn, variablesOf } from "../../../logic/subterms.js";
import { type Term, variable } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";

interface Loop {
  readonly hypothesis: Term;
  /** The variables that the clause wraps in something larger. */
  readonly growing: readonly number[];
}

/**
 * Remembers clauses such as `I({X}k) -> I({f(X)}k)`, whose conclusion is a larger instance of a hypothesis. Selecting
 * that hypothesis feeds the clause its own results, and selecting one like it in another clause unrolls the same loop.
 */
export class Loops {
  private readonly loops: Loop[] = [];

  notice({ hypotheses, conclusions: [conclusion] }: Clause): void {
    for (const hypothesis of conclusion ? hypotheses : []) {
      const values: Term[] = [];
      if (conclusion.size <= hypothesis.size || !match(hypothesis, conclusion, values)) continue;
      const growing = variablesOf([hypothesis]).filter(
        (index) => values[index].variable < 0 && occursIn(variable(index), values[index]),
      );
      if (growing.length > 0 && !this.wouldUnroll(hypothesis)) this.loops.push({ hypothesis, growing });
    }
  }

  wouldUnroll(atom: Term): boolean {
    return this.loops.some(({ hypothesis, growing }) => {
      const values: Term[] = [];
      return match(hypothesis, atom, values) && growing.every((index) => values[index].variable >= 0);
    });
  }
}

import { substitute } from "../../logic/substitution.js";
import { type Term, variable, variablesOf } from "../../logic/term.js";
import { match } from "../../logic/unification.js";
import { type Derived, instantiate } from "../saturation/derived.js";

const MOST_MATCHES = 200;

/** An instance with fewer hypotheses that is part of the clause, and so says the same: one hypothesis was redundant. */
export function condense(clause: Derived): Derived | undefined {
  const { hypotheses, conclusions, variableCount } = clause;
  if (hypotheses.length < 2) return undefined;
  const concluded = variablesOf(conclusions);
  if (concluded.length === variableCount) return undefined;
  const fixed: (Term | undefined)[] = [];
  for (const index of concluded) fixed[index] = variable(index);

  let matches = MOST_MATCHES;
  const mapInto = (patterns: readonly Term[], targets: readonly Term[], bound: typeof fixed): typeof fixed | undefined => {
    if (patterns.length === 0) return bound;
    for (const target of targets) {
      if (target.symbol !== patterns[0].symbol || target.size < patterns[0].size) continue;
      const extended = bound.slice();
      if (!match(patterns[0], target, extended) || matches-- < 0) continue;
      // Hypotheses that the choices so far leave alone are mapped to themselves.
      const moved = patterns.slice(1).sort((left, right) => Number(substitute(left, extended) === left) - Number(substitute(right, extended) === right));
      const found = mapInto(moved, targets, extended);
      if (found) return found;
    }
    return undefined;
  };
  for (const spare of hypotheses) {
    if (spare.args.length === 1 && spare.args[0].variable >= 0 && fixed[spare.args[0].variable]) continue;
    const others = hypotheses.filter((atom) => atom !== spare);
    const values = mapInto([spare, ...others.sort((left, right) => right.size - left.size)], others, fixed);
    if (values) return instantiate(clause, values);
  }
  return undefined;
}

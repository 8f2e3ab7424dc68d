import { substitute } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { type Term, variable } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";
import { type Derived, instantiate } from "../../saturation/derived.js";

const MAX_MATCHES = 200;

/** An instance with fewer hypotheses that is part of the clause, and so says the same: one hypothesis was redundant. */
export function condense(clause: Derived): Derived | undefined {
  const { hypotheses, conclusions, variableCount } = clause;
  if (hypotheses.length < 2) return undefined;
  const concluded = variablesOf(conclusions);
  if (concluded.length === variableCount) return undefined;
  const fixed: (Term | undefined)[] = [];
  for (const index of concluded) fixed[index] = variable(index);

  const lonely = dropLonely(clause, fixed);
  if (lonely) return lonely;

  let matches = MAX_MATCHES;
  const mapInto = (
    patterns: readonly Term[],
    targets: readonly Term[],
    bound: typeof fixed,
  ): typeof fixed | undefined => {
    if (patterns.length === 0) return bound;
    for (const target of targets) {
      if (target.symbol !== patterns[0].symbol || target.size < patterns[0].size) continue;
      const extended = bound.slice();
      if (!match(patterns[0], target, extended) || matches-- < 0) continue;
      // Hypotheses that the choices so far leave alone are mapped to themselves.
      const moved = patterns
        .slice(1)
        .sort(
          (left, right) => Number(substitute(left, extended) === left) - Number(substitute(right, extended) === right),
        );
      const found = mapInto(moved, targets, extended);
      if (found) return found;
    }
    return undefined;
  };
  for (const spare of hypotheses) {
    if (spare.args.length === 1 && spare.args[0].variable >= 0 && fixed[spare.args[0].variable]) continue;
    if (!hypotheses.some((atom) => atom !== spare && atom.size >= spare.size && match(spare, atom, fixed.slice())))
      continue;
    const others = hypotheses.filter((atom) => atom !== spare);
    const values = mapInto([spare, ...others.sort((left, right) => right.size - left.size)], others, fixed);
    if (values) return instantiate(clause, values);
  }
  return undefined;
}

/** Merges all hypotheses `P(X)` whose variable occurs nowhere else into another hypothesis on `P`, in one pass. */
function dropLonely(clause: Derived, concluded: readonly (Term | undefined)[]): Derived | undefined {
  const { hypotheses } = clause;
  const uses: number[] = [];
  for (const atom of hypotheses) for (const index of variablesOf([atom])) uses[index] = (uses[index] ?? 0) + 1;
  const isLonely = ({ args }: Term): boolean =>
    args.length === 1 && uses[args[0].variable] === 1 && !concluded[args[0].variable];
  const lonely = hypotheses.filter(isLonely);
  const kept = hypotheses.filter((atom) => !isLonely(atom)).concat(lonely);
  const values: Term[] = [];
  for (const atom of lonely) {
    const target = kept.find(({ symbol }) => symbol === atom.symbol)!;
    if (target !== atom) values[atom.args[0].variable] = target.args[0];
  }
  return values.length > 0 ? instantiate(clause, values) : undefined;
}

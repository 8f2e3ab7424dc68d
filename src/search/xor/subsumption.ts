import { atomsOf, type Clause } from "../../logic/problem.js";
import { type Substitution, substitute } from "../../logic/substitution.js";
import { type Signature, type Term, variablesOf } from "../../logic/term.js";
import { matchers, type TermPair } from "../../logic/xor-unification.js";
import { subsumes } from "../saturation/subsumption.js";

/** Beyond one for each atom, which is all that a clause of the class needs. Giving up keeps a redundant clause. */
const SPARE_MATCHINGS = 12;

/** Whether an instance of `general` is, modulo xor and atom for atom, part of `specific`. */
export function subsumesModuloXor(signature: Signature, general: Clause, specific: Clause): boolean {
  if (!atomsOf(general).some((atom) => atom.hasSum)) return subsumes(general, specific);
  const patterns = atomsOf(general).sort((left, right) => right.size - left.size);
  let matchings = atomsOf(specific).length + SPARE_MATCHINGS;

  const extend = (pairs: readonly TermPair[], solutions: readonly Substitution[]): boolean => {
    if (solutions.length === 0 || pairs.length === patterns.length) return solutions.length > 0;
    const pattern = patterns[pairs.length];
    const isBound = variablesOf([pattern]).every((index) => solutions[0][index]);
    const isUnused = (target: Term): boolean => target.symbol === pattern.symbol && pairs.every(([, used]) => used !== target);
    const targets = general.conclusions.includes(pattern) ? specific.conclusions : specific.hypotheses;
    return targets.filter(isUnused).some((target) => {
      const longer: TermPair[] = [...pairs, [pattern, target]];
      if (isBound) return extend(longer, solutions.filter((values) => substitute(pattern, values) === target));
      return matchings-- > 0 && extend(longer, matchers(signature, longer));
    });
  };
  return extend([], [[]]);
}

import { atomsOf, type Clause } from "../../logic/problem.js";
import type { Signature, Term } from "../../logic/term.js";
import { matchers, type TermPair } from "../../logic/xor-unification.js";
import { subsumes } from "../saturation/subsumption.js";

/** Whether an instance of `general` is, modulo xor and atom for atom, part of `specific`. */
export function subsumesModuloXor(signature: Signature, general: Clause, specific: Clause): boolean {
  const patterns = atomsOf(general);
  if (!patterns.some((atom) => atom.hasSum)) return subsumes(general, specific);
  const extend = (pairs: readonly TermPair[]): boolean => {
    const at = patterns.length - 1 - pairs.length;
    if (at < 0) return true;
    const isFree = (target: Term): boolean => target.symbol === patterns[at].symbol && pairs.every(([, taken]) => taken !== target);
    const targets = at < general.hypotheses.length ? specific.hypotheses : specific.conclusions;
    return targets.filter(isFree).some((target) => {
      const longer: TermPair[] = [...pairs, [patterns[at], target]];
      return matchers(signature, longer).length > 0 && extend(longer);
    });
  };
  return extend([]);
}

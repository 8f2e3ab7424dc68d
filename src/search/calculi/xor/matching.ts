import { substitute, type Substitution } from "../../../logic/substitution.js";
import { sum, summands, type Term } from "../../../logic/term.js";

/**
 * The extensions of `bound` that turn the pattern into the target without cancelling a summand that has a free head.
 * That covers the regular instances of a clause in the class, which are all that the calculus has to find, at a small
 * part of the cost of full matching modulo xor.
 */
export function regularMatchers(pattern: Term, target: Term, bound: Substitution = []): Substitution[] {
  if (pattern.symbol.kind === "function" || pattern.symbol.kind === "predicate") {
    if (pattern.ground) return pattern === target ? [bound] : [];
    if (pattern.symbol !== target.symbol) return [];
    let found = [bound];
    for (let i = 0; i < pattern.args.length && found.length > 0; i++) {
      found = found.flatMap((values) => regularMatchers(pattern.args[i], target.args[i], values));
    }
    return found;
  }

  const parts = summands(pattern);
  const open = parts.filter((part) => isUnbound(part, bound));
  if (open.length === 0) return substitute(pattern, bound) === target ? [bound] : [];
  const application = open.findLast((part) => part.variable < 0);
  if (application) {
    const candidates = summands(target).flatMap((part) => regularMatchers(application, part, bound));
    return candidates.flatMap((values) => regularMatchers(pattern, target, values));
  }
  const values = bound.slice();
  if (parts.length === 1) values[pattern.variable] = target;
  else {
    const { signature } = pattern.symbol;
    for (const part of open) values[part.variable] = signature.zero;
    values[open[0].variable] = sum(signature, [target, substitute(pattern, values)]);
  }
  return [values];
}

function isUnbound(term: Term, bound: Substitution): boolean {
  if (term.ground) return false;
  return term.variable >= 0 ? !bound[term.variable] : term.args.some((arg) => isUnbound(arg, bound));
}

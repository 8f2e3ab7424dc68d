/*
 * One form for each message. Where an equation only moves variables, as in exp(exp(g, x), y) = exp(exp(g, y), x), the
 * clauses need only the form that comes first when both are read from left to right. That order is total on ground
 * terms of one size and is kept by every context, so the first forms are closed under subterms, and the variants of a
 * clause cover them as they cover any such choice. A clause with n shared keys then has one instance and not 2^n.
 */
import type { Theory } from "../../../algebra/equations/theory.js";
import { atomsOf, type Clause, type RewriteRule } from "../../../logic/problem.js";
import { substitute, variablesFrom } from "../../../logic/substitution.js";
import { subterms } from "../../../logic/subterms.js";
import { apply, type Sym, type Term } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";

/** The two sides agree up to a place where the left has `first` and the right has `second`. */
interface Swap {
  readonly left: Term;
  readonly first: number;
  readonly second: number;
  readonly limit: number;
}

/** The search is told of a pattern for each pair of heads. Leaving some out only keeps more clauses. */
const MAX_HEADS = 40;

export class Forms {
  private readonly swaps: readonly Swap[];

  constructor({ variants }: Theory) {
    this.swaps = [...variants.values()].flat().flatMap((rule) => {
      const [first, second] = firstDifference(rule.left, rule.right) ?? [];
      if (!first || !second || first.variable < 0 || second.variable < 0 || !onlyMoves(rule)) return [];
      return { left: rule.left, first: first.variable, second: second.variable, limit: rule.limit };
    });
  }

  /** Whether every instance of the term equals one that comes before it. It looks at the root alone. */
  readonly isLater = (term: Term): boolean =>
    this.swaps.some(({ left, first, second }) => {
      const values: Term[] = [];
      return match(left, term, values) && isAfter(values[first].symbol, values[second].symbol);
    });

  /** Terms of which `isLater` holds, for the heads that stand in the swapped places in these clauses. */
  laterPatterns(clauses: readonly Clause[]): Term[] {
    if (this.swaps.length === 0) return [];
    const terms = [...subterms(clauses.flatMap(atomsOf))];
    return this.swaps.flatMap(({ left, first, second, limit }) => {
      const heads = new Set<Sym>();
      for (const parent of subterms([left])) {
        const places = parent.args.flatMap(({ variable }, i) => (variable === first || variable === second ? i : []));
        for (const { symbol, args } of terms)
          if (symbol === parent.symbol)
            for (const i of places) if (args[i].symbol.kind === "function") heads.add(args[i].symbol);
      }
      const chosen = [...heads].slice(0, MAX_HEADS);
      return chosen.flatMap((later) =>
        chosen
          .filter((earlier) => isAfter(later, earlier))
          .map((earlier) => {
            const values: Term[] = [];
            values[first] = apply(later, variablesFrom(limit, later.arity));
            values[second] = apply(earlier, variablesFrom(limit + later.arity, earlier.arity));
            return substitute(left, values);
          }),
      );
    });
  }
}

/** By name and not by number, which would depend on the translations that came before. */
function isAfter(left: Sym, right: Sym): boolean {
  if (left.kind !== "function" || right.kind !== "function") return false;
  return left.name === right.name ? left.arity > right.arity : left.name > right.name;
}

function firstDifference(left: Term, right: Term): [Term, Term] | undefined {
  if (left === right) return undefined;
  if (left.variable >= 0 || left.symbol !== right.symbol) return [left, right];
  const position = left.args.findIndex((arg, i) => arg !== right.args[i]);
  return firstDifference(left.args[position], right.args[position]);
}

function onlyMoves({ left, right }: RewriteRule): boolean {
  const leaves = (term: Term): number[] => (term.variable >= 0 ? [term.variable] : term.args.flatMap(leaves));
  return left.size === right.size && leaves(left).sort().join() === leaves(right).sort().join();
}

/*
 * Finds a hypothesis that the active solved clauses cannot meet. A clause that needs a secret key should resolve on
 * that first: it then waits at no cost, instead of unfolding its other hypotheses in every combination. This only
 * guides selection, so it may be wrong either way.
 */
import { type AtomIndex, Wanted } from "./atom-index.js";
import type { Clause } from "./clause.js";
import { Matcher } from "./matcher.js";
import type { Terms } from "./terms.js";
import { Unifier } from "./unifier.js";
import { Role, type Vocabulary } from "./vocabulary.js";

const MAX_DEPTH = 20;

export class Lookahead {
  private readonly terms: Terms;
  private readonly unifier: Unifier;
  private readonly matcher: Matcher;
  /** True also while an atom is being tried. */
  private readonly known = new Map<number, boolean>();

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly solved: AtomIndex<Clause>,
  ) {
    this.terms = vocabulary.terms;
    this.unifier = new Unifier(this.terms);
    this.matcher = new Matcher(this.terms);
  }

  firstUnmet(atoms: readonly number[]): number | undefined {
    this.known.clear();
    return atoms.find((atom) => this.isUnmet(atom, 0));
  }

  private isUnmet(atom: number, depth: number): boolean {
    if (this.terms.isUnrestricted(atom) || depth > MAX_DEPTH) return false;
    const known = this.known.get(atom);
    if (known !== undefined) return known;
    this.known.set(atom, true);
    for (const { items } of this.solved.leaves(atom, Wanted.Unifiable)) {
      for (let i = 0; i < items.length; i++) {
        if (this.fails(items[i], atom, depth)) continue;
        this.known.set(atom, false);
        return false;
      }
    }
    return true;
  }

  /** The partner does not unify with the atom, or builds it from a part that is not met. */
  private fails({ conclusion, hypotheses, variableCount }: Clause, atom: number, depth: number): boolean {
    const { terms, unifier, matcher } = this;
    matcher.reset(variableCount);
    if (!matcher.match(conclusion, atom)) {
      unifier.reset(Math.max(variableCount, terms.bound(atom)));
      return !unifier.unify(conclusion | 1, atom);
    }
    const parts: number[] = [];
    for (const part of hypotheses)
      if (terms.isUnrestricted(part) && this.vocabulary.roleOf(part) === Role.Ordinary)
        parts.push(matcher.flatInstance(part));
    return parts.some((part) => this.isUnmet(part, depth + 1));
  }
}

/*
 * A clause subsumes another if one of its instances has the same conclusion, hypotheses among the other's, and
 * constraints that the other's imply. Two ordinary hypotheses must not become one: completeness is proved by induction
 * on the sizes of the hypotheses' derivations, whose sum must not grow. Blocking hypotheses have none.
 */
import { mix } from "../../logic/flat/term-store.js";
import { AtomIndex, Wanted } from "./atom-index.js";
import type { Clause } from "./clause.js";
import type { Constraints } from "./constraints.js";
import { Matcher } from "./matcher.js";
import type { Terms } from "./terms.js";
import { Role, type Vocabulary } from "./vocabulary.js";

/** Subsumption is NP-complete. A test that takes more matches than this fails, which only keeps a clause too many. */
const MAX_MATCHES = 20_000;
const PATH_DEPTH = 3;

/** The kept clauses, indexed by their conclusions. */
export class Subsumption {
  private readonly terms: Terms;
  private readonly index: AtomIndex<Clause>;
  private readonly matcher: Matcher;
  private taken = new Uint8Array(64);
  private matches = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly constraints: Constraints,
  ) {
    this.terms = vocabulary.terms;
    this.index = new AtomIndex(this.terms);
    this.matcher = new Matcher(this.terms);
  }

  /** Sets the features that rule out most pairs of clauses without matching. */
  describe(clause: Clause): void {
    const { hypotheses } = clause;
    for (let i = 0; i < hypotheses.length; i++) {
      if (this.vocabulary.roleOf(hypotheses[i]) === Role.Ordinary) clause.ordinaryCount++;
      clause.symbols |= this.terms.symbols(hypotheses[i]);
      this.addPaths(clause, hypotheses[i], 0, PATH_DEPTH);
    }
  }

  insert(clause: Clause): void {
    this.index.insert(clause.conclusion, clause);
  }

  remove(clause: Clause): void {
    this.index.remove(clause.conclusion, clause);
  }

  isSubsumed(clause: Clause): boolean {
    const leaves = this.index.leaves(clause.conclusion, Wanted.Generalisations);
    for (let i = 0; i < leaves.length; i++) {
      const { items } = leaves[i];
      for (let j = items.length - 1; j >= 0; j--)
        if (maySubsume(items[j], clause) && this.subsumes(items[j], clause)) return true;
    }
    return false;
  }

  subsumedBy(clause: Clause): Clause[] {
    const found: Clause[] = [];
    const leaves = this.index.leaves(clause.conclusion, Wanted.Instances);
    for (let i = 0; i < leaves.length; i++) {
      const { items } = leaves[i];
      for (let j = 0; j < items.length; j++)
        if (maySubsume(clause, items[j]) && this.subsumes(clause, items[j])) found.push(items[j]);
    }
    return found;
  }

  private subsumes(general: Clause, specific: Clause): boolean {
    this.matcher.reset(general.variableCount);
    if (!this.matcher.match(general.conclusion, specific.conclusion)) return false;
    if (specific.hypotheses.length > this.taken.length) this.taken = new Uint8Array(2 * specific.hypotheses.length);
    this.matches = MAX_MATCHES;
    return this.embeds(general, specific, 0);
  }

  private embeds(general: Clause, specific: Clause, next: number): boolean {
    const { matcher, taken } = this;
    if (next === general.hypotheses.length) return this.constraintsFollow(general, specific);
    const pattern = general.hypotheses[next];
    const takes = this.vocabulary.roleOf(pattern) === Role.Ordinary ? 1 : 0;
    const { hypotheses } = specific;
    const { mark } = matcher;
    for (let i = 0; i < hypotheses.length; i++) {
      if (taken[i] === 1) continue;
      if (matcher.match(pattern, hypotheses[i])) {
        const isForced = matcher.mark === mark;
        taken[i] = takes;
        const isFound = this.matches-- > 0 && this.embeds(general, specific, next + 1);
        taken[i] = 0;
        if (isFound || isForced) return isFound;
      }
      matcher.undo(mark);
    }
    return false;
  }

  private constraintsFollow({ constraints }: Clause, specific: Clause): boolean {
    for (let i = 0; i < constraints.length; i++) {
      const wanted = this.matcher.instance(constraints[i], specific.variableCount);
      if (!this.constraints.imply(specific.constraints, wanted)) return false;
    }
    return true;
  }

  /** Sets a bit for each symbol near the root of a hypothesis, together with the way to it. */
  private addPaths(clause: Clause, term: number, path: number, depth: number): void {
    const { terms } = this;
    const hash = mix(path, terms.head(term));
    if ((hash & 32) === 0) clause.lowPaths |= 1 << hash;
    else clause.highPaths |= 1 << hash;
    for (let i = 0; depth > 0 && i < terms.arity(term); i++)
      if (terms.arg(term, i) > 0) this.addPaths(clause, terms.arg(term, i), (hash + i) | 0, depth - 1);
  }
}

function maySubsume(general: Clause, specific: Clause): boolean {
  const missing =
    (general.lowPaths & ~specific.lowPaths) |
    (general.highPaths & ~specific.highPaths) |
    (general.symbols & ~specific.symbols);
  return missing === 0 && general.ordinaryCount <= specific.ordinaryCount;
}

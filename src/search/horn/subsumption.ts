/*
 * A clause subsumes another if one of its instances has the same conclusion, hypotheses among the other's, and
 * constraints that the other's imply. Two ordinary hypotheses must not become one: completeness is proved by induction
 * on the sizes of the hypotheses' derivations, whose sum must not grow. Blocking hypotheses have none.
 */
import { mix } from "../../logic/flat/term-store.js";
import { AtomIndex, Wanted } from "./atom-index.js";
import { type Clause, hasFeaturesOf } from "./clause.js";
import type { Constraints } from "./constraints.js";
import { Matcher } from "./matcher.js";
import type { Terms } from "./terms.js";
import { Role, type Vocabulary } from "./vocabulary.js";

/** Hypotheses are first tried in order. A test that takes more matches than this starts again, with more care. */
const MATCHES_IN_ORDER = 40;
/** Subsumption is NP-complete. A test that makes more choices than this fails, which only keeps a clause too many. */
const MAX_CHOICES = 2000;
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
      if (this.vocabulary.roleOf(hypotheses[i]) === Role.Ordinary) {
        clause.ordinaryCount++;
        // A rule's hypotheses of this form need not be among a clause's.
        if (this.terms.isFlat(hypotheses[i])) continue;
      }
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
    this.matches = MATCHES_IN_ORDER + general.hypotheses.length;
    if (this.embeds(general, specific, 0)) return true;
    if (this.matches >= 0) return false;
    this.matches = MAX_CHOICES;
    return this.embedsNarrowestFirst(general, specific, general.hypotheses);
  }

  /** Always places next the hypothesis that has the fewest places left. */
  private embedsNarrowestFirst(general: Clause, specific: Clause, patterns: readonly number[]): boolean {
    if (patterns.length === 0) return this.constraintsFollow(general, specific);
    const { matcher, taken } = this;
    const { hypotheses } = specific;
    const { mark } = matcher;
    let narrowest = 0;
    let places: number[] | undefined;
    for (let i = 0; i < patterns.length && (places === undefined || places.length > 1); i++) {
      const own: number[] = [];
      for (let j = 0; j < hypotheses.length && (places === undefined || own.length < places.length); j++) {
        if (taken[j] === 0 && matcher.match(patterns[i], hypotheses[j])) own.push(j);
        matcher.undo(mark);
      }
      if (places !== undefined && own.length >= places.length) continue;
      narrowest = i;
      places = own;
    }
    const others = patterns.toSpliced(narrowest, 1);
    for (const place of places!) {
      if (this.matches-- <= 0) return false;
      matcher.match(patterns[narrowest], hypotheses[place]);
      taken[place] = this.vocabulary.roleOf(hypotheses[place]) === Role.Ordinary ? 1 : 0;
      const isFound = this.embedsNarrowestFirst(general, specific, others);
      taken[place] = 0;
      if (isFound) return true;
      matcher.undo(mark);
    }
    return false;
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
  return hasFeaturesOf(general, specific) && general.ordinaryCount <= specific.ordinaryCount;
}

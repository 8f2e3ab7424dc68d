/*
 * Which hypothesis a clause resolves on. Any choice is complete, so this decides only whether and how soon the search
 * ends. It never takes a blocking atom or `attacker(X)`, and avoids those that would feed a clause its own results.
 */
import type { SelectionHint } from "../../logic/problem.js";
import { AtomIndex, Wanted } from "./atom-index.js";
import { type Clause, type Draft, sourceOf } from "./clause.js";
import { Matcher } from "./matcher.js";
import { recurringInference } from "./recurrence.js";
import { resolve } from "./resolution.js";
import { type Terms, variableAt } from "./terms.js";
import { Unifier } from "./unifier.js";
import { Role, type Vocabulary } from "./vocabulary.js";

/** Covers the instances of the pattern that have variables for these variables of it. */
interface Format {
  readonly pattern: number;
  readonly variables: readonly number[];
  readonly weight: number;
}

/** A hypothesis weighs its size unless a format says otherwise, and is selected if it outweighs the conclusion. */
const CONCLUSION = -1;
const LOOP = -7000;
const UNRESTRICTED_CONCLUSION = -10_000;
const PREFERRED = 1 << 25;

export class Selection {
  private readonly terms: Terms;
  private readonly matcher: Matcher;
  /** The unary predicates that build larger facts from `P(X)`, as the attacker's does. */
  private readonly growing = new Set<number>();
  private deepest = 0;
  private readonly formats: Record<SelectionHint["on"] | "loop", AtomIndex<Format>>;

  constructor(
    private readonly vocabulary: Vocabulary,
    inputs: readonly Draft[],
    hints: readonly SelectionHint[],
    private readonly prefers: "largest" | "smallest",
  ) {
    const { terms } = vocabulary;
    this.terms = terms;
    this.matcher = new Matcher(terms);
    this.formats = { hypothesis: new AtomIndex(terms), conclusion: new AtomIndex(terms), loop: new AtomIndex(terms) };
    for (const { conclusion, hypotheses } of inputs) {
      const isFedBy = (atom: number): boolean =>
        terms.head(atom) === terms.head(conclusion) && terms.isUnrestricted(atom);
      if (terms.bound(conclusion) > 0 && hypotheses.some(isFedBy)) this.growing.add(terms.head(conclusion));
    }
    for (const hint of hints) {
      const pattern = vocabulary.own(hint.pattern);
      const variables = terms.variablesOf([pattern]).filter((index) => !hint.wildcards.includes(index));
      const weight = hint.weight < 0 ? hint.weight : PREFERRED + hint.weight;
      this.formats[hint.on].insert(pattern, { pattern, variables, weight });
    }
  }

  /**
   * Remembers clauses such as `I({X}k) -> I({f(X)}k)`, whose conclusion is a larger instance of a hypothesis. Selecting
   * that hypothesis feeds the clause its own results, and selecting one like it in another clause unrolls the same loop.
   */
  noticeLoops({ conclusion, hypotheses, variableCount }: Draft): void {
    const { terms, matcher } = this;
    for (let i = 0; i < hypotheses.length; i++) {
      const pattern = hypotheses[i];
      if (terms.size(conclusion) <= terms.size(pattern) || terms.isUnrestricted(pattern)) continue;
      matcher.reset(variableCount);
      if (!matcher.match(pattern, conclusion)) continue;
      const grows = (index: number): boolean =>
        matcher.valueAt(index) > 0 && terms.variablesOf([matcher.valueAt(index)]).includes(index);
      const variables = terms.variablesOf([pattern]).filter(grows);
      if (variables.length > 0 && this.weightIn("loop", pattern) === undefined)
        this.formats.loop.insert(pattern, { pattern, variables, weight: LOOP });
    }
  }

  /**
   * Looks for a loop through several clauses behind a solved clause that is deeper than any before it. Returns the
   * hypothesis that the loop is fed through, if it is a new one.
   */
  noticeRecurrence(solved: Clause): number | undefined {
    const { terms } = this;
    if (terms.depth(solved.conclusion) <= this.deepest || sourceOf(solved.origin).kind === "input") return undefined;
    this.deepest = terms.depth(solved.conclusion);
    const inference = recurringInference(terms, solved, (atom) => this.weightIn("loop", atom) !== undefined);
    if (!inference) return undefined;
    const { selected: pattern, solved: partner, selecting } = inference;
    const unifier = new Unifier(terms);
    resolve(unifier, partner, selecting, pattern);
    const depthOf = (index: number): number => terms.depth(unifier.instance(variableAt(index)));
    const variables = terms
      .variablesOf([pattern])
      .sort((one, other) => depthOf(other) - depthOf(one))
      .slice(0, 1);
    if (variables.length === 0) return undefined;
    this.formats.loop.insert(pattern, { pattern, variables, weight: LOOP });
    return pattern;
  }

  /** The hypothesis, or zero if the clause is to count as solved. */
  select({ conclusion, hypotheses }: Draft, isGoal: boolean): number {
    const { terms } = this;
    let best = 0;
    let most = -Infinity;
    for (let i = 0; i < hypotheses.length; i++) {
      const atom = hypotheses[i];
      if (terms.isUnrestricted(atom) || this.vocabulary.roleOf(atom) !== Role.Ordinary) continue;
      const size = this.prefers === "largest" ? terms.size(atom) : 1 / terms.size(atom);
      const weight = this.weightIn("hypothesis", atom) ?? this.weightIn("loop", atom) ?? size;
      if (weight > most) {
        best = atom;
        most = weight;
      }
    }
    if (most >= 0) return best;
    if (best === 0) {
      // Leaving `Agent(X)` unselected keeps one clause for all agents, but a goal must know that there is one.
      const isFinite = (atom: number): boolean =>
        !this.growing.has(terms.head(atom)) && this.weightIn("hypothesis", atom) === undefined;
      return isGoal || terms.isUnrestricted(conclusion) ? (this.selectable(hypotheses).find(isFinite) ?? 0) : 0;
    }
    // A clause that takes a message apart would feed every other one, and itself, if it selected nothing.
    if (terms.isUnrestricted(conclusion)) return most > UNRESTRICTED_CONCLUSION ? best : 0;
    if (most > (this.weightIn("conclusion", conclusion) ?? CONCLUSION)) return best;
    if (this.weightIn("loop", conclusion) === undefined) return 0;
    return this.selectable(hypotheses).find((atom) => terms.depth(atom) > terms.depth(conclusion)) ?? 0;
  }

  /** The hypotheses that weigh their size, the largest first. Any of them is as safe to select as another. */
  unhinted(hypotheses: readonly number[]): number[] {
    return this.selectable(hypotheses).filter(
      (atom) =>
        !this.terms.isUnrestricted(atom) &&
        (this.weightIn("hypothesis", atom) ?? this.weightIn("loop", atom)) === undefined,
    );
  }

  /** All that a goal can be made to resolve on, the largest first. */
  selectable(hypotheses: readonly number[]): number[] {
    return hypotheses.filter((atom) => this.vocabulary.roleOf(atom) === Role.Ordinary);
  }

  private weightIn(kind: keyof Selection["formats"], atom: number): number | undefined {
    if (this.formats[kind].isEmpty) return undefined;
    const { matcher } = this;
    const formats = this.formats[kind].candidates(atom, Wanted.Generalisations);
    for (let i = 0; i < formats.length; i++) {
      const { pattern, variables, weight } = formats[i];
      matcher.reset(this.terms.bound(pattern));
      if (matcher.match(pattern, atom) && variables.every((index) => matcher.valueAt(index) < 0)) return weight;
    }
    return undefined;
  }
}

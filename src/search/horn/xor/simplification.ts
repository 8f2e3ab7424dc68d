/*
 * Replaces a clause by simpler ones that say the same, given that closed predicates are closed and data opens.
 * The hypotheses of a closed predicate end in echelon form: a variable that stands bare in one of them is the whole of
 * it, and is bare in no other, unless it also lies below a summand there.
 */
import { substituteAll } from "../../../logic/substitution.js";
import { occursIn } from "../../../logic/subterms.js";
import { apply, sum, summands, type Term } from "../../../logic/term.js";
import { type Draft, type Hypothesis, instance, termsOf, type Use } from "./clause.js";
import type { Conditions } from "./conditions.js";
import type { Generators } from "./generators.js";
import { applyLemma } from "./lemmas.js";
import { matchOf } from "./matching.js";
import { isUnrestricted } from "./selection.js";
import type { Vocabulary } from "./vocabulary.js";

/** Lemmas may feed each other without end, and need not be used. */
const MAX_LEMMA_STEPS = 12;
const MAX_BUILDING_DEPTH = 6;

export class Simplifier {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly conditions: Conditions,
    private readonly generators: Generators,
  ) {}

  simplify(given: Draft, isGoal: boolean, lemmaSteps = 0): Draft[] {
    const { vocabulary, conditions } = this;
    const draft = this.withoutSettledConstraints(this.inEchelonForm(given));
    if (!draft || draft.hypotheses.some(({ atom }) => conditions.isReducible(atom))) return [];
    if (!isGoal && conditions.isReducible(draft.head[0])) return [];
    const cases = lemmaSteps < MAX_LEMMA_STEPS && applyLemma(draft, isGoal, vocabulary, conditions);
    if (cases) return cases.flatMap((next) => this.simplify(next, isGoal, lemmaSteps + 1));
    const shorter = this.withoutBuildable(draft);
    return (isGoal ? [shorter] : this.conclusionsOf(shorter)).map((next) => this.withoutIdleVariables(next));
  }

  private inEchelonForm(draft: Draft): Draft {
    const { vocabulary } = this;
    for (;;) {
      const hypotheses = this.reduced(draft.hypotheses);
      const known = hypotheses
        .map(({ atom }) => atom)
        .filter((atom) => vocabulary.isClosed(atom) && isUnrestricted(atom));
      const values: Term[] = [];
      for (const { atom } of hypotheses) {
        const parts = vocabulary.isClosed(atom) ? summands(atom.args[0]) : [];
        const isPivot = (part: Term): boolean =>
          part.variable >= 0 &&
          parts.every((other) => other === part || !occursIn(part, other)) &&
          known.every(({ symbol, args }) => args[0] !== part || vocabulary.isWithin(atom.symbol, symbol));
        const pivot = parts.length > 1 && parts.find(isPivot);
        if (!pivot) continue;
        // X becomes X + r. That is a bijection on values, and turns P(X + r) into P(X).
        values[pivot.variable] = atom.args[0];
        break;
      }
      draft = instance({ ...draft, hypotheses }, values);
      if (values.length === 0) return draft;
    }
  }

  /** Takes each variable that is known out of the sums that hold it, and drops `P(0)` and copies. */
  private reduced(hypotheses: readonly Hypothesis[]): Hypothesis[] {
    const { vocabulary } = this;
    const distinct = [...new Map(hypotheses.map((hypothesis) => [hypothesis.atom, hypothesis])).values()];
    const result = [...distinct];
    for (const [i, { atom, epoch }] of distinct.entries()) {
      if (!vocabulary.isClosed(atom)) continue;
      const others = result.filter((_, j) => j !== i);
      const rest = this.withoutKnown(atom, others, (part) => part.variable >= 0);
      if (rest !== atom) result[i] = { atom: rest, epoch: epoch + 1 };
    }
    const kept = result.filter(({ atom }) => !vocabulary.isClosed(atom) || atom.args[0] !== vocabulary.signature.zero);
    return result.every((hypothesis, i) => hypothesis === distinct[i]) ? kept : this.reduced(kept);
  }

  /** The atom of a closed predicate, less those of its summands that are hypotheses themselves. */
  private withoutKnown(atom: Term, hypotheses: readonly Hypothesis[], mayGo: (part: Term) => boolean): Term {
    const parts = summands(atom.args[0]);
    const kept = parts.filter((part) => !mayGo(part) || !this.isGiven(part, atom, hypotheses));
    return kept.length === parts.length ? atom : apply(atom.symbol, [sum(this.vocabulary.signature, kept)]);
  }

  /** Whether a hypothesis says that the closed predicate of `like` holds of the term. */
  private isGiven(term: Term, like: Term, hypotheses: readonly Hypothesis[]): boolean {
    return hypotheses.some(({ atom }) => atom.args[0] === term && this.vocabulary.isWithin(atom.symbol, like.symbol));
  }

  private withoutSettledConstraints(draft: Draft): Draft | undefined {
    const constraints: Term[] = [];
    for (const constraint of new Set(draft.constraints)) {
      const holds = this.conditions.judge(constraint, draft.limit);
      if (holds === false) return undefined;
      if (!holds) constraints.push(constraint);
    }
    return { ...draft, constraints };
  }

  /** Drops each hypothesis whose summands the solved clauses build from the other hypotheses. */
  private withoutBuildable(draft: Draft): Draft {
    let { hypotheses, uses } = draft;
    for (const hypothesis of draft.hypotheses) {
      if (!this.vocabulary.isClosed(hypothesis.atom)) continue;
      const others = hypotheses.filter((other) => other !== hypothesis);
      const found = this.build(hypothesis.atom, others, 0);
      if (found) [hypotheses, uses] = [others, [...uses, ...found]];
    }
    return { ...draft, hypotheses, uses };
  }

  private build(atom: Term, given: readonly Hypothesis[], depth: number): Use[] | undefined {
    if (!this.vocabulary.isClosed(atom)) return given.some((other) => other.atom === atom) ? [] : undefined;
    if (this.isGiven(atom.args[0], atom, given)) return [];
    const uses: Use[] = [];
    for (const part of summands(atom.args[0])) {
      const found = this.isGiven(part, atom, given) ? [] : this.buildSummand(part, atom, given, depth);
      if (!found) return undefined;
      uses.push(...found);
    }
    return uses;
  }

  private buildSummand(part: Term, atom: Term, given: readonly Hypothesis[], depth: number): Use[] | undefined {
    if (part.variable >= 0 || depth === MAX_BUILDING_DEPTH) return undefined;
    for (const [solved, pattern] of this.generators.candidates(atom, part)) {
      const values = solved.head[0].args[0] === pattern && solved.constraints.length === 0 && matchOf(pattern, part);
      if (!values || values.filter(Boolean).length < solved.variableCount) continue;
      const uses: Use[] = [{ source: solved, values: values as Term[] }];
      const premises = substituteAll(
        solved.hypotheses.map((hypothesis) => hypothesis.atom),
        values,
      );
      const isBuilt = premises.every((premise) => {
        const found = this.build(premise, given, depth + 1);
        uses.push(...(found ?? []));
        return found !== undefined;
      });
      if (isBuilt) return uses;
    }
    return undefined;
  }

  /** Takes what is known out of the conclusion, and splits data. A tautology leaves nothing. */
  private conclusionsOf(draft: Draft): Draft[] {
    const { vocabulary } = this;
    const { head, hypotheses, uses } = draft;
    const isClosed = vocabulary.isClosed(head[0]);
    const conclusion = isClosed ? this.withoutKnown(head[0], hypotheses, () => true) : head[0];
    if (hypotheses.some(({ atom }) => atom === conclusion)) return [];
    if (isClosed && conclusion.args[0] === vocabulary.signature.zero) return [];
    const projections = vocabulary.projectionsOf(conclusion);
    if (!projections) return [{ ...draft, head: [conclusion] }];
    return projections.flatMap((source, i) => {
      const values = matchOf(vocabulary.problem.clauses[source].hypotheses[0], conclusion)!;
      const use = { source, values: Array.from(values, (value) => value ?? vocabulary.signature.zero) };
      const part = apply(conclusion.symbol, [conclusion.args[0].args[i]]);
      return this.conclusionsOf({ ...draft, head: [part], uses: [...uses, use] });
    });
  }

  /** A closed predicate holds of something, so `P(X)` asks nothing if X occurs nowhere else. */
  private withoutIdleVariables(draft: Draft): Draft {
    const terms = termsOf(draft);
    const isIdle = (atom: Term): boolean =>
      this.vocabulary.isClosed(atom) &&
      isUnrestricted(atom) &&
      terms.filter((term) => occursIn(atom.args[0], term)).length === 1;
    return { ...draft, hypotheses: draft.hypotheses.filter(({ atom }) => !isIdle(atom)) };
  }
}

/*
 * Which hypothesis a clause resolves on, and on which of its summands. Any hypothesis will do for completeness. The one
 * that the fewest solved clauses can supply is taken, since the clause is idle until one does.
 */
import { unifiers } from "../../../algebra/xor-unification.js";
import { occursIn, variablesOf } from "../../../logic/subterms.js";
import { summands, type Term } from "../../../logic/term.js";
import type { Clause, Selected } from "./clause.js";
import type { Generators } from "./generators.js";
import { matchOf, mayUnify } from "./matching.js";
import type { Vocabulary } from "./vocabulary.js";

/** Covers the instances of the pattern that have variables for these variables of it. */
interface Loop {
  readonly pattern: Term;
  readonly growing: readonly number[];
}

export class Selection {
  private readonly loops: Loop[] = [];

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly generators: Generators,
  ) {}

  /** Remembers a hypothesis of which the conclusion is a deeper instance: selecting it would feed the clause its results. */
  noticeLoops({ head: [conclusion], hypotheses }: Clause): void {
    for (const { atom: pattern } of hypotheses) {
      const values = conclusion.depth > pattern.depth && !isUnrestricted(pattern) && matchOf(pattern, conclusion);
      if (!values || this.isLoop(pattern) || this.generators.partsOf(pattern).length > 1) continue;
      const growing = variablesOf([pattern]).filter(
        (index) => values[index]!.depth > 0 && variablesOf([values[index]!]).includes(index),
      );
      if (growing.length > 0) this.loops.push({ pattern, growing });
    }
  }

  select(clause: Clause, isGoal: boolean): Selected | undefined {
    return this.best(clause, this.eligible(clause, isGoal));
  }

  /** Also takes a hypothesis that may loop, or `P(X)` if P is not closed. */
  force(clause: Clause): Selected | undefined {
    const positions = [...clause.hypotheses.keys()].filter((i) => this.choicesIn(clause, i).length > 0);
    const restricted = positions.filter((i) => !isUnrestricted(clause.hypotheses[i].atom));
    return this.best(clause, restricted.length > 0 ? restricted : positions);
  }

  private eligible(clause: Clause, isGoal: boolean): number[] {
    const { head, hypotheses } = clause;
    const positions = [...hypotheses.keys()].filter((i) => this.choicesIn(clause, i).length > 0);
    // A solved clause with a bare variable in its conclusion would supply every summand.
    const isGeneral = !isGoal && this.generators.partsOf(head[0]).some((part) => part.variable >= 0);
    const usual = positions.filter(
      (i) => !isUnrestricted(hypotheses[i].atom) && (isGeneral || !this.isLoop(hypotheses[i].atom)),
    );
    return usual.length === 0 && isGeneral ? positions : usual;
  }

  private best(clause: Clause, positions: readonly number[]): Selected | undefined {
    let best: Selected | undefined;
    let least = Infinity;
    for (const position of positions) {
      const { atom } = clause.hypotheses[position];
      const choices = this.choicesIn(clause, position);
      const hasOpenSummand = choices.some(([part]) => !part.ground);
      for (const parts of choices) {
        const supplies = parts.reduce((count, part) => count + this.generators.candidates(atom, part).length, 0);
        // Each cancellation may bring new copies of the summands that have variables, so those go before they pile up.
        if (supplies > 0 && hasOpenSummand && parts[0].ground) continue;
        // Data comes first, so that its parts are there to be compared. Among equals, the largest has the fewest instances.
        const cost = this.vocabulary.projectionsOf(atom) && supplies > 0 ? 0.75 : supplies + 0.5 / parts[0].size;
        if (cost < least) [best, least] = [{ position, summands: parts }, cost];
      }
    }
    return best;
  }

  /**
   * The sets of summands that may be selected. If each bare variable lies below one of a set, then the largest of the
   * set is larger than every summand of the variables' values, and so is none of them.
   */
  private choicesIn({ hypotheses, variableCount }: Clause, position: number): (readonly Term[])[] {
    const { atom } = hypotheses[position];
    if (this.vocabulary.isBlocking(atom)) return [];
    const parts = this.generators.partsOf(atom);
    const [bare, compound] = [parts.filter((part) => part.variable >= 0), parts.filter((part) => part.variable < 0)];
    if (bare.length === 0) return compound.map((part) => [part]);
    const covers = (set: readonly Term[]): boolean =>
      bare.every((unknown) => set.some((part) => this.liesBelow(unknown, part, set, variableCount)));
    const single = compound.map((part) => [part]).filter(covers);
    if (single.length > 0) return single;
    const holders = compound.filter((part) => bare.some((unknown) => occursIn(unknown, part)));
    return covers(holders) ? [holders] : [];
  }

  /** Whether one of `set` that is a summand of the variable's value is a subterm of the term's: no sum can cancel it. */
  private liesBelow(unknown: Term, term: Term, set: readonly Term[], limit: number): boolean {
    if (term === unknown || term.ground) return term === unknown;
    const below = (part: Term): boolean => this.liesBelow(unknown, part, set, limit);
    if (term.symbol.kind !== "xor") return term.args.some(below);
    const meet = (left: Term, right: Term): boolean =>
      mayUnify(left, right) && unifiers(this.vocabulary.signature, left, right, limit).length > 0;
    return summands(term).some((part) => {
      const kept = part === unknown ? set : [part];
      return (
        below(part) &&
        term.args.every((other) => other === part || (other.variable < 0 && !kept.some((one) => meet(one, other))))
      );
    });
  }

  private isLoop(atom: Term): boolean {
    return this.loops.some(({ pattern, growing }) => {
      const values = matchOf(pattern, atom);
      return values !== undefined && growing.every((index) => values[index]!.variable >= 0);
    });
  }
}

/** `P(X)`. */
export function isUnrestricted({ args }: Term): boolean {
  return args.length === 1 && args[0].variable >= 0;
}

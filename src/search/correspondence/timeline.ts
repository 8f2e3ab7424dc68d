/* The order of a case's facts in time, as far as it holds in all of the case's runs. */
import type { RunVocabulary } from "../../model/correspondence.js";
import { type Fact, sessionKey } from "./case.js";
import type { Order } from "./statement.js";

const UNKNOWN = 0;
const NO_LATER = 1;
const EARLIER = 2;

export class Timeline {
  /** For each fact, the first that is known to be the same execution. */
  readonly moments: readonly number[];
  private readonly levels = new Map<number, number[]>();

  constructor(
    private readonly facts: readonly Fact[],
    private readonly vocabulary: RunVocabulary,
  ) {
    const keys = facts.map(({ atom }) =>
      atom.symbol === vocabulary.begin ? sessionKey(atom.args[1], vocabulary) : undefined,
    );
    this.moments = keys.map((key, i) => (key === undefined ? i : keys.indexOf(key)));
  }

  holds(relation: Order["relation"], left: number, right: number): boolean {
    if (relation === "=") return this.moments[left] === this.moments[right];
    if (relation === "<>")
      return this.areApart(left, right) || this.holds("<", left, right) || this.holds("<", right, left);
    const level = this.levelsBefore(this.moments[right])[this.moments[left]];
    return level === EARLIER || (level === NO_LATER && (relation === "<=" || this.areApart(left, right)));
  }

  /** Whether each premise can be given one of the facts that is no later, with some fact strictly earlier. */
  precedesPremises(earlier: readonly number[], premise = 0, isSmaller = false): boolean {
    if (earlier.length === 0) return isSmaller;
    return earlier.some(
      (fact, i) =>
        this.holds("<=", fact, premise) &&
        this.precedesPremises(earlier.toSpliced(i, 1), premise + 1, isSmaller || this.holds("<", fact, premise)),
    );
  }

  isTraced(position: number): boolean {
    return this.facts.some(({ isTraced }, i) => isTraced && this.moments[i] === this.moments[position]);
  }

  /** Events of two names, or of two statements, never happen at once. */
  private areApart(left: number, right: number): boolean {
    const { begin, sessions } = this.vocabulary;
    const [one, other] = [this.facts[left].atom, this.facts[right].atom];
    if (one.symbol !== begin || other.symbol !== begin) return false;
    const statements = [one.args[1].symbol, other.args[1].symbol];
    return (
      one.args[0].symbol !== other.args[0].symbol ||
      (statements[0] !== statements[1] && statements.every((symbol) => sessions.has(symbol)))
    );
  }

  /** How each moment stands to the target: the least fixed point of the facts' bounds. */
  private levelsBefore(target: number): number[] {
    const { facts, moments } = this;
    const known = this.levels.get(target);
    if (known) return known;
    const levels: number[] = facts.map((_, i) => (i === target ? NO_LATER : UNKNOWN));
    for (let isGrowing = true; isGrowing;) {
      isGrowing = false;
      for (const [i, { bound, isStrict }] of facts.entries()) {
        const weakest = bound?.length ? Math.min(...bound.map((later) => levels[moments[later]])) : UNKNOWN;
        const level = weakest !== UNKNOWN && isStrict ? EARLIER : weakest;
        if (level <= levels[moments[i]]) continue;
        levels[moments[i]] = level;
        isGrowing = true;
      }
    }
    this.levels.set(target, levels);
    return levels;
  }
}

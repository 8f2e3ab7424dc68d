/*
 * Drops hypotheses and constraints that a clause does not need. The result subsumes the clause, so no proof of secrecy
 * can suffer. Each step also says how the dropped hypothesis is met, so that derivations can still be written out.
 */
import { type Clause, type Draft, NONE, type ClauseOrigin, type Use } from "./clause.js";
import type { Constraints } from "./constraints.js";
import { Matcher } from "./matcher.js";
import type { Rules } from "./rules.js";
import { indexOfVariable, type Terms, variableAt } from "./terms.js";
import { Role, type Vocabulary } from "./vocabulary.js";
import type { Witness } from "./witnesses.js";

const MAX_MATCHES = 500;
/** In `owners`: the variable is in the conclusion, or in several hypotheses. */
const CONCLUDED = -2;
const SHARED = -3;
const UNUSED = -1;

export class Shortening {
  private readonly terms: Terms;
  private readonly matcher: Matcher;
  private matches = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly constraints: Constraints,
    private readonly rules: Rules,
    /** By predicate. */
    private readonly witnesses: ReadonlyMap<number, Witness>,
  ) {
    this.terms = vocabulary.terms;
    this.matcher = new Matcher(this.terms);
  }

  /** Drops the hypotheses that solved clauses derive from the others. */
  withoutDerivable(clause: Clause): Draft {
    const uses: Use[] = [];
    let { hypotheses } = clause;
    for (let i = 0; i < hypotheses.length; i++) {
      const atom = hypotheses[i];
      if (this.terms.isUnrestricted(atom) || this.vocabulary.roleOf(atom) !== Role.Ordinary) continue;
      const others = hypotheses.toSpliced(i, 1);
      if (!this.rules.derive(atom, others, clause, uses)) continue;
      hypotheses = others;
      i--;
    }
    if (uses.length === 0) return clause;
    return revised(clause, hypotheses, clause.constraints, {
      kind: "shortened",
      parent: clause.origin,
      uses,
      assumed: NONE,
    });
  }

  /** Drops what concerns only variables that nothing else uses, and hypotheses that are instances of the others. */
  withoutUnused(clause: Draft): Draft {
    for (;;) {
      const owners = this.ownersOf(clause);
      const shorter = this.withoutUnrestricted(clause, owners);
      const condensed = this.condensed(shorter, owners);
      if (condensed === shorter) return shorter;
      clause = condensed;
    }
  }

  /** By variable: the position of the one hypothesis that has it, if that is all. */
  private ownersOf({ conclusion, hypotheses, variableCount }: Draft): number[] {
    const { terms } = this;
    const owners = new Array<number>(variableCount).fill(UNUSED);
    terms.eachVariable(conclusion, terms.newStamp(), (index) => {
      owners[index] = CONCLUDED;
    });
    if (!owners.includes(UNUSED)) return owners;
    let position = 0;
    const own = (index: number): void => {
      if (owners[index] === UNUSED) owners[index] = position;
      else if (owners[index] >= 0 && owners[index] !== position) owners[index] = SHARED;
    };
    for (; position < hypotheses.length; position++) terms.eachVariable(hypotheses[position], terms.newStamp(), own);
    return owners;
  }

  private withoutUnrestricted(clause: Draft, owners: number[]): Draft {
    const { terms } = this;
    const assumed: number[] = [];
    const constrained = clause.constraints.length > 0 ? terms.variablesOf(clause.constraints) : NONE;
    for (let i = 0; i < clause.hypotheses.length; i++) {
      const atom = clause.hypotheses[i];
      const index = terms.isUnrestricted(atom) ? indexOfVariable(terms.arg(atom, 0)) : -1;
      const witness = index >= 0 && owners[index] === i ? this.witnesses.get(terms.head(atom)) : undefined;
      if (witness === undefined || (!witness.isInfinite && (constrained as number[]).includes(index))) continue;
      assumed.push(atom);
      owners[index] = UNUSED;
    }
    if (assumed.length === 0 && clause.constraints.length === 0) return clause;
    const constraints =
      clause.constraints.length > 0
        ? this.constraints.project(clause.constraints, (index) => owners[index] !== UNUSED)
        : NONE;
    if (assumed.length === 0) return revised(clause, clause.hypotheses, constraints, clause.origin);
    const hypotheses = clause.hypotheses.filter((atom) => !assumed.includes(atom));
    return revised(clause, hypotheses, constraints, { kind: "shortened", parent: clause.origin, uses: NONE, assumed });
  }

  /** An instance with the same conclusion that maps all the hypotheses into fewer of them says the same. */
  private condensed(clause: Draft, owners: readonly number[]): Draft {
    const { matcher, terms } = this;
    const { hypotheses, variableCount } = clause;
    if (hypotheses.length < 2 || owners.every((owner) => owner === CONCLUDED || owner === UNUSED)) return clause;
    matcher.reset(variableCount);
    for (let index = 0; index < variableCount; index++)
      if (owners[index] === CONCLUDED) matcher.match(variableAt(index), variableAt(index));
    const { mark } = matcher;
    this.matches = MAX_MATCHES;
    for (let spare = 0; spare < hypotheses.length; spare++) {
      const atom = hypotheses[spare];
      // Its variable is in another hypothesis, which would have to move too, and that one is tried as the spare.
      if (terms.isUnrestricted(atom) && owners[indexOfVariable(terms.arg(atom, 0))] < UNUSED) continue;
      for (let target = 0; target < hypotheses.length; target++) {
        if (target !== spare && matcher.match(atom, hypotheses[target]) && this.mapsInto(clause, spare, 0)) {
          const values = owners.map((_, index) => matcher.valueAt(index) || variableAt(index));
          const images = hypotheses.map((hypothesis) => matcher.instance(hypothesis, 0));
          const kept = hypotheses.filter((hypothesis) => images.includes(hypothesis));
          const constraints = this.constraints.simplify(clause.constraints.map((one) => matcher.instance(one, 0)));
          return revised(clause, kept, constraints ?? NONE, { kind: "instance", parent: clause.origin, values });
        }
        matcher.undo(mark);
      }
    }
    return clause;
  }

  private mapsInto(clause: Draft, spare: number, next: number): boolean {
    const { matcher } = this;
    const { hypotheses, constraints } = clause;
    if (next === hypotheses.length)
      return constraints.every((constraint) => this.constraints.imply(constraints, matcher.instance(constraint, 0)));
    const { mark } = matcher;
    // A hypothesis is first tried as its own image.
    for (let i = 0; i < hypotheses.length; i++) {
      const target = (next + i) % hypotheses.length;
      if (target !== spare && matcher.match(hypotheses[next], hypotheses[target])) {
        if (this.matches-- > 0 && this.mapsInto(clause, spare, next + 1)) return true;
      }
      matcher.undo(mark);
    }
    return false;
  }
}

function revised(
  { conclusion, variableCount }: Draft,
  hypotheses: readonly number[],
  constraints: readonly number[],
  origin: ClauseOrigin,
): Draft {
  return { conclusion, hypotheses, constraints, variableCount, origin };
}

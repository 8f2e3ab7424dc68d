/*
 * A clause's constraints. Two questions decide what is sound, and both may be answered "no" when in doubt: whether the
 * constraints are contradictory, and whether they imply another. Weakening a clause's own constraints is always sound.
 */
import type { Problem } from "../../logic/problem.js";
import { Arithmetic, type Bounds } from "./arithmetic.js";
import { NONE } from "./clause.js";
import type { Equations } from "./equations.js";
import { Flag, indexOfVariable, type Terms, variableAt } from "./terms.js";
import type { Vocabulary } from "./vocabulary.js";

export class Constraints {
  private readonly terms: Terms;
  private readonly differs: number;
  private readonly universals: readonly number[];
  private readonly arithmetic: Arithmetic | undefined;
  private last: { known: readonly number[]; bounds: Bounds | undefined; comparesNumbers: boolean } | undefined;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly equations: Equations,
    { signature, universals = [], naturals }: Problem,
  ) {
    this.terms = vocabulary.terms;
    this.differs = vocabulary.numberOf(signature.differs);
    this.universals = universals.map((symbol) => this.terms.make(vocabulary.numberOf(symbol), []));
    this.arithmetic = naturals && new Arithmetic(vocabulary, naturals);
  }

  /** The same constraints in solved form, or nothing if they are contradictory. */
  simplify(constraints: readonly number[]): readonly number[] | undefined {
    if (constraints.length === 0) return NONE;
    const { terms, arithmetic } = this;
    const solved: number[] = [];
    const numeric: number[] = [];
    for (let i = 0; i < constraints.length; i++) {
      if (terms.head(constraints[i]) !== this.differs) numeric.push(constraints[i]);
      else if (!this.solveDisequality(constraints[i], solved)) return undefined;
    }
    if (numeric.length === 0) return solved;
    const bounds = arithmetic!.solve(numeric);
    if (!bounds) return undefined;
    const values = solved.length > 0 ? arithmetic!.forcedValues(bounds) : undefined;
    if (values?.size) {
      const valueOf = (index: number): number => values.get(variableAt(index)) ?? variableAt(index);
      if (!this.simplify(solved.map((constraint) => terms.substitute(constraint, valueOf)))) return undefined;
    }
    return solved.concat(arithmetic!.write(bounds, () => true));
  }

  /** The numbers that simplified constraints force on variables. None if a base is a term that is not evaluated. */
  forcedNumbers(constraints: readonly number[]): Map<number, number> | undefined {
    const { terms, arithmetic } = this;
    const numeric = constraints.filter((constraint) => terms.head(constraint) !== this.differs);
    const bounds = numeric.length > 0 ? arithmetic!.solve(numeric) : undefined;
    return bounds?.bases.every((base, i) => i === 0 || base < 0) ? arithmetic!.forcedValues(bounds) : undefined;
  }

  /** Shown by refuting each way in which `wanted` could fail. */
  imply(known: readonly number[], wanted: number): boolean {
    if (known.includes(wanted)) return true;
    if (this.terms.head(wanted) !== this.differs) return this.implyNumeric(known, wanted);
    const cases = this.equalities(wanted, known);
    return cases !== undefined && cases.every((instances) => !this.simplify(instances));
  }

  /** What simplified constraints say of the variables that are kept, without those that the others imply. */
  project(constraints: readonly number[], keeps: (index: number) => boolean): readonly number[] {
    const { terms, arithmetic } = this;
    const isKept = (term: number): boolean => terms.variablesOf([term]).every(keeps);
    const numeric = constraints.filter((constraint) => terms.head(constraint) !== this.differs);
    let kept = constraints.filter((constraint) => terms.head(constraint) === this.differs && isKept(constraint));
    const bounds = numeric.length > 0 ? arithmetic!.write(arithmetic!.solve(numeric)!, isKept) : NONE;
    for (const constraint of kept.length + bounds.length > 1 ? kept : NONE) {
      const others = kept.filter((other) => other !== constraint);
      if (this.imply(others.concat(bounds), constraint)) kept = others;
    }
    return kept.concat(bounds);
  }

  /** One clause is asked about many times in a row, so its bounds are kept. */
  private implyNumeric(known: readonly number[], wanted: number): boolean {
    const arithmetic = this.arithmetic!;
    if (this.last?.known !== known) {
      const numeric = known.filter((constraint) => this.terms.head(constraint) !== this.differs);
      const bounds = arithmetic.solve(numeric);
      const isOnNumber = (constraint: number): boolean =>
        this.terms.variablesOf([constraint]).every((index) => bounds?.bases.includes(variableAt(index)));
      this.last = { known, bounds, comparesNumbers: known.some((one) => !numeric.includes(one) && isOnNumber(one)) };
    }
    const { bounds, comparesNumbers } = this.last;
    if (!bounds || arithmetic.shows(bounds, wanted)) return true;
    return comparesNumbers && arithmetic.negations(wanted).every((negation) => !this.simplify([...known, negation]));
  }

  /**
   * Adds `(x1, ..., xn) <> (t1, ..., tn)`, which denies the one unifier of the two sides, or nothing if they have none.
   * False if some values of the universal variables make the sides equal whatever the others are.
   */
  private solveDisequality(constraint: number, solved: number[]): boolean {
    const { terms } = this;
    const left = terms.arg(constraint, 0);
    const right = terms.arg(constraint, 1);
    if (left === right) return false;
    let result = constraint;
    const isPlain = !terms.has(constraint, Flag.Universal);
    if (isPlain && left < 0 && right < 0) result = left > right ? constraint : terms.make(this.differs, [right, left]);
    else if (!isPlain || left > 0 || terms.bound(right) > 0) {
      const variables = terms.variablesOf([constraint]).sort((one, other) => one - other);
      const cases = this.equalities(constraint, variables.map(variableAt));
      if (cases?.length === 0) return true;
      if (cases?.some((values) => values.every((value, i) => value < 0 && values.indexOf(value) === i))) return false;
      if (cases?.length === 1) result = this.denial(variables, cases[0]) ?? constraint;
    }
    if (!solved.includes(result)) solved.push(result);
    return true;
  }

  /** The `carried` terms under each unifier of the disequality's sides, its universal variables being unknowns too. */
  private equalities(disequality: number, carried: readonly number[]): number[][] | undefined {
    const { terms, universals } = this;
    let free = terms.bound(disequality);
    for (const term of carried) free = Math.max(free, terms.bound(term));
    const opened = terms.replaceConstants(disequality, Flag.Universal, (constant) =>
      variableAt(free + universals.indexOf(constant)),
    );
    return this.equations.unifiers(terms.arg(opened, 0), terms.arg(opened, 1), carried, free + universals.length);
  }

  /** Says that the variables do not have these values. Nothing if the problem has too few universal variables. */
  private denial(variables: readonly number[], values: readonly number[]): number | undefined {
    const { terms, universals, vocabulary } = this;
    const names = new Map<number, number>();
    const bound: number[] = [];
    values.forEach((value, i) => {
      if (value < 0 && !names.has(indexOfVariable(value))) names.set(indexOfVariable(value), variableAt(variables[i]));
      else bound.push(i);
    });
    const pattern = vocabulary.tuple(bound.map((i) => values[i]));
    const unnamed = terms.variablesOf([pattern]).filter((index) => !names.has(index));
    if (unnamed.length > universals.length) return undefined;
    unnamed.forEach((index, i) => names.set(index, universals[i]));
    const left = vocabulary.tuple(bound.map((i) => variableAt(variables[i])));
    const right = terms.substitute(pattern, (index) => names.get(index)!);
    return terms.make(this.differs, right < 0 && right > left ? [right, left] : [left, right]);
  }
}

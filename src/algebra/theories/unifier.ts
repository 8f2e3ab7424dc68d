/*
 * Unification in an algebra. Free symbols are decomposed, and a variable is bound wherever an equation can be turned
 * round to give its value. Any other equation is split into cases by the theory of its head.
 */
import { checkpoint, TermTooLarge } from "../../base/limits.js";
import { type Substitution, variablesFrom } from "../../logic/substitution.js";
import { occursIn, subterms, variablesOf } from "../../logic/subterms.js";
import { type Term, variable } from "../../logic/term.js";
import type { TermPair } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";
import { guessLinearly } from "./guess.js";
import { binding, type Case, type EquationalTheory, NO_SOLUTION, type Split } from "./theory.js";

/** On one branch, beyond a number in proportion to the equations' size. No theory with a complete unifier needs more. */
const SPARE_SPLITS = 500;
/** How many splits that may repeat a branch may have, and how many guesses there are in all: shallow first, then deep. */
const ROUNDS = [
  { repeats: 1, guesses: 40 },
  { repeats: 4, guesses: 5 },
];
/** In all, once the set cannot be complete any more. */
const MAX_CASES_WHEN_INCOMPLETE = 200;
/** Some walks over a term take as long as it is when written out. */
const MAX_SIZE = 4_000_000;

export interface Solution {
  /** No variable that has a value occurs in one. */
  readonly values: Substitution;
  /** The first variable that neither the values nor the caller use. */
  readonly unused: number;
}

interface Branch {
  readonly equations: readonly TermPair[];
  /** Of the unknowns, in their order. */
  readonly values: readonly Term[];
  readonly unused: number;
  readonly splits: number;
  readonly repeats: number;
}

export class Unification {
  /** Once `solutions` has ended: whether every unifier is an instance of one of them. */
  isComplete = true;
  private readonly unknowns: readonly number[];
  private readonly maxSplits: number;
  private spareGuesses = 0;
  private spareCases = 0;
  private maxRepeats = 0;
  private wasCut = false;

  /** New variables are numbered from `unused`, which must exceed every variable in use. */
  constructor(
    private readonly algebra: Algebra,
    private readonly equations: readonly TermPair[],
    private readonly unused: number,
  ) {
    this.unknowns = variablesOf(equations.flat());
    this.maxSplits = SPARE_SPLITS + 8 * subterms(equations.flat()).size;
  }

  *solutions(): Generator<Solution> {
    const seen = new Set<string>();
    for (const { repeats, guesses } of ROUNDS) {
      [this.maxRepeats, this.spareGuesses, this.spareCases] = [repeats, guesses, MAX_CASES_WHEN_INCOMPLETE];
      [this.isComplete, this.wasCut] = [true, false];
      yield* this.search(seen);
      if (!this.wasCut) return;
    }
  }

  private *search(seen: Set<string>): Generator<Solution> {
    const start = { equations: [], values: this.unknowns.map(variable), unused: this.unused, splits: 0, repeats: 0 };
    const stack: Iterator<Branch>[] = [[this.entered(start, { equations: this.equations })].values()];
    while (stack.length > 0) {
      const { done, value } = stack.at(-1)!.next();
      if (done) stack.pop();
      const branch = done ? undefined : this.simplified(value);
      if (!branch) continue;
      if (branch.equations.length > 0) stack.push(this.casesOf(branch));
      else if (seen.size < seen.add(branch.values.map(({ id }) => id).join()).size) yield this.solutionOf(branch);
    }
  }

  private entered(branch: Branch, { equations, values = [] }: Case): Branch {
    const instance = (term: Term): Term => {
      const result = this.algebra.instance(term, values);
      if (result.size > MAX_SIZE && !result.ground) throw new TermTooLarge("a unifier is too large");
      return result;
    };
    return {
      ...branch,
      equations: [...equations, ...branch.equations].map(([left, right]) => [instance(left), instance(right)]),
      values: branch.values.map(instance),
      unused: Math.max(branch.unused, ...variablesOf(values.filter((value) => value !== undefined)).map((i) => i + 1)),
    };
  }

  /** Takes all steps that need no choice. Nothing if one shows that there is no solution. */
  private simplified(start: Branch): Branch | undefined {
    const { algebra } = this;
    for (let branch = start; ;) {
      const equations: TermPair[] = [];
      const seen = new Set<string>();
      const pending = branch.equations.toReversed();
      for (let pair = pending.pop(); pair; pair = pending.pop()) {
        checkpoint();
        const [left, right] = pair;
        if (left === right || seen.size === seen.add(`${left.id} ${right.id}`).size) continue;
        if (left.ground && right.ground) return undefined;
        if (!algebra.isRigid(left) || !algebra.isRigid(right)) equations.push(pair);
        else if (left.symbol !== right.symbol) return undefined;
        else pending.push(...left.args.map((arg, i): TermPair => [arg, right.args[i]]).reverse());
      }
      const solved = this.solvable(equations);
      if (!solved) return { ...branch, equations };
      branch = this.entered({ ...branch, equations }, { equations: [], values: binding(...solved) });
    }
  }

  private solvable(equations: readonly TermPair[]): TermPair | undefined {
    for (const [left, right] of equations) {
      const [first, second] = left.variable < right.variable ? [right, left] : [left, right];
      const solved = isolated(this.algebra, first, second) ?? isolated(this.algebra, second, first);
      if (solved) return solved;
    }
    return undefined;
  }

  private *casesOf(branch: Branch): Generator<Branch> {
    const { algebra } = this;
    const [[left, right], ...others] = branch.equations;
    let { unused } = branch;
    const split = this.splitOf(left, right, others, () => variable(unused++));
    const repeats = branch.repeats + Number(split.mayRepeat ?? false);
    const isCut = branch.splits >= this.maxSplits || repeats > this.maxRepeats;
    this.isComplete &&= !split.isPartial;
    for (const group of split.isPartial && this.spareGuesses-- > 0 ? algebra.groups : []) {
      const values = guessLinearly(algebra, group, branch.equations);
      if (values) yield this.entered(branch, { equations: [], values });
    }
    for (const next of split.cases) {
      this.isComplete &&= !isCut;
      this.wasCut ||= isCut;
      if (isCut || (!this.isComplete && this.spareCases-- <= 0)) return;
      yield this.entered({ ...branch, equations: others, unused, splits: branch.splits + 1, repeats }, next);
    }
  }

  private splitOf(left: Term, right: Term, others: readonly TermPair[], fresh: () => Term): Split {
    const { algebra } = this;
    const holds = (whole: Term, part: Term): boolean =>
      algebra.isRigid(whole) && !whole.ground && whole.args.some((arg) => arg === part || holds(arg, part));
    if (holds(left, right) || holds(right, left)) return NO_SOLUTION;
    const owners = (terms: readonly Term[]): EquationalTheory[] =>
      algebra.theories.filter((theory) => terms.some(({ symbol }) => algebra.theoryOf(symbol) === theory));
    const factors = algebra.groups.flatMap((group) =>
      [left, right].flatMap((side) => [...group.vectorOf(side).keys()]),
    );
    // A variable that occurs in its own value can only be cancelled or erased there, by a theory further down.
    const below = [...subterms([left, right])].filter(({ ground }) => !ground);
    const asked = new Set([...owners([left, right, ...factors]), ...owners(below), ...algebra.groups]);
    for (const theory of asked) {
      const split = theory.solve(left, right, { algebra, others, fresh });
      if (split) return split;
    }
    return NO_SOLUTION;
  }

  /** A change of variables reuses their numbers, so those that are left get new ones. */
  private solutionOf({ values, unused }: Branch): Solution {
    const isBound = (index: number): boolean => values[this.unknowns.indexOf(index)] !== variable(index);
    const reused = variablesOf(values).filter((index) => index < this.unused && isBound(index));
    const renaming: Term[] = [];
    variablesFrom(unused, reused.length).forEach((fresh, i) => (renaming[reused[i]] = fresh));
    const solution: Term[] = [];
    this.unknowns.forEach((index, i) => {
      if (isBound(index)) solution[index] = this.algebra.instance(values[i], renaming);
    });
    return { values: solution, unused: unused + reused.length };
  }
}

/** A variable of the term, and a value without it, such that giving it that value says just the same as `term = target`. */
export function isolated(
  algebra: Algebra,
  term: Term,
  target: Term,
  isWanted: (unknown: Term) => boolean = () => true,
): TermPair | undefined {
  if (term.variable >= 0) return isWanted(term) && !occursIn(term, target) ? [term, target] : undefined;
  if (term.ground) return undefined;
  for (const [part, value] of algebra.theoryOf(term.symbol)?.inversions?.(term, target) ?? []) {
    const solved = isolated(algebra, part, value, isWanted);
    if (solved) return solved;
  }
  return undefined;
}

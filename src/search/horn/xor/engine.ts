/* Resolution with selection modulo xor. It is asked, and answers, as the engine for clauses without sums is. */
import type { TermPair } from "../../../algebra/xor-unification.js";
import { isTooLarge } from "../../../base/limits.js";
import { showClause } from "../../../logic/print.js";
import { atomsOf, type Problem } from "../../../logic/problem.js";
import type { Term } from "../../../logic/term.js";
import type { Effort } from "../../core/strategy.js";
import { describeGrowth } from "../../saturation/growth.js";
import type { HornGoal, Solution, Solutions } from "../solution.js";
import { Clause, type Draft, limitOf, type Selected } from "./clause.js";
import { proofsOf } from "./proof.js";
import { Pool, Saturation } from "./saturation.js";
import { Vocabulary } from "./vocabulary.js";

export function hasSums({ clauses }: Problem): boolean {
  return clauses.some((clause) => atomsOf(clause).some(({ hasSum }) => hasSum));
}

export class XorEngine {
  readonly statistics: Required<Effort> = { made: 0, kept: 0, symbols: 0 };
  private readonly vocabulary: Vocabulary;
  private readonly saturation: Saturation;
  private unread = 0;

  /** The clauses must be Horn, and any equations compiled away. The problem's queries are not read. */
  constructor(private readonly problem: Problem) {
    if (problem.equations.length > 0 || problem.clauses.some(({ conclusions }) => conclusions.length > 1))
      throw new Error("the engine for xor was given clauses that it cannot take");
    this.vocabulary = new Vocabulary(problem);
    this.saturation = new Saturation(this.vocabulary, this.statistics);
  }

  *solve(goal: HornGoal): Solutions {
    const { saturation } = this;
    const { base } = saturation;
    const { clauses } = this.problem;
    while (this.unread < clauses.length) {
      const position = this.unread++;
      if (clauses[position].conclusions.length > 0) this.attempt(base, () => saturation.read(position, base));
      yield;
    }
    const pool = new Pool(true);
    saturation.pools.add(pool);
    try {
      if (goal.atoms) saturation.add(this.draftsOf(goal.atoms, goal.answer), pool);
      else for (const [i, { conclusions }] of clauses.entries()) if (conclusions.length === 0) saturation.read(i, pool);
      const isWaiting = (): boolean => pool.unsolved.some(({ isDeleted }) => !isDeleted);
      for (let turn = 1; pool.passive.length > 0 || (base.passive.length > 0 && isWaiting()); turn++) {
        const isGoalTurn = pool.passive.length > 0 && (base.passive.length === 0 || turn % TURNS_PER_GOAL_TURN === 0);
        const next = isGoalTurn ? pool : base;
        const solved = this.attempt(next, () => saturation.step(next));
        if (solved) yield* this.offer(solved, pool);
        else yield;
      }
      return !pool.isIncomplete && !(base.isIncomplete && isWaiting());
    } finally {
      saturation.pools.delete(pool);
    }
  }

  /** What keeps the search from ending, as sentences for the user. */
  explain(): string[] {
    const { base, pools } = this.saturation;
    const active = (base.passive.length > 0 ? [base] : [...pools]).flatMap(({ unsolved }) => unsolved);
    return describeGrowth<Clause>(active, {
      parentsOf: ({ uses }) => uses.slice(0, 2).flatMap(({ source }) => (source instanceof Clause ? source : [])),
      inputOf: ({ uses: [{ source }] }) => (typeof source === "number" ? this.problem.clauses[source] : undefined),
      ageOf: ({ age }) => age,
      sizeOf: ({ weight }) => weight,
      show: ({ head, hypotheses, constraints }) =>
        showClause({
          hypotheses: [...hypotheses.map(({ atom }) => atom), ...constraints],
          conclusions: head.filter(({ symbol }) => symbol.kind === "predicate"),
        }),
    });
  }

  /** Work that is broken off leaves inferences unmade. The pool must remember that, since other goals go on with it. */
  private attempt<Result>(pool: Pool, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      pool.isIncomplete = true;
      return undefined;
    }
  }

  /** One for each way to evaluate the atoms and to make the equalities hold. */
  private draftsOf(atoms: readonly Term[], answer: readonly Term[]): Draft[] {
    const { vocabulary } = this;
    const { conditions } = this.saturation;
    const { equals } = vocabulary.signature;
    const concludesEqualities = this.problem.clauses.some(({ conclusions }) => conclusions[0]?.symbol === equals);
    const isEquality = ({ symbol }: Term): boolean => symbol === equals && !concludesEqualities;
    const evaluated = atoms.filter((atom) => !vocabulary.isConstraint(atom));
    const terms = [...evaluated, ...atoms.filter((atom) => vocabulary.isConstraint(atom)), ...answer];
    return conditions
      .evaluate({ terms, limit: limitOf(terms, 0) }, evaluated.length)
      .flatMap((form) => {
        const equalities = form.terms.slice(0, evaluated.length).filter(isEquality);
        return conditions.unify(
          equalities.map(({ args }): TermPair => [args[0], args[1]]),
          form,
        );
      })
      .map(({ terms: forms, limit }) => {
        const asked = atoms.map((atom) => forms[terms.indexOf(atom)]);
        return {
          head: forms.slice(atoms.length),
          hypotheses: forms.slice(0, evaluated.length).flatMap((atom) => (isEquality(atom) ? [] : { atom, epoch: 0 })),
          constraints: forms.slice(evaluated.length, atoms.length),
          uses: [{ source: "goal", values: asked }],
          limit,
        };
      });
  }

  /** A solution subsumes nothing until the caller has seen it. */
  private *offer(clause: Clause, pool: Pool): Generator<Solution> {
    const { saturation, vocabulary } = this;
    const atoms = clause.hypotheses.map(({ atom }) => atom);
    let selected: Selected | undefined;
    let isRejected = false;
    yield {
      answer: clause.head,
      unresolved: atoms.filter((atom) => !vocabulary.isBlocking(atom)),
      blocking: atoms.filter((atom) => vocabulary.isBlocking(atom)),
      constraints: clause.constraints,
      variableCount: clause.variableCount,
      derivation: () => proofsOf(vocabulary, clause),
      deepen() {
        selected = saturation.selection.force(clause);
        return selected !== undefined;
      },
      reject() {
        isRejected = true;
      },
    };
    if (selected || !isRejected) saturation.keep(clause, pool, selected);
  }
}

/** While the saturation lasts, goals get one turn in this many. */
const TURNS_PER_GOAL_TURN = 3;

/* The Horn engine: one saturation of a problem's clauses, and any number of goals that are solved while it goes on. */
import type { SaturatedSet } from "../../evidence/saturated-set.js";
import type { Problem } from "../../logic/problem.js";
import type { Term } from "../../logic/term.js";
import type { Effort } from "../core/strategy.js";
import { describeGrowth } from "../saturation/growth.js";
import { type Closure, writeSet } from "./certificate.js";
import { atomsOf, type Clause, type Draft, NONE, State } from "./clause.js";
import { Context } from "./context.js";
import { isEquals } from "./lemmas.js";
import { lineageOf } from "./lineage.js";
import type { Pool } from "./pool.js";
import { proofsOf } from "./proof.js";
import { Saturation, type Settings } from "./saturation.js";
import type { HornGoal, Solution, Solutions } from "./solution.js";
import { variableAt } from "./terms.js";
import { Role } from "./vocabulary.js";

const DEFAULTS: Settings = { prefers: "largest", ratio: 5, subsumption: "both", forgetsEvents: false };
/** While the saturation lasts, goals get one turn in this many: enough to find attacks early, and little is wasted. */
const TURNS_PER_GOAL_TURN = 4;

export class HornEngine {
  readonly statistics: Required<Effort> = { made: 0, kept: 0, symbols: 0 };
  private readonly context: Context;
  private readonly saturation: Saturation;
  private readonly concludesEqualities: boolean;
  private readonly pools = new Set<Pool>();
  private readonly closures = new WeakMap<HornGoal, Closure>();

  /** The clauses must be Horn, without sums, and any equations compiled away. The problem's queries are not read. */
  constructor(problem: Problem, settings: Partial<Settings> = {}) {
    const isUnfit = problem.clauses.some(
      ({ hypotheses, conclusions }) =>
        conclusions.length > 1 || conclusions[0]?.hasSum || hypotheses.some(({ hasSum }) => hasSum),
    );
    if (isUnfit || problem.equations.length > 0)
      throw new Error("the Horn engine was given clauses that it cannot take");
    this.context = new Context(problem);
    this.saturation = new Saturation(this.context, { ...DEFAULTS, ...settings }, this.statistics);
    this.concludesEqualities = problem.clauses.some(({ conclusions }) => conclusions.some(isEquals));
  }

  /** Whether the setting `forgetsEvents` would have made a difference so far. */
  get hasPiledUpEvents(): boolean {
    return this.saturation.hasPiledUpEvents;
  }

  *solve(goal: HornGoal): Solutions {
    const { saturation } = this;
    const { base } = saturation;
    const predicate = this.context.vocabulary.newPredicate("goal", goal.answer.length);
    const pool = saturation.addGoal(predicate, this.clausesOf(goal, predicate));
    this.pools.add(pool);
    try {
      for (let turn = 1; ; turn++) {
        while (pool.solutions.length > 0) yield* this.offer(pool.solutions.shift()!, pool);
        if (pool.unsolved === 0 || (pool.passive + base.passive === 0 && !saturation.isBusy)) break;
        const isGoalTurn = pool.passive > 0 && (base.passive === 0 || turn % TURNS_PER_GOAL_TURN === 0);
        saturation.step(isGoalTurn ? pool : base);
        yield;
      }
      this.closures.set(goal, { predicate, clauses: [...pool.clauses] });
      return !pool.isIncomplete && (pool.unsolved === 0 || !base.isIncomplete);
    } finally {
      this.pools.delete(pool);
      saturation.removeGoal(predicate);
    }
  }

  /** Evidence for goals whose searches have returned true, and had no solution rejected. */
  *certificate(goals: readonly HornGoal[]): Generator<undefined, SaturatedSet> {
    const { saturation } = this;
    const closures = goals.map((goal) => this.closures.get(goal)!);
    const needsBase = closures.some(({ clauses }) => clauses.some(({ selected }) => selected !== 0));
    while (needsBase && (saturation.isBusy || saturation.base.passive > 0)) yield void saturation.step(saturation.base);
    return writeSet(this.context, needsBase ? saturation : undefined, closures);
  }

  /** Whether these ground constraints are known to hold. */
  areTrue(constraints: readonly Term[]): boolean {
    const { context } = this;
    return context.vocabulary.ownAll(constraints).every((constraint) => context.constraints.imply(NONE, constraint));
  }

  /** What keeps the search from ending, as sentences for the user. */
  explain(): string[] {
    const { base } = this.saturation;
    const pools = base.passive > 0 ? [base] : [...this.pools];
    const active = pools.flatMap(({ clauses }) => [...clauses].filter(({ state }) => state === State.Active));
    return describeGrowth(active, lineageOf(this.context));
  }

  private clausesOf({ atoms, answer }: HornGoal, predicate: number): Draft[] {
    const { vocabulary, terms, lemmas, contradiction } = this.context;
    if (!atoms) {
      const origin = { kind: "goal", atoms: [contradiction] } as const;
      return [
        {
          conclusion: terms.make(predicate, []),
          hypotheses: origin.atoms,
          constraints: NONE,
          variableCount: 0,
          origin,
        },
      ];
    }
    const isEquality = (atom: Term): boolean => isEquals(atom) && !this.concludesEqualities;
    const isEvaluated = (atom: Term): boolean =>
      !isEquality(atom) && vocabulary.roleOf(vocabulary.own(atom)) !== Role.Constraint;
    return lemmas.casesOf(atoms, vocabulary.ownAll([...atoms, ...answer]), isEquality).map((one) => {
      const evaluated = one.atoms.toReversed();
      const asked = atoms.map((atom, i) => (isEvaluated(atom) ? evaluated.pop()! : one.values[i]));
      return {
        conclusion: terms.make(predicate, one.values.slice(atoms.length)),
        hypotheses: one.atoms,
        constraints: one.constraints,
        variableCount: one.variableCount,
        origin: { kind: "goal", atoms: asked },
      };
    });
  }

  /** A solution subsumes nothing until the caller has seen it. */
  private *offer(clause: Clause, pool: Pool): Generator<Solution> {
    const { saturation, context } = this;
    const { terms, vocabulary } = context;
    if (saturation.isSubsumed(clause)) return;
    const variables = terms.variablesOf(atomsOf(clause));
    const values: number[] = [];
    variables.forEach((index, i) => {
      values[index] = variableAt(i);
    });
    const plain = (parts: readonly number[]): Term[] =>
      parts.map((part) => vocabulary.plain(terms.substitute(part, (index) => values[index])));
    const unresolved = saturation.selection.selectable(clause.hypotheses);
    let isRejected = false;
    yield {
      answer: plain(terms.args(clause.conclusion)),
      unresolved: plain(unresolved),
      blocking: plain(clause.hypotheses.filter((atom) => !unresolved.includes(atom))),
      constraints: plain(clause.constraints),
      variableCount: variables.length,
      derivation: () => proofsOf(context, clause, values.slice(), variables.length),
      deepen(narrowest) {
        const choices = unresolved.filter((atom) => !terms.isUnrestricted(atom));
        if (narrowest)
          choices.sort((one, other) => terms.variablesOf([one]).length - terms.variablesOf([other]).length);
        clause.selected = choices[0] ?? unresolved[0] ?? 0;
        return clause.selected !== 0;
      },
      reject() {
        isRejected = true;
      },
    };
    if (clause.selected !== 0 || !isRejected) saturation.keep(clause, pool);
  }
}

import { negation } from "../../logic/problem.js";
import type { Effort, Finding, Search, StrategyOption, Task } from "../core/strategy.js";
import { type Derived, inputClause } from "./derived.js";
import { DERIVED, describeGrowth } from "./growth.js";
import { Rebuilder } from "./rebuild.js";
import { type Calculus, type LoopSettings, Saturation } from "./saturation.js";

/** The options of every strategy that runs on the given-clause loop. */
export const loopOptions: readonly StrategyOption[] = [
  { name: "ratio", summary: "clauses picked by weight for each one picked by age", default: 5 },
  { name: "splitting", summary: "split clauses whose parts share no variable", default: "on", choices: ["on", "off"] },
  {
    name: "subsumption",
    summary: "discard only new subsumed clauses, or old ones too",
    default: "both",
    choices: ["both", "forward"],
  },
];

/** `inputs` are the problem's clauses by position, then the negated queries. They are added to the saturation later. */
export type CalculusFactory = (saturation: Saturation, inputs: readonly Derived[]) => Calculus;

type Steps = Generator<Finding | undefined, string | undefined>;

/**
 * Decides queries by saturation. A Horn problem is saturated once, with a goal name as each query's alternative.
 * Any other could satisfy a disjunction of goals without proving one, so there each query has a saturation of its own.
 */
export class SaturationSearch implements Search {
  readonly statistics: Required<Effort> = { made: 0, kept: 0, symbols: 0 };
  readonly saturations: Saturation[] = [];
  readonly steps: Steps = this.run();

  constructor(
    private readonly task: Task,
    private readonly calculus: CalculusFactory,
  ) {}

  explain(): string[] {
    const { calculus, active } =
      this.saturations.reduce((a, b) => (b.active.length > a.active.length ? b : a), this.saturations[0]) ?? {};
    return calculus?.explain?.() ?? describeGrowth(active ?? [], DERIVED);
  }

  private *run(): Steps {
    const { problem, open } = this.task;
    const isHorn = problem.clauses.every(({ conclusions }) => conclusions.length < 2);
    let runs = isHorn ? [this.decide([...open], true)] : [...open].map((query) => this.decide([query], false));
    let reason: string | undefined;
    while (runs.length > 0) {
      for (const run of runs) {
        const { done, value } = run.next();
        if (!done) yield value;
        else [reason, runs] = [value ?? reason, runs.filter((other) => other !== run)];
      }
    }
    return reason;
  }

  private *decide(queries: readonly number[], withGoals: boolean): Steps {
    const { problem, open } = this.task;
    const undecided = new Map<number, number | undefined>();
    const inputs = problem.clauses.map((clause, position) => inputClause(clause, position));
    const saturation = new Saturation(
      (created) => {
        for (const query of queries) {
          const clause = negation(problem.queries[query]);
          const goal = clause && withGoals ? created.splitter.newGoal() : undefined;
          if (clause) inputs.push(inputClause(clause, "query", goal === undefined ? [] : [goal]));
          undecided.set(query, goal);
        }
        return this.calculus(created, inputs);
      },
      settingsOf(this.task),
      this.statistics,
    );
    this.saturations.push(saturation);
    for (const clause of inputs) saturation.add(clause);

    const { tableau } = saturation.splitter;
    while (undecided.size > 0) {
      const status = saturation.step();
      for (const [query, goal] of undecided) {
        const proof = goal !== undefined && tableau.isProved(goal) ? goal : tableau.refutation;
        if (!open.has(query)) {
          // Another search has settled it. Granting the goal retires the clauses that work towards it.
          if (goal !== undefined) tableau.add([], [goal], undefined);
        } else if (proof !== undefined) {
          yield { query, verdict: "attack", evidence: yield* new Rebuilder(problem, query, tableau).rebuild(proof) };
        } else if (status !== "saturated") continue;
        else if (!saturation.calculus.incompleteness) yield { query, verdict: "secure" };
        undecided.delete(query);
      }
      yield;
    }
    return saturation.calculus.incompleteness;
  }
}

function settingsOf({ options }: Task): LoopSettings {
  return {
    ratio: Number(options.ratio),
    splitting: options.splitting !== "off",
    subsumption: options.subsumption === "forward" ? "forward" : "both",
  };
}

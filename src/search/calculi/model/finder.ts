import type { Statistics } from "../../../evidence/result.js";
import { featuresOf } from "../../../logic/features.js";
import { type Clause, negation } from "../../../logic/problem.js";
import { apply } from "../../../logic/term.js";
import type { Finding, Search, Task } from "../../core/strategy.js";
import { Attempt, type Denial } from "./attempt.js";
import { CyclicGroup } from "./cyclic.js";
import { estimateBytes, type Schema, schemaOf, type Template } from "./encoding.js";
import { Flattener } from "./flatten.js";

const CLAUSES_PER_STEP = 50;
/** Building this many bytes of an encoding takes about as long as a unit of the solver's work. */
const BYTES_PER_WORK = 4;

/**
 * Tries domains of growing size. Ruling a size out is often far harder than finding a model in the next, so the next
 * is started once the search has cost as much as building it will, and then the sizes take turns. The more sizes are
 * under way, the longer the next has to wait.
 */
export class ModelFinder implements Search {
  readonly steps = this.search();
  readonly statistics: Statistics = { made: 0, kept: 0 };
  private readonly queryGoals = new Map<number, Denial>();
  /** The problem's own clauses without a conclusion. In a Horn problem each may hold in a factor of its own. */
  private readonly denials: Denial[] = [];
  private attempts: Attempt[] = [];
  private nextSize = 1;
  /** The first size that has been given up without being ruled out. */
  private abandonedSize = Infinity;

  constructor(private readonly task: Task) {}

  explain(): string[] {
    const smallest = Math.min(this.abandonedSize, this.attempts[0]?.size ?? this.nextSize);
    return smallest > 2 ? [`there is no model with fewer than ${smallest} elements`] : [];
  }

  private *search(): Generator<Finding | undefined, string | undefined> {
    const template = yield* this.prepare();
    const { open, options } = this.task;
    const goals = [...this.denials, ...this.queryGoals.values()];
    const positions = new Map(Array.from(this.queryGoals, ([position, goal]) => [goal, position]));
    const isWanted = (goal: Denial): boolean =>
      !goal.witness && (!positions.has(goal) || open.has(positions.get(goal)!));
    const mostBytes = Number(options.megabytes) * 2 ** 20;
    let nextBytes = estimateBytes(template, this.nextSize);
    let work = 0;

    while (goals.some(isWanted)) {
      const canGrow = this.nextSize <= Number(options.elements) && nextBytes <= mostBytes;
      if (canGrow && work * BYTES_PER_WORK >= nextBytes * this.attempts.length ** 3) {
        this.makeRoom(mostBytes - nextBytes);
        const attempt = new Attempt(template, this.nextSize, goals);
        yield* attempt.build();
        this.attempts.push(attempt);
        this.nextSize += template.hasXor ? this.nextSize : 1;
        nextBytes = estimateBytes(template, this.nextSize);
        work = 0;
      }
      if (this.attempts.length === 0) return `no model with fewer than ${this.nextSize} elements was found`;

      for (const attempt of this.attempts) {
        const before = attempt.work;
        const outcome = attempt.step(isWanted);
        work += attempt.work - before;
        if (outcome === "finished") this.attempts = this.attempts.filter((other) => other !== attempt);
        if (outcome === "found") yield* this.report();
        yield;
      }
    }
    return undefined;
  }

  private *prepare(): Generator<undefined, Template> {
    const { problem, open } = this.task;
    const features = featuresOf(problem);
    const flattener = new Flattener();
    const { relations, clauses } = flattener.flat;
    const newGoal = (): Denial => ({ guard: flattener.flat.addRelation(0, false) });
    const add = function* (clause: Clause | undefined, position: number, goal?: Denial): Generator<undefined> {
      if (clause) yield* flattener.add(clause, goal?.guard);
      if (position % CLAUSES_PER_STEP === 0) yield;
    };

    for (const [position, clause] of problem.clauses.entries()) {
      const goal = clause.conclusions.length === 0 && !features.has("disjunctions") ? newGoal() : undefined;
      if (goal) this.denials.push(goal);
      yield* add(clause, position, goal);
    }
    const cyclic = this.task.options.groups === "cyclic" ? CyclicGroup.of(problem) : undefined;
    for (const [position, equation] of problem.equations.entries()) {
      const { left, right } = equation;
      if (cyclic?.satisfies(equation)) {
        flattener.declare([left, right]);
        continue;
      }
      yield* add({ hypotheses: [], conclusions: [apply(problem.signature.equals, [left, right])] }, position);
    }
    for (const position of open) {
      this.queryGoals.set(position, newGoal());
      yield* add(negation(problem.queries[position]), position, this.queryGoals.get(position));
    }
    const schemas: Schema[] = [];
    for (const clause of clauses) if (schemas.push(schemaOf(clause)) % (10 * CLAUSES_PER_STEP) === 0) yield;
    return { relations, schemas, groundTerms: flattener.rankedGroundTerms(), hasXor: features.has("xor"), cyclic };
  }

  private makeRoom(bytes: number): void {
    while (this.attempts.reduce((total, attempt) => total + attempt.bytes, 0) > bytes) {
      this.abandonedSize = Math.min(this.abandonedSize, this.attempts.shift()!.size);
    }
  }

  private *report(): Generator<Finding> {
    const shared = new Set(this.denials.map((goal) => goal.witness));
    if (shared.has(undefined)) return;
    for (const [query, { witness }] of this.queryGoals) {
      if (!witness || !this.task.open.has(query)) continue;
      this.queryGoals.delete(query);
      const factors = [...new Set([...shared, witness])].filter((factor) => factor !== undefined);
      yield { query, verdict: "secure", evidence: { kind: "model", factors } };
    }
  }
}

/*
 * Attacks modulo groups. In each round the hypotheses of every clause are solved against what is known, with one more
 * use of a schema allowed than in the round before, and the conclusions become known. A solution for a query is made
 * ground and derived again by ground deduction, so a fault in solving can lose an attack but not invent one.
 */
import type { Recognised } from "../../../algebra/theories/recognition.js";
import { ConstraintSolver } from "../../../attacker/groups/solver.js";
import { type System, widened } from "../../../attacker/groups/system.js";
import { atomsOf, type InputClause, negation } from "../../../logic/problem.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { anyConstant, type Term } from "../../../logic/term.js";
import type { Effort, Finding, Search, Task } from "../../core/strategy.js";
import type { Instance } from "../../ground/refuter.js";
import { Abilities } from "./abilities.js";
import { GroundClosure } from "./closure.js";
import { Conclusions } from "./conclusions.js";

/** A clause's share of a round, times the square of the round's number. */
const STEPS_PER_CLAUSE = 2000;
const CONCLUSIONS_PER_CLAUSE = 4;

export class GroupSearch implements Search {
  readonly steps = this.search();
  readonly statistics: Effort = { made: 0, kept: 0 };
  private readonly abilities: Abilities;
  private readonly solver: ConstraintSolver;
  private readonly conclusions: Conclusions;
  private readonly rules: readonly number[];
  private round = 0;

  constructor(
    private readonly task: Task,
    private readonly recognised: Recognised,
  ) {
    const { problem } = task;
    this.abilities = new Abilities(problem, recognised.algebra);
    this.solver = new ConstraintSolver(this.abilities.intruder);
    this.conclusions = new Conclusions(this.abilities, this.solver);
    // Under equations that the normal forms leave out, no two messages are known to differ.
    const mayDiffer = recognised.others.length === 0 && !problem.clauses.some((clause) => this.equates(clause));
    this.rules = this.abilities.rules.filter((position) => {
      const { hypotheses, conclusions } = problem.clauses[position];
      return (
        conclusions.length < 2 && (mayDiffer || hypotheses.every(({ symbol }) => symbol !== problem.signature.differs))
      );
    });
  }

  explain(): string[] {
    return this.round > 1 ? [`found no attack in ${this.round - 1} rounds of its search modulo the groups`] : [];
  }

  private *search(): Generator<Finding | undefined, string | undefined> {
    const { problem, open } = this.task;
    yield* this.decideGroundQueries();
    const isDenial = (position: number): boolean => problem.clauses[position].conclusions.length === 0;
    for (let isGrowing = true; isGrowing && open.size > 0;) {
      this.solver.maxUses = ++this.round;
      this.solver.wasCut = false;
      const before = this.statistics.kept;
      for (const position of this.rules.filter((rule) => !isDenial(rule))) yield* this.conclude(position);
      for (const query of open) {
        for (const goal of [
          ...(problem.queries[query].atoms ? ["query" as const] : []),
          ...this.rules.filter(isDenial),
        ])
          if (open.has(query)) yield* this.attack(query, goal);
      }
      isGrowing = this.solver.wasCut || this.statistics.kept > before;
    }
    return "the search modulo the groups found no attack, which proves nothing for clauses with variables";
  }

  /** With ground clauses beside the intruder's abilities, ground deduction is a decision procedure. */
  private *decideGroundQueries(): Generator<Finding | undefined> {
    const { problem, open } = this.task;
    const { abilities } = this;
    const isGround = (clause: InputClause | undefined): boolean =>
      !clause || atomsOf(clause).every(({ ground }) => ground);
    const ground = this.rules.filter((position) => problem.clauses[position].variables.length === 0);
    const isExact =
      ground.length === abilities.rules.length &&
      this.recognised.others.length === 0 &&
      !abilities.intruder.obscurity &&
      !problem.clauses.some((clause) => this.equates(clause));
    for (const query of open) {
      const denial = negation(problem.queries[query]);
      if (!isGround(denial)) continue;
      const closure = new GroundClosure(problem, abilities, query);
      const clauses = [...ground, ...(denial ? ["query" as const] : [])];
      const evidence = yield* closure.refute(clauses.map((clause) => ({ clause, values: [] })));
      if (evidence) yield { query, verdict: "attack", evidence };
      else if (isExact && closure.knowledge.isExact)
        yield { query, verdict: "secure", notes: ["decided by ground deduction in lattices"] };
    }
  }

  private *conclude(position: number): Generator<undefined> {
    const { conclusions, statistics } = this;
    const clause = this.task.problem.clauses[position];
    const most = statistics.kept + CONCLUSIONS_PER_CLAUSE * this.round ** 2;
    for (const system of this.solutions(clause)) {
      if (system && conclusions.add(clause.conclusions[0], this.instancesIn(system, position, clause), system))
        statistics.kept++;
      if (statistics.kept === most) return;
      yield;
    }
  }

  private *attack(query: number, goal: Instance["clause"]): Generator<Finding | undefined> {
    const { problem, open } = this.task;
    const { algebra } = this.recognised;
    const clause = goal === "query" ? negation(problem.queries[query])! : problem.clauses[goal];
    for (const system of this.solutions(clause)) {
      yield;
      if (!open.has(query)) return;
      if (!system) continue;
      const instances = [...this.conclusions.groundInstances, ...this.instancesIn(system, goal, clause)];
      const unknowns = variablesOf(instances.flatMap(({ values }) => values));
      const known = this.conclusions.frame.length > 0 ? this.conclusions.frame : [anyConstant(problem.signature)];
      // The simplest message for all variables gives the plainest attack, but a disequality may need different ones.
      for (const stride of [0, 1]) {
        const ground: Term[] = [];
        unknowns.forEach((index, i) => (ground[index] = known[(stride * (i + 1)) % known.length]));
        const closure = new GroundClosure(problem, this.abilities, query);
        const evidence = yield* closure.refute(
          instances.map((instance) => ({
            ...instance,
            values: instance.values.map((value) => algebra.instance(value, ground)),
          })),
        );
        if (evidence) return yield { query, verdict: "attack", evidence };
      }
    }
  }

  /** The solved systems for the clause's hypotheses, whose first variables are the clause's own. */
  private *solutions({ hypotheses, variables }: InputClause): Generator<System | undefined> {
    const { solver, conclusions } = this;
    const atoms = hypotheses.filter(({ symbol }) => symbol !== this.task.problem.signature.differs);
    solver.schemas = conclusions.schemas;
    const start = widened({ frame: [...conclusions.frame], goals: [], values: [], uses: [] }, variables.length);
    let steps = STEPS_PER_CLAUSE * this.round ** 2;
    for (const system of conclusions.resolve(start, atoms)) {
      for (const solved of system ? solver.solve(system) : [undefined]) {
        this.statistics.made++;
        yield solved;
        solver.wasCut ||= --steps === 0;
        if (steps === 0) return;
      }
    }
  }

  private instancesIn(system: System, position: Instance["clause"], { variables }: InputClause): Instance[] {
    const values = variablesFrom(0, variables.length).map(({ variable }) => system.values[variable]);
    return [...this.conclusions.instancesBehind(system), { clause: position, values }];
  }

  private equates({ conclusions }: InputClause): boolean {
    return conclusions.some(({ symbol }) => symbol === this.task.problem.signature.equals);
  }
}

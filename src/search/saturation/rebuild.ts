import { listAt } from "../../base/lists.js";
import type { Derivation } from "../../evidence/derivation.js";
import type { Problem } from "../../logic/problem.js";
import { substitute } from "../../logic/substitution.js";
import { anyConstant, apply, type Term, variable } from "../../logic/term.js";
import { Refuter } from "../ground/refuter.js";
import { Lemma, type Move, premisesOf, type Rule, rulesOf } from "../ground/rule.js";
import type { Tableau } from "../ground/tableau.js";
import type { Component, SplitClause } from "./component.js";
import type { Derived } from "./derived.js";

type SplitRule = Rule<SplitClause | undefined>;
type Values = readonly Term[];

const WORK_PER_STEP = 1000;

/**
 * Rebuilds a refutation from the user's own clauses. It walks from the tableau's rules back through the inferences,
 * instantiating as it goes, and collects the instances of input clauses that it reaches. A split clause is needed once
 * for each way of choosing needed instances of its components.
 */
export class Rebuilder {
  private readonly refuter: Refuter;
  private readonly anyValue: Term;
  private readonly rules: SplitRule[] = [];
  private readonly seenRules = new Set<SplitRule>();
  private readonly seenNames = new Set<number>();
  private readonly clauses: Derived[] = [];
  private readonly clauseValues: Values[] = [];
  private readonly seenInstances = new Map<Derived, Set<number | string>>();
  private readonly instancesOf = new Map<Component, Values[]>();
  private readonly usersOf = new Map<Component, SplitClause[]>();

  constructor(
    problem: Problem,
    query: number,
    private readonly tableau: Tableau<SplitClause | undefined>,
  ) {
    this.refuter = new Refuter(problem, query);
    this.anyValue = anyConstant(problem.signature);
  }

  /** `proof` is the tableau's refutation, or the name of a proved goal. */
  *rebuild(proof: SplitRule | number): Generator<undefined, Derivation> {
    if (typeof proof === "number") this.needName(proof);
    else this.needRule(proof);
    // Case splits can make components need each other without end, so the instances are tried as they grow.
    let nextAttempt = WORK_PER_STEP;
    for (let done = 0, work = 1; done < this.clauses.length || this.rules.length > 0; work++) {
      if (this.rules.length > 0) this.unfoldRule(this.rules.pop()!);
      else this.unfoldClause(this.clauses[done], this.clauseValues[done++]);
      if (work % WORK_PER_STEP === 0) yield;
      if (work < nextAttempt) continue;
      nextAttempt *= 2;
      const derivation = yield* this.refuter.refute();
      if (derivation) return derivation;
    }
    const derivation = yield* this.refuter.refute();
    if (!derivation) throw new Error("a refutation could not be rebuilt from the input clauses");
    return derivation;
  }

  private needName(name: number): void {
    const pending = [name];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (this.seenNames.has(next)) continue;
      this.seenNames.add(next);
      const reason = this.tableau.reasonFor(next);
      this.needMove(reason);
      for (const earlier of premisesOf(reason)) pending.push(earlier);
    }
  }

  private needMove(move: Move<SplitClause | undefined>): void {
    for (const rule of rulesOf(move)) this.needRule(rule);
  }

  private needRule(rule: SplitRule): void {
    if (this.seenRules.has(rule)) return;
    this.seenRules.add(rule);
    this.rules.push(rule);
  }

  private unfoldRule(rule: SplitRule): void {
    if (rule instanceof Lemma) for (const move of rule.moves) this.needMove(move);
    if (!rule.payload) return;
    for (const { component } of rule.payload.parts) listAt(this.usersOf, component).push(rule.payload);
    this.needProducts(rule.payload, 0, []);
  }

  /** Needs the split clause with every choice of instances for its parts; `fixed` pins one part to a new instance. */
  private needProducts(split: SplitClause, at: number, values: Term[], fixed?: readonly [number, Values]): void {
    if (at === split.parts.length) return this.needClause(split.clause, values.slice());
    const { component, variables } = split.parts[at];
    for (const instance of fixed?.[0] === at ? [fixed[1]] : listAt(this.instancesOf, component)) {
      variables.forEach((index, i) => (values[index] = instance[i]));
      this.needProducts(split, at + 1, values, fixed);
    }
  }

  /** Returns at once if this instance is needed already. */
  private needClause(clause: Derived, partial: readonly (Term | undefined)[]): void {
    const values: Term[] = [];
    for (let i = 0; i < clause.variableCount; i++) values.push(partial[i] ?? this.anyValue);
    const key = values.length === 1 ? values[0].id : values.map((value) => value.id).join();
    let seen = this.seenInstances.get(clause);
    if (!seen) this.seenInstances.set(clause, (seen = new Set()));
    if (seen.has(key)) return;
    seen.add(key);
    this.clauses.push(clause);
    this.clauseValues.push(values);
  }

  private unfoldClause(clause: Derived, values: Values): void {
    const { origin } = clause;
    if (origin.kind === "input") return this.refuter.add({ clause: origin.position, values });
    if (origin.kind === "component") return this.needComponent(origin.component, clause, values);
    const known: Term[] = [];
    origin.variables.forEach((index, i) => (known[index] = values[i]));
    for (const { clause: parent, values: unifier } of origin.premises) {
      const parentValues: Term[] = [];
      for (let i = 0; i < parent.variableCount; i++) {
        parentValues.push(this.ground(substitute(unifier[i] ?? variable(i), known)));
      }
      this.needClause(parent, parentValues);
    }
  }

  private needComponent(component: Component, clause: Derived, values: Values): void {
    // Proved names are dropped from clauses, so the rules that proved them must be fetched here.
    if (clause.conclusions.length > 0 && this.tableau.isProved(component.name)) this.needName(component.name);
    if (component.kind === "atom") return;
    listAt(this.instancesOf, component).push(values);
    for (const split of listAt(this.usersOf, component)) {
      split.parts.forEach((part, at) => {
        if (part.component === component) this.needProducts(split, 0, [], [at, values]);
      });
    }
  }

  /** Any value will do for a variable that an inference left free. */
  private ground(term: Term): Term {
    if (term.ground) return term;
    return term.variable >= 0
      ? this.anyValue
      : apply(
          term.symbol,
          term.args.map((arg) => this.ground(arg)),
        );
  }
}

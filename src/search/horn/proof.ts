/*
 * Writes out how a solved goal clause was derived. Its history is followed down to instances of input clauses, and
 * those are then chained from the leaves up, so that no step of simplification has to be replayed in order.
 */
import { checkpoint } from "../../base/limits.js";
import { listAt } from "../../base/lists.js";
import { atomsOf, type Clause, type ClauseOrigin, type Draft } from "./clause.js";
import type { Context } from "./context.js";
import { Matcher } from "./matcher.js";
import { resolve } from "./resolution.js";
import type { Proof } from "./solution.js";
import { indexOfVariable, variableAt } from "./terms.js";
import { Unifier } from "./unifier.js";
import { Role } from "./vocabulary.js";

interface Instance {
  readonly position: number;
  /** Worked out on demand, as a wide tuple has many projections, each with many variables, and few are used. */
  readonly values: () => readonly number[];
  readonly hypotheses: readonly number[];
  readonly conclusion: number;
  /** How many hypotheses have no proof yet. */
  missing: number;
}

/** By variable. One that has no value, or zero, gets a new variable when it is first met. */
type Values = (number | undefined)[];

/** `values` number the clause's variables from zero up to `variableCount`. */
export function proofsOf(context: Context, clause: Clause, values: Values, variableCount: number): Proof[] {
  const history = new History(context, variableCount);
  history.follow(clause, values);
  const proofs = chain(context, history);
  return history.goal.map((atom) => proofs.get(atom) ?? { atom: context.vocabulary.plain(atom) });
}

class History {
  readonly instances: Instance[] = [];
  readonly leaves = new Set<number>();
  goal: readonly number[] = [];
  private readonly pending: [ClauseOrigin, Values][] = [];
  private readonly seen = new Map<Clause, { readonly variables: readonly number[]; readonly keys: Set<string> }>();
  private readonly examined = new Set<number>();
  private readonly unifier: Unifier;
  private readonly matcher: Matcher;

  constructor(
    private readonly context: Context,
    private variableCount: number,
  ) {
    this.unifier = new Unifier(context.terms);
    this.matcher = new Matcher(context.terms);
  }

  follow(clause: Clause, values: Values): void {
    for (const atom of clause.hypotheses) this.leaves.add(this.instance(atom, values));
    this.pending.push([clause.origin, values]);
    while (this.pending.length > 0) {
      checkpoint(50);
      this.expand(...this.pending.pop()!);
    }
    for (const atom of this.goal) this.addData(atom);
    for (const { hypotheses, conclusion } of this.instances) {
      this.addData(conclusion);
      for (let i = 0; i < hypotheses.length; i++) this.addData(hypotheses[i]);
    }
  }

  private expand(origin: ClauseOrigin, values: Values): void {
    const valueOf = (term: number): number => this.instance(term, values);
    if (origin.kind === "input") this.addInstance(origin.position, values);
    else if (origin.kind === "goal") this.goal = origin.atoms.map(valueOf);
    else if (origin.kind === "instance") this.pending.push([origin.parent, origin.values.map(valueOf)]);
    else if (origin.kind === "shortened") {
      for (const atom of origin.assumed) this.leaves.add(valueOf(atom));
      for (const use of origin.uses) this.visit(use.clause, (index) => valueOf(use.values[index]));
      this.pending.push([origin.parent, values]);
    } else {
      const { unifier } = this;
      resolve(unifier, origin.solved, origin.selecting, origin.selected);
      this.visit(origin.solved, (index) => valueOf(unifier.instance(variableAt(index) | 1)));
      this.visit(origin.selecting, (index) => valueOf(unifier.instance(variableAt(index))));
    }
  }

  private visit(clause: Clause, valueAt: (index: number) => number): void {
    if (!this.seen.has(clause))
      this.seen.set(clause, { variables: this.context.terms.variablesOf(atomsOf(clause)), keys: new Set() });
    const { variables, keys } = this.seen.get(clause)!;
    const values: Values = [];
    for (const index of variables) values[index] = valueAt(index);
    const key = values.join();
    if (keys.has(key)) return;
    keys.add(key);
    this.pending.push([clause.origin, values]);
  }

  private addInstance(position: number, given: Values): void {
    const { problem, vocabulary, inputs } = this.context;
    const values = this.completed(position, given);
    const hypotheses = vocabulary
      .ownAll(problem.clauses[position].hypotheses)
      .map((atom) => this.instance(atom, values));
    const conclusion = this.instance(inputs[position].conclusion, values);
    this.instances.push({ position, values: () => values, hypotheses, conclusion, missing: 0 });
  }

  /** A value for each variable of the input clause. */
  private completed(position: number, given: Values): number[] {
    const values: number[] = [];
    for (let index = 0; index < this.context.inputs[position].variableCount; index++)
      values.push(this.valueAt(index, given));
    return values;
  }

  /** Adds the instances that build a data atom and take it apart. */
  private addData(atom: number): void {
    const { matcher } = this;
    if (this.examined.has(atom)) return;
    this.examined.add(atom);
    const symbol = this.context.data.symbolOf(atom);
    if (!symbol) return;
    const { composition, projections } = symbol;
    matcher.reset(composition.variableCount);
    matcher.match(composition.conclusion, atom);
    const parts = composition.hypotheses.map((part) => matcher.flatInstance(part));
    this.expand(composition.origin, matcher.values(composition.variableCount));
    projections.forEach((clause, i) => this.addProjection(clause, atom, parts[i]));
  }

  private addProjection({ origin, variableCount, hypotheses, conclusion }: Draft, whole: number, part: number): void {
    if (origin.kind !== "input") throw new Error("a projection must be an input clause");
    const { matcher } = this;
    const { position } = origin;
    const values = (): number[] => {
      matcher.reset(variableCount);
      matcher.match(hypotheses[0], whole);
      matcher.match(conclusion, part);
      return this.completed(position, matcher.values(variableCount));
    };
    this.instances.push({ position, values, hypotheses: [whole], conclusion: part, missing: 0 });
  }

  private instance(term: number, values: Values): number {
    if (term < 0) return this.valueAt(indexOfVariable(term), values);
    return this.context.terms.substitute(term, (index) => this.valueAt(index, values));
  }

  private valueAt(index: number, values: Values): number {
    values[index] ||= variableAt(this.variableCount++);
    return values[index];
  }
}

/** A proof of each of the goal's atoms that the instances derive from the leaves, found breadth first. */
function chain({ vocabulary }: Context, { instances, leaves, goal }: History): Map<number, Proof> {
  const proofs = new Map<number, Proof>();
  const waiting = new Map<number, Instance[]>();
  const ready: Instance[] = [];
  for (const instance of instances) {
    for (let i = 0; i < instance.hypotheses.length; i++) {
      const atom = instance.hypotheses[i];
      if (leaves.has(atom) || vocabulary.roleOf(atom) !== Role.Ordinary) {
        if (!proofs.has(atom)) proofs.set(atom, { atom: vocabulary.plain(atom) });
      } else {
        instance.missing++;
        listAt(waiting, atom).push(instance);
      }
    }
    if (instance.missing === 0) ready.push(instance);
  }
  const reasons = new Map<number, Instance>();
  for (const instance of ready) {
    const { conclusion } = instance;
    if (proofs.has(conclusion) || reasons.has(conclusion)) continue;
    reasons.set(conclusion, instance);
    for (const next of waiting.get(conclusion) ?? []) if (--next.missing === 0) ready.push(next);
  }
  const needed = new Set(goal);
  for (const atom of needed) reasons.get(atom)?.hypotheses.forEach((hypothesis) => needed.add(hypothesis));
  for (const { position, values, hypotheses, conclusion } of reasons.values()) {
    if (!needed.has(conclusion)) continue;
    const premises = hypotheses.map((atom) => proofs.get(atom)!);
    const atom = vocabulary.plain(conclusion);
    proofs.set(conclusion, { atom, step: { clause: position, values: vocabulary.plainAll(values()), premises } });
  }
  return proofs;
}

/* Takes steps on the checker's machine, with the attacker's knowledge kept up to date and its recipes written out. */
import { recogniseGroups } from "../../../algebra/theories/recognition.js";
import { Deduction, type Recipe } from "../../../check/process/deduction.js";
import { Machine } from "../../../check/process/machine.js";
import { type Node, SUM } from "../../../check/terms.js";
import type { Computation, RunStep } from "../../../evidence/process-run.js";
import type { TermRow } from "../../../evidence/term-table.js";
import type { ProcessModel } from "../../../model/process.js";
import { GroupDeduction } from "./group-deduction.js";

export class Recorder {
  readonly machine: Machine;
  private readonly attacker: Deduction;
  readonly terms: TermRow[] = [];
  private readonly rows: Node[] = [];
  /** What could not be derived since the last output. */
  private readonly unknown = new Set<Node>();
  private isStudied = false;
  private readonly times = new Map<Recipe, number>();

  constructor(model: ProcessModel) {
    this.machine = new Machine(model, (row) => this.rows[row as number]);
    const groups = recogniseGroups(model);
    this.attacker = groups ? new GroupDeduction(this.machine.algebra, groups) : new Deduction(this.machine.algebra, 0);
  }

  take(step: RunStep): void {
    const time = this.machine.take(step);
    const { learnt } = this.machine.moments[time];
    if (!learnt) return;
    this.attacker.learn({ kind: "heard", value: learnt, time });
    this.unknown.clear();
    this.isStudied = false;
  }

  /** Has the attacker try the messages in turn. One that no rule finds by itself may be a step away from these. */
  study(messages: readonly Node[]): void {
    if (this.isStudied) return;
    this.isStudied = true;
    for (const message of messages) this.attacker.derive(message);
    this.unknown.clear();
  }

  /** The step by which the attacker has the recipe's result, which is taken now unless it was before. */
  stepFor(recipe: Recipe): number {
    if (recipe.kind === "heard") return recipe.time;
    if (!this.times.has(recipe)) this.times.set(recipe, this.machine.take(this.computationOf(recipe)));
    return this.times.get(recipe)!;
  }

  /** Has the attacker work the message out, if it can. */
  show(message: Node): number | undefined {
    if (this.unknown.has(message)) return undefined;
    const recipe = this.attacker.derive(message);
    if (!recipe) this.unknown.add(message);
    return recipe && this.stepFor(recipe);
  }

  rowOf(message: Node): number {
    if (this.rows.includes(message)) return this.rows.indexOf(message);
    const args = message.args.map((arg) => this.rowOf(arg));
    this.terms.push([message.head === SUM ? null : message.head.replace("function ", ""), ...args]);
    return this.rows.push(message) - 1;
  }

  private computationOf(recipe: Exclude<Recipe, { kind: "heard" }>): Computation {
    switch (recipe.kind) {
      case "name":
        return { kind: "name", number: recipe.number, type: recipe.type };
      case "project":
        return { kind: "project", from: this.stepFor(recipe.from), index: recipe.index };
      case "xor":
        return { kind: "xor", args: recipe.args.map((arg) => this.stepFor(arg)) };
      default:
        return {
          kind: recipe.kind,
          name: recipe.name,
          args: recipe.args.map((arg) => (arg ? this.stepFor(arg) : null)),
        };
    }
  }
}

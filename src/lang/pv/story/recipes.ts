/* The attacker's work in sentences. Each piece of it is told once, when it is first needed. */
import { listed } from "../../../base/wording.js";
import type { Moment } from "../../../check/process/machine.js";
import type { Node } from "../../../check/terms.js";
import type { Show } from "./printer.js";

export class Recipes {
  private readonly told = new Set<number>();
  private readonly delivered = new Map<Node, number>();

  /** `numbers` gives the steps their numbers in the listing. Unless `verbose`, building goes without saying. */
  constructor(
    private readonly moments: readonly Moment[],
    private readonly numbers: ReadonlyMap<number, number>,
    private readonly show: Show,
    private readonly verbose: boolean,
  ) {}

  /** How the attacker comes by the message that it sends in the step with that number. */
  forMessage(time: number, number: number): string[] {
    const message = this.moments[time].learnt!;
    const earlier = this.delivered.get(message);
    this.delivered.set(message, earlier ?? number);
    const isName = message.args.length === 0;
    if (earlier !== undefined && !isName) return [`replays message ${earlier}`];
    if (this.numbers.has(time)) return isName ? [] : [`passes on message ${this.numbers.get(time)}`];
    return this.forKnowledge(time, "it");
  }

  forKnowledge(time: number, subject = this.value(time)): string[] {
    const { step } = this.moments[time];
    const work = this.work(time);
    if (step.kind === "project") return [...work, `takes ${subject} from ${this.reference(this.wholeOf(time))}`];
    const ingredients = this.verbose || !this.isPlain(time) ? [] : [...this.ingredients(time, new Set())];
    const parts = [...new Set(ingredients.map((part) => this.located(part)))];
    return parts.length > 0 ? [...work, `builds ${subject} from ${listed(parts)}`] : work;
  }

  /** The steps behind a message that are more than pairing, splitting and building. */
  work(time: number): string[] {
    if (this.told.has(time)) return [];
    this.told.add(time);
    const { step } = this.moments[time];
    const earlier = this.sources(time).flatMap((source) => this.work(source));
    if (!("args" in step) || step.args.length === 0 || (this.isPlain(time) && !this.verbose)) return earlier;
    if (this.isPlain(time)) return [...earlier, `builds ${this.value(time)}`];
    if (step.kind === "xor")
      return [...earlier, `xors ${listed(step.args.map((arg) => this.located(arg)))} to get ${this.value(time)}`];
    const args = step.args.map((arg) => (arg === null ? "fail" : this.reference(arg)));
    return [...earlier, `computes ${step.name}(${args.join(", ")}) = ${this.value(time)}`];
  }

  /** Whether the result reads as the function applied to the arguments. */
  private isPlain(time: number): boolean {
    const { step, learnt } = this.moments[time];
    if (step.kind !== "construct" || learnt!.head !== `function ${step.name}`) return false;
    return step.args.every((arg, i) => this.moments[arg!].learnt === learnt!.args[i]);
  }

  /** What it is built from, less what everyone has. */
  private *ingredients(time: number, seen: Set<number>): Generator<number> {
    if (seen.has(time)) return;
    seen.add(time);
    if (this.isPlain(time)) for (const source of this.sources(time)) yield* this.ingredients(source, seen);
    else if (this.moments[time].step.kind !== "name") yield time;
  }

  private sources(time: number): number[] {
    const { step } = this.moments[time];
    if (step.kind === "project") return [step.from];
    return "args" in step ? step.args.flatMap((arg) => arg ?? []) : [];
  }

  /** The message that a field was taken from. */
  private wholeOf(time: number): number {
    const { step } = this.moments[time];
    return step.kind === "project" ? this.wholeOf(step.from) : time;
  }

  private reference(time: number): string {
    return this.numbers.has(time) ? `message ${this.numbers.get(time)}` : this.value(time);
  }

  private located(time: number): string {
    const number = this.numbers.get(this.wholeOf(time));
    if (number === undefined) return this.value(time);
    return `${this.value(time)} (${this.numbers.has(time) ? "" : "in "}message ${number})`;
  }

  private value(time: number): string {
    return this.show.part(this.moments[time].learnt!);
  }
}

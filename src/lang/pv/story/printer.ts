/* Messages in the model's own notation. A long one that recurs is named, after a variable that holds it if one does. */
import { listAt } from "../../../base/lists.js";
import { listed } from "../../../base/wording.js";
import type { Bound, Machine } from "../../../check/process/machine.js";
import { subnodes } from "../../../check/process/rewriting.js";
import type { Thread } from "../../../check/process/thread.js";
import { type Node, SUM } from "../../../check/terms.js";
import type { Participant } from "./cast.js";

/** A part of more characters than these is named: if it recurs, if a variable holds it, and in any case. */
const LONG = 28;
const HELD = 48;
const HUGE = 90;

export class Printer {
  /** The names that the process makes, by who makes them. */
  readonly made = new Map<Participant | undefined, Node[]>();
  private readonly names = new Map<Node, string>();
  private readonly texts = new Map<Node, string>();
  private readonly abbreviated: Node[] = [];
  private readonly attackerNames: string[] = [];
  private readonly taken: Set<string>;

  /** `shown` are all the messages and atoms that will be printed. `variables` are the query's. */
  constructor(
    private readonly machine: Machine,
    private readonly cast: ReadonlyMap<Thread, Participant>,
    shown: ReadonlySet<Node>,
    private readonly variables: readonly string[],
  ) {
    const all = subnodes(shown);
    const constants = [...machine.model.constructors.keys()].filter(({ arity }) => arity === 0);
    this.taken = new Set([
      ...constants.map(({ name }) => name),
      ...[...all].flatMap(({ variable }) => variables[variable] ?? []),
    ]);
    const holders = new Map<Node, Bound>();
    for (const bound of machine.bound) {
      const { value } = bound.scope;
      if (value && all.has(value) && !holders.has(value)) holders.set(value, bound);
    }
    const fresh = [...holders.values()].filter(({ isNew }) => isNew);
    for (const bound of fresh) {
      const isOnly = fresh.every((other) => other === bound || other.scope.binder.name !== bound.scope.binder.name);
      this.names.set(bound.scope.value!, this.nameAfter(bound, isOnly));
      listAt(this.made, cast.get(bound.thread)).push(bound.scope.value!);
    }
    const uses = new Map([...shown].map((node) => [node, 1]));
    for (const { args } of all) for (const arg of args) uses.set(arg, (uses.get(arg) ?? 0) + 1);
    const parts = new Set([...all].flatMap(({ args }) => args));
    for (const node of all) {
      if (machine.algebra.ownName(node)) {
        this.names.set(node, `@${this.attackerNames.length + 1}`);
        this.attackerNames.push(this.names.get(node)!);
      }
      const text = this.names.get(node) ?? this.spelt(node);
      this.texts.set(node, text);
      const holder = holders.get(node);
      const limit = uses.get(node)! > 1 ? LONG : holder ? HELD : HUGE;
      if (!parts.has(node) || node.args.length === 0 || text.length <= limit) continue;
      this.names.set(node, holder ? this.nameAfter(holder, true) : this.unused("", 1));
      this.abbreviated.push(node);
    }
  }

  /** With its head spelt out, even if it has a name. */
  whole(node: Node): string {
    return this.texts.get(node)!;
  }

  part(node: Node): string {
    return this.names.get(node) ?? this.whole(node);
  }

  definitions(): string[] {
    const own = this.attackerNames;
    const names = own.length > 3 ? `${own[0]} to ${own.at(-1)}` : listed(own);
    const remark = `${names} ${own.length > 1 ? "are names" : "is a name"} that the attacker makes`;
    return [
      ...(own.length > 0 ? [remark] : []),
      ...this.abbreviated.map((node) => `${this.part(node)} = ${this.whole(node)}`),
    ];
  }

  private nameAfter({ scope: { binder }, thread }: Bound, mayBePlain: boolean): string {
    if (!mayBePlain || this.taken.has(binder.name)) return this.unused(binder.name, this.cast.get(thread)?.number ?? 1);
    this.taken.add(binder.name);
    return binder.name;
  }

  private unused(stem: string, first: number): string {
    let number = first;
    while (this.taken.has(`${stem}#${number}`)) number++;
    this.taken.add(`${stem}#${number}`);
    return `${stem}#${number}`;
  }

  private spelt(node: Node): string {
    const { algebra, model } = this.machine;
    if (node.variable >= 0) return this.variables[node.variable] ?? "_";
    const args = node.args.map((arg) => this.part(arg));
    if (node === algebra.zero) return "0";
    if (node.head === algebra.successor) {
      const [, base, count] = /^(.* \+ |)(\d+)$/.exec(args[0]) ?? ["", `${args[0]} + `, "0"];
      return `${base}${Number(count) + 1}`;
    }
    if (node.head === SUM) return args.length === 0 ? model.xor!.zero : `${model.xor!.name}(${args.join(", ")})`;
    if (algebra.constructorOf(node.head, args.length)?.kind === "tuple") return `(${args.join(", ")})`;
    const name = node.head.replace(/^(function|predicate) /, "");
    return args.length === 0 ? name : `${name}(${args.join(", ")})`;
  }
}

/** What the wording needs of a printer. */
export type Show = Pick<Printer, "whole" | "part">;

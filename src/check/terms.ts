import type { Sym, Term } from "../logic/term.js";
import { below, list, pick, record, refuse, within } from "./untrusted.js";

export const SUM = "+";
export const EQUALS = "=";
export const DIFFERS = "<>";
const VARIABLE = "variable";

/** A term or atom of the checker's own. Two are equal modulo xor exactly when they are the same object. */
export interface Node {
  readonly id: number;
  /** One of the four constants above, `function NAME` or `predicate NAME`. */
  readonly head: string;
  readonly args: readonly Node[];
  /** The variable's number, or -1 if the node is not a variable. */
  readonly variable: number;
  readonly ground: boolean;
}

export function headOf(symbol: Sym): string {
  if (symbol.kind === "xor") return SUM;
  if (symbol === symbol.signature.equals) return EQUALS;
  if (symbol === symbol.signature.differs) return DIFFERS;
  return `${symbol.kind} ${symbol.name}`;
}

export function isAtom({ head }: Node): boolean {
  return head === EQUALS || head === DIFFERS || head.startsWith("predicate ");
}

/** Makes each node once. */
export class Nodes {
  private readonly constants = new Map<string, Node>();
  private readonly byHead = new Map<string, Map<number | string, Node>>();
  /** Saves building a head's text again for every instance. */
  private readonly heads: string[] = [];
  private count = 0;

  variable(number: number): Node {
    return this.intern(VARIABLE, number, [], number);
  }

  apply(head: string, args: readonly Node[]): Node {
    if (head === SUM) {
      const odd = new Set<Node>();
      for (const arg of args) {
        for (const summand of arg.head === SUM ? arg.args : [arg]) if (!odd.delete(summand)) odd.add(summand);
      }
      args = [...odd].sort((left, right) => left.id - right.id);
      if (args.length === 1) return args[0];
    }
    if (args.length > 0) return this.intern(head, keyOf(args), args, -1);
    let constant = this.constants.get(head);
    if (!constant) this.constants.set(head, (constant = { id: this.count++, head, args, variable: -1, ground: true }));
    return constant;
  }

  /** A term of the problem with the given values for its variables. */
  instance(term: Term, values: readonly Node[]): Node {
    if (term.variable >= 0) return values[term.variable] ?? refuse(`variable ${term.variable} has no value`);
    const args = new Array<Node>(term.args.length);
    for (let i = 0; i < args.length; i++) args[i] = this.instance(term.args[i], values);
    return this.apply(
      args.length === 0 ? headOf(term.symbol) : (this.heads[term.symbol.id] ??= headOf(term.symbol)),
      args,
    );
  }

  /** The context with the value in place of its variables. */
  fill(context: Node, value: Node): Node {
    if (context.ground) return context;
    return context.variable >= 0
      ? value
      : this.apply(
          context.head,
          context.args.map((arg) => this.fill(arg, value)),
        );
  }

  /** The nodes of an untrusted term table, by row. */
  readTable(rows: unknown): Node[] {
    const table: Node[] = [];
    const readRows = (): void => {
      for (const row of list(rows, "the term table")) table.push(this.readRow(row, table));
    };
    within(() => `term ${table.length}`, readRows);
    return table;
  }

  private readRow(row: unknown, earlier: readonly Node[]): Node {
    if (typeof row === "number") return this.variable(below(row, 2 ** 31, "a variable"));
    const cells = list(row, "a term");
    const head = readHead(cells[0]);
    const args = cells.slice(1).map((position) => pick(earlier, position, "an argument"));
    if (args.some(isAtom)) refuse("an atom cannot be an argument");
    if ((head === EQUALS || head === DIFFERS) && args.length !== 2) refuse(`${head} takes two arguments`);
    return this.apply(head, args);
  }

  private intern(head: string, key: number | string, args: readonly Node[], variable: number): Node {
    let nodes = this.byHead.get(head);
    if (!nodes) this.byHead.set(head, (nodes = new Map()));
    let node = nodes.get(key);
    if (!node) {
      const ground = variable < 0 && args.every((arg) => arg.ground);
      nodes.set(key, (node = { id: this.count++, head, args, variable, ground }));
    }
    return node;
  }
}

function keyOf(args: readonly Node[]): number | string {
  if (args.length === 1) return args[0].id;
  let key = "";
  for (let i = 0; i < args.length; i++) key += `${args[i].id},`;
  return key;
}

function readHead(head: unknown): string {
  if (head === null) return SUM;
  if (typeof head === "string") return `function ${head}`;
  const { predicate, builtin } = record<{ predicate: string; builtin: string }>(head, "a head");
  if (builtin === "equals") return EQUALS;
  if (builtin === "differs") return DIFFERS;
  return typeof predicate === "string" ? `predicate ${predicate}` : refuse("a head must name a function or predicate");
}

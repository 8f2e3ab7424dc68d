import { checkpoint } from "../base/limits.js";
import type { Sym, Term } from "../logic/term.js";
import { below, list, pick, record, refuse, within } from "./untrusted.js";

export const SUM = "+";
export const EQUALS = "=";
export const DIFFERS = "<>";
const VARIABLE = "variable";
const FUNCTION = "function ";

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

/** A node, and the first two nodes that were made with it as their newest argument. Most have no more. */
interface Entry extends Node {
  first: Entry | undefined;
  second: Entry | undefined;
}

type Values = readonly (Node | undefined)[];

const NO_NODES: readonly Node[] = [];
/** A smaller term is walked as a tree, and a larger one as the graph that it is. */
const MAX_TREE = 32;
/** Bounds the cost of one step, so that checking is linear in the evidence. */
const MAX_CONTEXT = 20_000;

/** Makes each node once. */
export class Nodes {
  private readonly constants = new Map<string, Node>();
  private readonly others = new Map<string, Node>();
  private readonly heads: string[] = [];
  private count = 0;

  variable(number: number): Node {
    return this.lookUp(`${number}`, VARIABLE, NO_NODES, number);
  }

  constant(name: string): Node {
    let node = this.constants.get(name);
    if (!node) {
      node = this.create(FUNCTION + name, NO_NODES, -1);
      this.constants.set(name, node);
    }
    return node;
  }

  apply(head: string, args: readonly Node[]): Node {
    checkpoint();
    if (head === SUM) {
      const odd = new Set<Node>();
      for (const arg of args) {
        for (const summand of arg.head === SUM ? arg.args : [arg]) if (!odd.delete(summand)) odd.add(summand);
      }
      args = [...odd].sort((left, right) => left.id - right.id);
      if (args.length === 1) return args[0];
    }
    if (args.length > 0) return this.intern(head, args);
    return head.startsWith(FUNCTION)
      ? this.constant(head.slice(FUNCTION.length))
      : this.lookUp(`:${head}`, head, args, -1);
  }

  /** Saves building a head's text again for every instance. */
  headOf(symbol: Sym): string {
    this.heads[symbol.id] ??= headOf(symbol);
    return this.heads[symbol.id];
  }

  /** A term of the problem with the given values for its variables. */
  instance(term: Term, values: Values, shared?: Map<Term, Node>): Node {
    if (term.variable >= 0) return values[term.variable] ?? refuse(`variable ${term.variable} has no value`);
    if (term.args.length === 0) return this.apply(headOf(term.symbol), NO_NODES);
    checkpoint();
    const made = term.size > MAX_TREE ? (shared ?? new Map<Term, Node>()) : undefined;
    const known = made?.get(term);
    if (known) return known;
    const head = this.headOf(term.symbol);
    const { args } = term;
    const first = this.instance(args[0], values, made);
    const second = args.length > 1 ? this.instance(args[1], values, made) : undefined;
    const node =
      (args.length <= 2 && madeBefore(head, first, second)) ||
      this.apply(head, second ? this.withRest([first, second], args, values, made) : [first]);
    made?.set(term, node);
    return node;
  }

  private withRest(nodes: Node[], terms: readonly Term[], values: Values, shared?: Map<Term, Node>): Node[] {
    while (nodes.length < terms.length) nodes.push(this.instance(terms[nodes.length], values, shared));
    return nodes;
  }

  /** The context with the value in place of its variables. */
  fill(context: Node, value: Node): Node {
    const open = new Set(context.ground ? [] : [context]);
    for (const { args } of open) {
      for (const arg of args) if (!arg.ground) open.add(arg);
      if (open.size > MAX_CONTEXT) refuse(`a context may have at most ${MAX_CONTEXT} subterms above its hole`);
    }
    // A node is newer than its arguments.
    const filled = new Map<Node, Node>();
    for (const node of [...open].sort((left, right) => left.id - right.id))
      filled.set(
        node,
        node.variable >= 0
          ? value
          : this.apply(
              node.head,
              node.args.map((arg) => filled.get(arg) ?? arg),
            ),
      );
    return filled.get(context) ?? context;
  }

  /** The nodes of an untrusted term table, by row. Events and entries of tables are atoms inside atoms. */
  readTable(rows: unknown, nestsAtoms = false): Node[] {
    const table: Node[] = [];
    const readRows = (): void => {
      const all = list(rows, "the term table");
      for (let i = 0; i < all.length; i++) table.push(this.readRow(all[i], table, nestsAtoms));
    };
    within(() => `term ${table.length}`, readRows);
    return table;
  }

  private readRow(row: unknown, earlier: readonly Node[], nestsAtoms: boolean): Node {
    if (typeof row === "number") return this.variable(below(row, 2 ** 31, "a variable"));
    const cells = list(row, "a term");
    if (cells.length === 1 && typeof cells[0] === "string") return this.constant(cells[0]);
    const head = readHead(cells[0]);
    const args = cells.slice(1).map((position) => pick(earlier, position, "an argument"));
    if (!nestsAtoms && args.some(isAtom)) refuse("an atom cannot be an argument");
    if ((head === EQUALS || head === DIFFERS) && args.length !== 2) refuse(`${head} takes two arguments`);
    return this.apply(head, args);
  }

  private intern(head: string, args: readonly Node[]): Node {
    let newest = args[0] as Entry;
    for (let i = 1; i < args.length; i++) if (args[i].id > newest.id) newest = args[i] as Entry;
    newest.first ??= this.create(head, args, -1);
    if (isMadeOf(newest.first, head, args)) return newest.first;
    newest.second ??= this.create(head, args, -1);
    if (isMadeOf(newest.second, head, args)) return newest.second;
    return this.lookUp(`${args.map(({ id }) => id).join()}:${head}`, head, args, -1);
  }

  private lookUp(key: string, head: string, args: readonly Node[], variable: number): Node {
    if (!this.others.has(key)) this.others.set(key, this.create(head, args, variable));
    return this.others.get(key)!;
  }

  private create(head: string, args: readonly Node[], variable: number): Entry {
    let ground = variable < 0;
    for (let i = 0; i < args.length; i++) ground &&= args[i].ground;
    return { id: this.count++, head, args, variable, ground, first: undefined, second: undefined };
  }
}

/** Finds most nodes of one or two arguments without listing them. A sum that is found is in normal form already. */
function madeBefore(head: string, left: Node, right: Node | undefined): Node | undefined {
  const { first, second } = (right && right.id > left.id ? right : left) as Entry;
  if (first && hasParts(first, head, left, right)) return first;
  return second && hasParts(second, head, left, right) ? second : undefined;
}

function hasParts({ head: own, args }: Node, head: string, left: Node, right: Node | undefined): boolean {
  return own === head && args[0] === left && (right ? args.length === 2 && args[1] === right : args.length === 1);
}

function isMadeOf(node: Node, head: string, args: readonly Node[]): boolean {
  if (node.head !== head || node.args.length !== args.length) return false;
  for (let i = 0; i < args.length; i++) if (node.args[i] !== args[i]) return false;
  return true;
}

function readHead(head: unknown): string {
  if (head === null) return SUM;
  if (typeof head === "string") return `function ${head}`;
  const { predicate, builtin } = record<{ predicate: string; builtin: string }>(head, "a head");
  if (builtin === "equals") return EQUALS;
  if (builtin === "differs") return DIFFERS;
  return typeof predicate === "string" ? `predicate ${predicate}` : refuse("a head must name a function or predicate");
}

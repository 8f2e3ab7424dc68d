/* Evaluates clauses in a finite structure, by trying all values of their variables. */
import type { Structure, Table } from "../evidence/model.js";
import type { Clause } from "../logic/problem.js";
import type { Sym, Term } from "../logic/term.js";
import { below, list, record, refuse } from "./untrusted.js";

const LARGEST_SIZE = 2 ** 16;
/** Only bounds memory: a state that is not remembered is searched again. */
const MAX_REMEMBERED = 2 ** 20;

type Operation = (args: readonly Cell[]) => number;

/** A subterm or atom of the clause at hand, with its value under the current assignment. */
interface Cell {
  value: number;
  readonly args: readonly Cell[];
  readonly operation: Operation;
  /** The stage at which all its variables have values. */
  readonly stage: number;
  /** The last stage that reads its value. */
  lastRead: number;
  /** For a literal, the value that makes it false. */
  readonly falsifying?: number;
}

/** Stage 0 has the ground cells. Each later stage starts with a variable, and has the cells that waited for it. */
type Stages = Cell[][];

export class Interpretation {
  /** Says all that was read, so two interpretations with the same text are the same. */
  readonly text: string;
  private readonly size: number;
  private readonly tables = new Map<string, readonly number[]>();
  private readonly operations = new Map<Sym, Operation>();

  constructor(untrusted: unknown) {
    const structure = record<Structure>(untrusted, "a structure");
    this.size = below(structure.size, LARGEST_SIZE + 1, "the size") || refuse("a structure needs an element");
    for (const table of list(structure.functions, "the functions")) this.read("function", table, this.size);
    for (const table of list(structure.predicates, "the predicates")) this.read("predicate", table, 2);
    this.text = JSON.stringify([this.size, ...this.tables]);
  }

  satisfies({ hypotheses, conclusions }: Clause): boolean {
    const plan = new Plan((symbol) => this.operation(symbol));
    // Different messages may have the same value, so `<>` is taken to hold as a hypothesis.
    for (const atom of hypotheses) if (atom.symbol !== atom.symbol.signature.differs) plan.literal(atom, 1);
    for (const atom of conclusions) plan.literal(atom, 0);
    return !this.canFalsify(plan.stages);
  }

  equates(left: Term, right: Term): boolean {
    const plan = new Plan((symbol) => this.operation(symbol));
    plan.add(identical, [plan.cell(left), plan.cell(right)], 0);
    return !this.canFalsify(plan.stages);
  }

  /**
   * Backtracks over the variables, and abandons an assignment as soon as a literal is true.
   * What follows a stage depends only on the values that later stages read, so each such state is searched once.
   */
  private canFalsify(stages: Stages): boolean {
    let live: Cell[] = [];
    const carried = stages.map((cells, stage) => (live = live.concat(cells).filter((cell) => cell.lastRead > stage)));
    const searched = new Set<string>();
    const search = (stage: number): boolean => {
      for (const cell of stages[stage]) {
        cell.value = cell.operation(cell.args);
        if (cell.falsifying !== undefined && cell.value !== cell.falsifying) return false;
      }
      if (stage === stages.length - 1) return true;
      let state = String(stage);
      for (const cell of carried[stage]) if (cell.stage > 0) state += ` ${cell.value}`;
      if (searched.has(state)) return false;
      if (searched.size < MAX_REMEMBERED) searched.add(state);
      const [variable] = stages[stage + 1];
      for (variable.value = 0; variable.value < this.size; variable.value++) if (search(stage + 1)) return true;
      return false;
    };
    return search(0);
  }

  private read(kind: "function" | "predicate", untrusted: unknown, bound: number): void {
    const table = record<Table>(untrusted, "a table");
    const name = typeof table.name === "string" ? table.name : refuse("a table needs a name");
    const arity = below(table.arity, 2 ** 31, "an arity");
    const symbol = `${kind} ${name}/${arity}`;
    const what = `a value of ${symbol}`;
    const values = Array.from(list(table.values, `the values of ${symbol}`), (value) => below(value, bound, what));
    if (values.length !== this.size ** arity) refuse(`${symbol} needs one value for each tuple of arguments`);
    if (this.tables.has(symbol)) refuse(`${symbol} has two tables`);
    this.tables.set(symbol, values);
  }

  private operation(symbol: Sym): Operation {
    let operation = this.operations.get(symbol);
    if (!operation) this.operations.set(symbol, (operation = this.interpret(symbol)));
    return operation;
  }

  private interpret({ kind, name, arity, signature, id }: Sym): Operation {
    const { size } = this;
    if (id === signature.equals.id) return identical;
    if (id === signature.differs.id) return (args) => 1 - identical(args);
    if (kind === "xor") {
      return (args) => {
        if (args.length > 0 && (size & (size - 1)) !== 0) refuse("with xor, the size must be a power of two");
        return args.reduce((total, arg) => total ^ arg.value, 0);
      };
    }
    const values = this.tables.get(`${kind} ${name}/${arity}`) ?? refuse(`${kind} ${name}/${arity} has no table`);
    return (args) => values[args.reduce((position, arg) => position * size + arg.value, 0)];
  }
}

function identical([left, right]: readonly Cell[]): number {
  return left.value === right.value ? 1 : 0;
}

/** Lays out a clause so that every cell is evaluated at the earliest stage possible, after its arguments. */
class Plan {
  readonly stages: Stages = [[]];
  private readonly cells = new Map<Term, Cell>();

  constructor(private readonly operationOf: (symbol: Sym) => Operation) {}

  literal(atom: Term, falsifying: number): void {
    this.add(this.operationOf(atom.symbol), this.argumentsOf(atom), falsifying);
  }

  cell(term: Term): Cell {
    let cell = this.cells.get(term);
    if (cell) return cell;
    cell = term.variable >= 0 ? this.variable() : this.add(this.operationOf(term.symbol), this.argumentsOf(term));
    this.cells.set(term, cell);
    return cell;
  }

  add(operation: Operation, args: readonly Cell[], falsifying?: number): Cell {
    const stage = args.reduce((latest, arg) => Math.max(latest, arg.stage), 0);
    for (const arg of args) arg.lastRead = Math.max(arg.lastRead, stage);
    const cell: Cell = { value: 0, args, operation, stage, lastRead: stage, falsifying };
    this.stages[stage].push(cell);
    return cell;
  }

  private variable(): Cell {
    const stage = this.stages.length;
    const cell: Cell = { value: 0, args: [], operation: () => cell.value, stage, lastRead: stage };
    this.stages.push([cell]);
    return cell;
  }

  /** Laying out larger arguments first keeps few values waiting, as in a long tuple. */
  private argumentsOf({ args }: Term): Cell[] {
    if (args.length > 1) for (const arg of args.toSorted((left, right) => right.size - left.size)) this.cell(arg);
    return args.map((arg) => this.cell(arg));
  }
}

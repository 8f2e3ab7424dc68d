import { SymbolTable } from "./flat/symbol-table.js";
import { TermStore } from "./flat/term-store.js";

export type SymbolKind = "function" | "predicate" | "xor" | "variable";

const NO_ARGUMENTS: readonly Term[] = [];
const argumentIds: number[] = [];

/** A function or predicate symbol. */
export class Sym {
  constructor(
    readonly signature: Signature,
    readonly id: number,
    readonly kind: SymbolKind,
    readonly name: string,
    readonly arity: number,
  ) {}

  /** The one term with this head and exactly these arguments. Use `apply`, which also normalises sums. */
  intern(args: readonly Term[]): Term {
    for (let i = 0; i < args.length; i++) argumentIds[i] = args[i].id;
    return this.signature.objectFor(this.signature.store.intern(this.id, argumentIds, 0, args.length), this, args);
  }
}

/**
 * A term or an atom. Terms are shared and kept in normal form modulo xor, so `===` is equality modulo xor.
 * A sum has two or more distinct arguments, none of them a sum, in the order of their ids; zero is the empty sum.
 */
export class Term {
  readonly ground: boolean;
  /** Whether a sum other than zero occurs in the term. */
  readonly hasSum: boolean;
  /** Zero for a variable or constant. Sums add no depth. */
  readonly depth: number;
  /** The number of symbol and variable occurrences. */
  readonly size: number;

  constructor(
    /** Its number in the signature's store; negative for variables. */
    readonly id: number,
    readonly symbol: Sym,
    readonly args: readonly Term[],
    /** The variable's number, or -1 if the term is not a variable. */
    readonly variable: number,
  ) {
    const isSum = symbol.kind === "xor";
    let ground = variable < 0;
    let hasSum = isSum && args.length > 0;
    let depth = 0;
    let size = 1;
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      ground &&= arg.ground;
      hasSum ||= arg.hasSum;
      depth = Math.max(depth, isSum ? arg.depth : arg.depth + 1);
      size += arg.size;
    }
    this.ground = ground;
    this.hasSum = hasSum;
    this.depth = depth;
    this.size = size;
  }
}

/** In the symbol table a function's sort is twice its arity, and a predicate's one more. */
const CONSTANT = 0;
const BUILT_IN = -1;

const PAGE_BITS = 8;
const PAGE = 1 << PAGE_BITS;

/**
 * The symbols and terms of one problem. One name with two arities is two symbols. Both are numbers first: a constant
 * or a term that was made as a number gets its object when that is first asked for.
 */
export class Signature {
  readonly store = new TermStore();
  /** The symbols that are not constants. */
  readonly operators: Sym[] = [];
  private readonly names = new SymbolTable();
  private readonly symbolObjects = new Map<number, Sym>();
  private readonly everySymbol: Sym[] = [];
  /** The terms' objects by number, in pages, since a large problem may need few of them. */
  private readonly pages: ((Term | undefined)[] | undefined)[] = [];

  readonly xor: Sym = this.named("xor", "+", -1, BUILT_IN);
  readonly zero: Term = this.xor.intern(NO_ARGUMENTS);
  /** Equality, as in TPTP. A reader that uses it adds the axioms that it needs. `predicate` does not find it. */
  readonly equals: Sym = this.named("predicate", "=", 2, BUILT_IN);
  /** A hypothesis that holds of two different messages, as ProVerif's `<>`. Nor does `predicate` find this one. */
  readonly differs: Sym = this.named("predicate", "<>", 2, BUILT_IN);

  get symbolCount(): number {
    return this.names.count;
  }

  get symbols(): readonly Sym[] {
    const { everySymbol } = this;
    while (everySymbol.length < this.names.count) everySymbol.push(this.symbolAt(everySymbol.length));
    return everySymbol;
  }

  function(name: string, arity: number): Sym {
    return this.named("function", name, arity, 2 * arity);
  }

  predicate(name: string, arity: number): Sym {
    return this.named("predicate", name, arity, 2 * arity + 1);
  }

  constant(name: string): Term {
    return this.function(name, 0).intern(NO_ARGUMENTS);
  }

  /** The number in the store of the constant whose name is that stretch of the text. */
  constantIn(text: string, start: number, end: number): number {
    return this.store.constant(this.names.numberOf(text, start, end, CONSTANT));
  }

  /** The name of the term with this number, if it is a constant. */
  constantName(id: number): string | undefined {
    const head = this.store.heads[id];
    return this.names.sortOf(head) === CONSTANT ? this.names.nameOf(head) : undefined;
  }

  symbolAt(id: number): Sym {
    return this.symbolObjects.get(id) ?? this.keep(new Sym(this, id, "function", this.names.nameOf(id), 0));
  }

  /** The object for a number in the store. */
  termAt(id: number): Term {
    if (id < 0) return variable(-1 - id);
    const known = this.pageOf(id)[id & (PAGE - 1)];
    if (known) return known;
    const { heads, starts, args: ids } = this.store;
    const arity = starts[id + 1] - starts[id];
    const args = arity === 0 ? (NO_ARGUMENTS as Term[]) : new Array<Term>(arity);
    for (let i = 0; i < arity; i++) args[i] = this.termAt(ids[starts[id] + i]);
    return this.objectFor(id, this.symbolAt(heads[id]), args);
  }

  /** The same, for a caller who has the term's parts. */
  objectFor(id: number, symbol: Sym, args: readonly Term[]): Term {
    return (this.pageOf(id)[id & (PAGE - 1)] ??= new Term(id, symbol, args, -1));
  }

  /** The symbols of this kind and name, of any arity, the oldest first. */
  namesakes(kind: SymbolKind, name: string): Sym[] {
    const ids = this.names.named(name).filter((id) => this.names.sortOf(id) !== BUILT_IN);
    return ids
      .sort((left, right) => left - right)
      .flatMap((id) => (this.symbolAt(id).kind === kind ? this.symbolAt(id) : []));
  }

  /** A symbol that the signature does not have yet, named after `stem`. */
  fresh(kind: "function" | "predicate", stem: string, arity: number): Sym {
    let name = stem;
    for (let n = this.symbolCount; this.namesakes(kind, name).length > 0; n++) name = `${stem}${n}`;
    return this[kind](name, arity);
  }

  private pageOf(id: number): (Term | undefined)[] {
    const page = id >> PAGE_BITS;
    while (this.pages.length <= page) this.pages.push(undefined);
    return (this.pages[page] ??= new Array<Term | undefined>(PAGE));
  }

  private named(kind: SymbolKind, name: string, arity: number, sort: number): Sym {
    const id = this.names.numberOf(name, 0, name.length, sort);
    return this.symbolObjects.get(id) ?? this.keep(new Sym(this, id, kind, name, arity));
  }

  private keep(symbol: Sym): Sym {
    if (!isConstant(symbol)) this.operators.push(symbol);
    this.symbolObjects.set(symbol.id, symbol);
    return symbol;
  }
}

const VARIABLE = new Sym(new Signature(), -1, "variable", "", 0);
const variables: Term[] = [];

/** Variables are numbered, and the same in every signature. */
export function variable(index: number): Term {
  while (variables.length <= index) {
    variables.push(new Term(-1 - variables.length, VARIABLE, NO_ARGUMENTS, variables.length));
  }
  return variables[index];
}

/** The normal form of `symbol(args)`. The term may keep `args`, so the caller must not change it afterwards. */
export function apply(symbol: Sym, args: readonly Term[]): Term {
  return symbol.kind === "xor" ? sum(symbol.signature, args) : symbol.intern(args);
}

/** The normal form of the exclusive or of the terms. */
export function sum(signature: Signature, terms: readonly Term[]): Term {
  const odd = sortedSummands(terms, 0, terms.length);
  return odd.length === 1 ? odd[0] : signature.xor.intern(odd);
}

/** A merge sort in which equal terms cancel. The summands of each term are in order already. */
function sortedSummands(terms: readonly Term[], from: number, to: number): readonly Term[] {
  if (to - from < 2) return to === from ? NO_ARGUMENTS : summands(terms[from]);
  const middle = (from + to) >> 1;
  const left = sortedSummands(terms, from, middle);
  const right = sortedSummands(terms, middle, to);
  const merged: Term[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length;) {
    if (j === right.length || (i < left.length && left[i].id < right[j].id)) merged.push(left[i++]);
    else if (i === left.length || left[i] !== right[j]) merged.push(right[j++]);
    else {
      i++;
      j++;
    }
  }
  return merged;
}

/** The terms that add up to this one: none for zero, itself if it is not a sum. */
export function summands(term: Term): readonly Term[] {
  return term.symbol.kind === "xor" ? term.args : [term];
}

/** A ground term for a place where any will do. */
export function anyConstant(signature: Signature): Term {
  return signature.symbols.find(isConstant)?.intern([]) ?? signature.zero;
}

/** Zero is none, and nor is a predicate. */
export function isConstant({ kind, arity }: Sym): boolean {
  return kind === "function" && arity === 0;
}

export function sameTerms(left: readonly Term[], right: readonly Term[]): boolean {
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}

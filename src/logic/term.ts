export type SymbolKind = "function" | "predicate" | "xor" | "variable";

const NO_ARGUMENTS: readonly Term[] = [];

/** A function or predicate symbol. It interns the terms that it heads, so they are freed with the signature. */
export class Sym {
  private buckets: (Term | undefined)[] | undefined = undefined;
  private count = 0;
  private constant: Term | undefined = undefined;

  constructor(
    readonly signature: Signature,
    readonly id: number,
    readonly kind: SymbolKind,
    readonly name: string,
    readonly arity: number,
  ) {}

  /** The one term with this head and exactly these arguments. Use `apply`, which also normalises sums. */
  intern(args: readonly Term[]): Term {
    if (args.length === 0) return (this.constant ??= new Term(this.signature.termCount++, this, NO_ARGUMENTS, -1));
    // Most atoms are the only unary term over their argument, which then holds them and spares a lookup.
    if (args.length === 1 && args[0].variable < 0) {
      const parent = (args[0].unaryParent ??= new Term(this.signature.termCount++, this, args, -1));
      if (parent.symbol === this) return parent;
    }
    const buckets = (this.buckets ??= [undefined, undefined, undefined, undefined]);
    const slot = hashOf(args) & (buckets.length - 1);
    for (let term = buckets[slot]; term; term = term.nextInBucket) if (sameTerms(term.args, args)) return term;
    const term = new Term(this.signature.termCount++, this, args, -1);
    term.nextInBucket = buckets[slot];
    buckets[slot] = term;
    if (++this.count > buckets.length) this.buckets = rehash(buckets);
    return term;
  }
}

export function hashOf(args: readonly Term[]): number {
  let hash = 0;
  for (let i = 0; i < args.length; i++) hash = Math.imul((hash ^ (hash >>> 15)) + args[i].id + 0x632be5ab, 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

function rehash(old: readonly (Term | undefined)[]): (Term | undefined)[] {
  const buckets = new Array<Term | undefined>(old.length * 4).fill(undefined);
  for (let i = 0; i < old.length; i++) {
    for (let term = old[i]; term;) {
      const next: Term | undefined = term.nextInBucket;
      const slot = hashOf(term.args) & (buckets.length - 1);
      term.nextInBucket = buckets[slot];
      buckets[slot] = term;
      term = next;
    }
  }
  return buckets;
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
  nextInBucket: Term | undefined;
  unaryParent: Term | undefined;

  constructor(
    /** Counts up from zero within a signature; negative for variables. */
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
    this.nextInBucket = this.unaryParent = undefined;
  }
}

/** The symbols of one problem. One name with two arities is two symbols. */
export class Signature {
  readonly symbols: Sym[] = [];
  termCount = 0;
  private readonly functions: Map<string, Sym>[] = [];
  private readonly predicates: Map<string, Sym>[] = [];

  readonly xor: Sym = this.add("xor", "+", -1);
  readonly zero: Term = this.xor.intern([]);
  /** Equality, as in TPTP. A reader that uses it adds the axioms that it needs. `predicate` does not find it. */
  readonly equals: Sym = this.add("predicate", "=", 2);
  /** A hypothesis that holds of two different messages, as ProVerif's `<>`. Nor does `predicate` find this one. */
  readonly differs: Sym = this.add("predicate", "<>", 2);

  function(name: string, arity: number): Sym {
    return this.named(this.functions, "function", name, arity);
  }

  predicate(name: string, arity: number): Sym {
    return this.named(this.predicates, "predicate", name, arity);
  }

  constant(name: string): Term {
    return this.function(name, 0).intern(NO_ARGUMENTS);
  }

  /** The symbols of the same kind and name, but another arity. */
  namesakes({ kind, name, arity }: Sym): Sym[] {
    const table = kind === "function" ? this.functions : this.predicates;
    return table.flatMap((names, other) => (other === arity ? [] : (names.get(name) ?? [])));
  }

  /** A symbol that the signature does not have yet, named after `stem`. */
  fresh(kind: "function" | "predicate", stem: string, arity: number): Sym {
    const table = kind === "function" ? this.functions : this.predicates;
    let name = stem;
    for (let n = this.symbols.length; table.some((names) => names.has(name)); n++) name = `${stem}${n}`;
    return this.named(table, kind, name, arity);
  }

  private named(table: Map<string, Sym>[], kind: SymbolKind, name: string, arity: number): Sym {
    const names = (table[arity] ??= new Map<string, Sym>());
    let symbol = names.get(name);
    if (!symbol) names.set(name, (symbol = this.add(kind, name, arity)));
    return symbol;
  }

  private add(kind: SymbolKind, name: string, arity: number): Sym {
    const symbol = new Sym(this, this.symbols.length, kind, name, arity);
    this.symbols.push(symbol);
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
  return signature.symbols.find(({ kind, arity }) => kind === "function" && arity === 0)?.intern([]) ?? signature.zero;
}

export function sameTerms(left: readonly Term[], right: readonly Term[]): boolean {
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}

/** The distinct subterms of the terms, themselves included, each after its arguments. */
export function subterms(terms: Iterable<Term>): Set<Term> {
  const found = new Set<Term>();
  const visit = (term: Term): void => {
    if (found.has(term)) return;
    for (const arg of term.args) visit(arg);
    found.add(term);
  };
  for (const term of terms) visit(term);
  return found;
}

/** The numbers of the variables in the terms, in order of first occurrence. */
export function variablesOf(terms: readonly Term[], found: number[] = []): number[] {
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    if (term.ground) continue;
    if (term.variable < 0) variablesOf(term.args, found);
    else if (!found.includes(term.variable)) found.push(term.variable);
  }
  return found;
}

export function occursIn(part: Term, whole: Term): boolean {
  if (part === whole) return true;
  if (whole.size <= part.size || (whole.ground && !part.ground)) return false;
  return whole.args.some((arg) => occursIn(part, arg));
}

/** Whether the term has no ground subterm, as in a rule that describes the intruder. */
export function isSchematic(term: Term): boolean {
  return !term.ground && term.args.every(isSchematic);
}

import { TermNumbers } from "../logic/term-numbers.js";
import { apply, type Signature, type Sym, type Term, variable } from "../logic/term.js";

/**
 * One term in JSON: a variable's number, or a head followed by the rows of its arguments, which come earlier.
 * The head is a function's name, `null` for a sum (zero if it has no arguments), or an object for a predicate.
 */
export type TermRow = number | readonly [head: Head, ...args: number[]];
export type Head = string | null | { readonly predicate: string } | { readonly builtin: "equals" | "differs" };

/** Writes terms as rows that share their subterms, so evidence stays small and flat however deep they are. */
export class TermTableWriter {
  readonly rows: TermRow[] = [];
  private readonly rowOf = new TermNumbers();
  private readonly pending: Term[] = [];

  add(term: Term): number {
    const { pending, rowOf } = this;
    for (let next: Term | undefined = term; next; next = pending.pop()) {
      if (rowOf.get(next.id) >= 0) continue;
      const { args } = next;
      const waiting = pending.push(next);
      for (let i = 0; i < args.length; i++) if (rowOf.get(args[i].id) < 0) pending.push(args[i]);
      if (pending.length === waiting) rowOf.set(next.id, this.rows.push(this.row(pending.pop()!)) - 1);
    }
    return rowOf.get(term.id);
  }

  /** The same for a term's id. A large problem's constants never need an object. */
  addById(signature: Signature, id: number): number {
    const row = this.rowOf.get(id);
    if (row >= 0) return row;
    const name = signature.constantName(id);
    return name === undefined ? this.add(signature.termAt(id)) : this.rowOf.set(id, this.rows.push([name]) - 1);
  }

  addAll(terms: readonly Term[]): number[] {
    const rows = new Array<number>(terms.length);
    for (let i = 0; i < terms.length; i++) rows[i] = this.add(terms[i]);
    return rows;
  }

  private row(term: Term): TermRow {
    if (term.variable >= 0) return term.variable;
    const row = new Array<Head | number>(term.args.length + 1);
    row[0] = headOf(term.symbol);
    for (let i = 0; i < term.args.length; i++) row[i + 1] = this.rowOf.get(term.args[i].id);
    return row as unknown as TermRow;
  }
}

export function headOf(symbol: Sym): Head {
  if (symbol.kind === "function") return symbol.name;
  if (symbol.kind === "xor") return null;
  if (symbol === symbol.signature.equals) return { builtin: "equals" };
  if (symbol === symbol.signature.differs) return { builtin: "differs" };
  return { predicate: symbol.name };
}

/** The terms of a well-formed table, by row. */
export function readTermTable(rows: readonly TermRow[], signature: Signature): Term[] {
  return Array.from(rows.keys(), termReader(rows, signature));
}

/** Makes each row's term when it is first asked for. */
export function termReader(rows: readonly TermRow[], signature: Signature): (row: number) => Term {
  const terms = new Array<Term | undefined>(rows.length);
  const read = (position: number): Term => {
    const row = rows[position];
    if (typeof row === "number") return variable(row);
    const [head, ...argumentRows] = row;
    const args = argumentRows.map(termAt);
    if (head === null) return apply(signature.xor, args);
    if (typeof head === "string") return apply(signature.function(head, args.length), args);
    return apply("builtin" in head ? signature[head.builtin] : signature.predicate(head.predicate, args.length), args);
  };
  const termAt = (position: number): Term => (terms[position] ??= read(position));
  return termAt;
}

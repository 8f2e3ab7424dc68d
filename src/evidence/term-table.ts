import { apply, type Signature, type Term, variable } from "../logic/term.js";

/**
 * One term in JSON: a variable's number, or a head followed by the rows of its arguments, which come earlier.
 * The head is a function's name, `null` for a sum (zero if it has no arguments), or an object for a predicate.
 */
export type TermRow = number | readonly [head: Head, ...args: number[]];
export type Head = string | null | { readonly predicate: string } | { readonly builtin: "equals" | "differs" };

/** Writes terms as rows that share their subterms, so evidence stays small and flat however deep they are. */
export class TermTableWriter {
  readonly rows: TermRow[] = [];
  private readonly rowOf = new Map<Term, number>();

  add(term: Term): number {
    const known = this.rowOf.get(term);
    if (known !== undefined) return known;
    const pending = [term];
    while (pending.length > 0) {
      const next = pending[pending.length - 1];
      const waiting = pending.length;
      for (const arg of next.args) if (!this.rowOf.has(arg)) pending.push(arg);
      if (pending.length > waiting) continue;
      pending.pop();
      if (!this.rowOf.has(next)) this.rowOf.set(next, this.rows.push(this.row(next)) - 1);
    }
    return this.rows.length - 1;
  }

  addAll(terms: readonly Term[]): number[] {
    return terms.map((term) => this.add(term));
  }

  private row(term: Term): TermRow {
    return term.variable >= 0 ? term.variable : [headOf(term), ...this.addAll(term.args)];
  }
}

function headOf({ symbol }: Term): Head {
  if (symbol.kind === "function") return symbol.name;
  if (symbol.kind === "xor") return null;
  if (symbol === symbol.signature.equals) return { builtin: "equals" };
  if (symbol === symbol.signature.differs) return { builtin: "differs" };
  return { predicate: symbol.name };
}

/** The terms of a well-formed table, by row. */
export function readTermTable(rows: readonly TermRow[], signature: Signature): Term[] {
  const terms: Term[] = [];
  for (const row of rows) {
    if (typeof row === "number") {
      terms.push(variable(row));
      continue;
    }
    const [head, ...argumentRows] = row;
    const args = argumentRows.map((index) => terms[index]);
    if (head === null) terms.push(apply(signature.xor, args));
    else if (typeof head === "string") terms.push(apply(signature.function(head, args.length), args));
    else if ("builtin" in head) terms.push(apply(signature[head.builtin], args));
    else terms.push(apply(signature.predicate(head.predicate, args.length), args));
  }
  return terms;
}

import type { ClauseTable } from "../logic/flat/clause-table.js";
import { atomsOf, negation, type Query } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { match } from "../logic/unification.js";
import type { Derivation, Firing } from "./derivation.js";
import { TermTableWriter } from "./term-table.js";

/**
 * A refutation by Horn clauses, as numbers in the problem's own store. It is never stored, nor sent to a thread.
 * Each step is a clause's position, or -1 for the negated query, and then the instance of each of the clause's atoms.
 */
export interface Trace {
  readonly cells: Int32Array;
  readonly steps: number;
}

const traces = new WeakMap<Derivation, Trace>();

/** The trace as a derivation. Writing one out takes longer than finding it, so that waits until it is read. */
export function derivationOf(table: ClauseTable, query: Query, trace: Trace): Derivation {
  let written: Pick<Derivation, "terms" | "cases"> | undefined;
  const derivation: Derivation = {
    kind: "derivation",
    get terms() {
      return (written ??= write(table, query, trace)).terms;
    },
    get cases() {
      return (written ??= write(table, query, trace)).cases;
    },
  };
  traces.set(derivation, trace);
  return derivation;
}

export function stepCount(derivation: Derivation): number {
  return traces.get(derivation)?.steps ?? derivation.cases.reduce((total, { steps }) => total + steps.length, 0);
}

function write(table: ClauseTable, query: Query, { cells }: Trace): Pick<Derivation, "terms" | "cases"> {
  const terms = new TermTableWriter();
  const steps: Firing[] = [];
  for (let at = 0; at < cells.length;) {
    const position = cells[at++];
    const values: Term[] = [];
    for (const atom of atomsOf(position < 0 ? negation(query)! : table.at(position)))
      match(atom, table.signature.termAt(cells[at++]), values);
    steps.push({ clause: position < 0 ? "query" : position, values: terms.addAll(values) });
  }
  return { terms: terms.rows, cases: [{ assume: [], steps }] };
}

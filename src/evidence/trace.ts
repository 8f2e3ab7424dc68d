import type { ClauseTable } from "../logic/flat/clause-table.js";
import { atomsOf, type InputClause, negation, type Query } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { match } from "../logic/unification.js";
import type { Derivation, Firing } from "./derivation.js";
import { TermTableWriter } from "./term-table.js";

export const QUERY = -1;

/**
 * A refutation by Horn clauses, as numbers in the problem's own store. It is never stored, nor sent to a thread.
 * Each step is a clause's position, or `QUERY`, and then the instance of each of the clause's atoms.
 */
export interface Trace {
  readonly cells: Int32Array;
  /** Where each step ends in `cells`. */
  readonly ends: Int32Array;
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

/** The trace that `derivationOf` made this very object from. A copy of the object has none. */
export function traceOf(derivation: Derivation): Trace | undefined {
  return traces.get(derivation);
}

export function stepCount(derivation: Derivation): number {
  return traceOf(derivation)?.ends.length ?? derivation.cases.reduce((total, { steps }) => total + steps.length, 0);
}

export interface TraceStep {
  readonly position: number;
  readonly clause: InputClause;
  readonly atoms: readonly Term[];
  readonly values: readonly Term[];
}

export function stepAt(table: ClauseTable, query: Query, { cells, ends }: Trace, step: number): TraceStep {
  const start = step === 0 ? 0 : ends[step - 1];
  const position = cells[start];
  const clause = position === QUERY ? negation(query)! : table.at(position);
  const values: Term[] = [];
  const atoms = atomsOf(clause).map((pattern, i) => {
    const atom = table.signature.termAt(cells[start + 1 + i]);
    match(pattern, atom, values);
    return atom;
  });
  return { position, clause, atoms, values };
}

function write(table: ClauseTable, query: Query, trace: Trace): Pick<Derivation, "terms" | "cases"> {
  const terms = new TermTableWriter();
  const steps = Array.from(trace.ends, (_, step): Firing => {
    const { position, values } = stepAt(table, query, trace, step);
    return { clause: position === QUERY ? "query" : position, values: terms.addAll(values) };
  });
  return { terms: terms.rows, cases: [{ assume: [], steps }] };
}

/*
 * Checks a refutation by Horn clauses whose atoms are numbers in the problem's store. One number is one term, so
 * numbers are compared, and nothing is built: each step's atoms must be one instance of its clause's.
 */
import type { Trace } from "../evidence/trace.js";
import type { ClauseTable } from "../logic/flat/clause-table.js";
import type { TermStore } from "../logic/flat/term-store.js";
import type { Query } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { refuse, within } from "./untrusted.js";

export function checkTrace(table: ClauseTable, query: Query, { cells }: Trace): void {
  const checker = new TraceChecker(table, query, cells);
  within(
    () => `step ${checker.step}`,
    () => {
      while (!checker.take()) checker.step++;
    },
  );
  if (checker.at < cells.length) refuse("only the last step may reach a contradiction");
}

class TraceChecker {
  step = 0;
  at = 0;
  private readonly store: TermStore;
  private readonly known: Uint8Array;
  /** Each variable's value, and the step that gave it. */
  private readonly values: number[] = [];
  private readonly givenIn: number[] = [];

  constructor(
    private readonly table: ClauseTable,
    private readonly query: Query,
    private readonly cells: Int32Array,
  ) {
    this.store = table.signature.store;
    this.known = new Uint8Array(this.store.count);
  }

  /** Returns whether the next step reaches a contradiction. */
  take(): boolean {
    const position = this.cells[this.at++];
    if (position === -1) {
      const atoms = this.query.atoms ?? refuse("the query `false` has no clause");
      return this.fire(atoms, atoms.length);
    }
    const { length, forms, formOf, templates, starts, cells } = this.table;
    if (!(position >= 0 && position < length)) refuse("a step must name a clause");
    const { hypotheses, conclusions, variables } = forms[formOf.items[position]];
    const row = starts.items[position];
    if (row === starts.items[position + 1]) return this.fire(hypotheses.concat(conclusions), hypotheses.length);
    const { atoms, holes } = templates.get(formOf.items[position])!;
    for (let hole = 0; hole < holes; hole++) this.bind(variables.length + hole, cells.items[row + hole]);
    return this.fire(atoms, hypotheses.length);
  }

  private fire(atoms: readonly Term[], hypotheses: number): boolean {
    if (atoms.length > hypotheses + 1) refuse("the clause is not Horn");
    for (let i = 0; i < atoms.length; i++) {
      const atom = this.cells[this.at++];
      if (!this.matches(atoms[i], atom)) refuse(`atom ${i} is no instance of the clause's`);
      if (i === hypotheses) this.known[atom] = 1;
      else if (this.known[atom] !== 1) refuse(`hypothesis ${i} is not known`);
    }
    return atoms.length === hypotheses;
  }

  private matches(pattern: Term, term: number): boolean {
    const { count, heads, starts, args } = this.store;
    if (!(term >= 0 && term < count)) return false;
    if (pattern.variable >= 0) return this.bind(pattern.variable, term);
    const arity = pattern.args.length;
    if (heads[term] !== pattern.symbol.id || starts[term + 1] - starts[term] !== arity) return false;
    for (let i = 0; i < arity; i++) if (!this.matches(pattern.args[i], args[starts[term] + i])) return false;
    return true;
  }

  private bind(variable: number, term: number): boolean {
    if (this.givenIn[variable] === this.step) return this.values[variable] === term;
    this.givenIn[variable] = this.step;
    this.values[variable] = term;
    return true;
  }
}

import { IntList } from "../flat/int-list.js";
import { atomsOf, type Choice, type Clause, type InputClause, type Problem } from "../problem.js";
import { variablesFrom } from "../substitution.js";
import type { Signature, Term } from "../term.js";
import { TermTemplate } from "./term-template.js";

/** What the copies of a form share. */
export interface ClauseTemplate {
  readonly form: number;
  /** The form's atoms, without a sum, and with holes for constants: variables numbered after the form's own. */
  readonly atoms: readonly Term[];
  readonly holes: number;
}

interface Copies extends ClauseTemplate {
  readonly clause: Clause;
  readonly firstHole: number;
  readonly instantiator: TermTemplate;
  copies: number;
}

/** A clause in which the variables from `firstHole` on, if it has that, stand for the named constants. */
export interface Row extends Clause {
  readonly firstHole?: number;
  readonly constants?: readonly string[];
}

/**
 * A problem's clauses as rows of numbers. A clause is a *form*, which was given as an object, or a *copy* of an earlier
 * form, which differs from it in its constants alone. A copy gets its terms only when they are asked for.
 */
export class ClauseTable {
  length = 0;
  readonly forms: InputClause[] = [];
  /** By form: the template of its copies, and how many there are. */
  readonly templates = new Map<number, Copies>();
  /** By position: the number of the clause's form. */
  readonly formOf = new IntList();
  /**
   * A clause's row lies in `cells` from its own start up to the next clause's. A form's is empty. A copy's has the
   * constant for each hole, which in a loop are its choices, and then outside a loop its span's start and end.
   */
  readonly starts = new IntList();
  readonly cells = new IntList();
  private readonly someCopies = new Map<number, InputClause>();
  private readonly everyClause: InputClause[] = [];
  private readonly instances = new IntList();

  constructor(readonly signature: Signature) {
    this.starts.push(0);
  }

  /** Returns the form's number. */
  add(clause: InputClause): number {
    this.addRow(this.forms.push(clause) - 1);
    return this.forms.length - 1;
  }

  addTemplate(template: ClauseTemplate): void {
    const { form, atoms, holes } = template;
    const instantiator = new TermTemplate(
      this.signature.store,
      atoms,
      variablesFrom(this.forms[form].variables.length, holes),
    );
    const { hypotheses, variables } = this.forms[form];
    const clause = { hypotheses: atoms.slice(0, hypotheses.length), conclusions: atoms.slice(hypotheses.length) };
    this.templates.set(form, { form, atoms, holes, clause, firstHole: variables.length, instantiator, copies: 0 });
  }

  /** Adds the copy that a loop makes with these constants. */
  addLoopCopy(form: number, choices: readonly Choice[]): void {
    for (let i = 0; i < choices.length; i++) this.cells.push(choices[i].value.id);
    this.addCopy(form);
  }

  /** Adds a copy that is spelt out in the form's source. `bounds` has where each of its constants starts and ends. */
  addWrittenCopy(form: number, bounds: readonly number[], start: number, end: number): void {
    const { text } = this.forms[form].span.source;
    for (let hole = 0, { holes } = this.templates.get(form)!; hole < holes; hole++)
      this.cells.push(this.signature.constantIn(text, bounds[2 * hole], bounds[2 * hole + 1]));
    this.cells.push(start);
    this.cells.push(end);
    this.addCopy(form);
  }

  private addCopy(form: number): void {
    this.templates.get(form)!.copies++;
    this.addRow(form);
  }

  isCopy(position: number): boolean {
    return this.starts.items[position + 1] > this.starts.items[position];
  }

  /** Appends the numbers of the clause's hypotheses and conclusions to the list. */
  instantiate(position: number, list: IntList): void {
    const form = this.formOf.items[position];
    if (!this.isCopy(position)) {
      for (const { id } of atomsOf(this.forms[form])) list.push(id);
      return;
    }
    const { holes, instantiator } = this.templates.get(form)!;
    const start = this.starts.items[position];
    for (let hole = 0; hole < holes; hole++) instantiator.registers[hole] = this.cells.items[start + hole];
    instantiator.instantiate(list);
  }

  at(position: number): InputClause {
    if (position < this.everyClause.length) return this.everyClause[position];
    if (!this.someCopies.has(position)) this.someCopies.set(position, this.make(position));
    return this.someCopies.get(position)!;
  }

  all(): readonly InputClause[] {
    const { everyClause, someCopies } = this;
    while (everyClause.length < this.length)
      everyClause.push(someCopies.get(everyClause.length) ?? this.make(everyClause.length));
    return everyClause;
  }

  /** How many clauses pass a test that does not look at constants. */
  count(test: (form: InputClause) => boolean): number {
    let count = this.forms.filter(test).length;
    for (const { form, copies } of this.templates.values()) if (test(this.forms[form])) count += copies;
    return count;
  }

  /** The forms, and the copies of those whose copies matter, in the problem's order. */
  select(copiesMatter: (form: InputClause) => boolean): readonly InputClause[] {
    const wanted = new Set([...this.templates.keys()].filter((form) => copiesMatter(this.forms[form])));
    if (wanted.size === 0) return this.forms;
    const selected: InputClause[] = [];
    for (let position = 0; position < this.length; position++)
      if (!this.isCopy(position) || wanted.has(this.formOf.items[position])) selected.push(this.at(position));
    return selected;
  }

  /** The problem with these clauses. Its list of them is made when it is first read. */
  problem({ equations, queries }: Omit<Problem, "clauses" | "signature">): Problem {
    const all = (): readonly InputClause[] => this.all();
    const problem = {
      signature: this.signature,
      get clauses(): readonly InputClause[] {
        return all();
      },
      equations,
      queries,
    };
    tables.set(problem, this);
    // Not enumerable, for the same reason.
    Object.defineProperty(problem, "rowAt", { value: (position: number) => this.rowAt(position) });
    return problem;
  }

  private rowAt(position: number): Row | undefined {
    if (!(Number.isInteger(position) && position >= 0 && position < this.length)) return undefined;
    if (!this.isCopy(position)) return this.forms[this.formOf.items[position]];
    const { clause, firstHole, holes } = this.templates.get(this.formOf.items[position])!;
    const constants = new Array<string>(holes);
    for (let i = 0; i < holes; i++)
      constants[i] = this.signature.constantName(this.cells.items[this.starts.items[position] + i])!;
    return { hypotheses: clause.hypotheses, conclusions: clause.conclusions, firstHole, constants };
  }

  private addRow(form: number): void {
    this.formOf.push(form);
    this.starts.push(this.cells.length);
    this.length++;
  }

  private make(position: number): InputClause {
    const form = this.forms[this.formOf.items[position]];
    if (!this.isCopy(position)) return form;
    const { signature, instances } = this;
    const { hypotheses, conclusions, label, variables, span, choices } = form;
    const { items } = this.cells;
    const first = this.starts.items[position];
    const last = this.starts.items[position + 1] - 1;
    instances.length = 0;
    this.instantiate(position, instances);
    return {
      hypotheses: hypotheses.map((_, i) => signature.termAt(instances.items[i])),
      conclusions: conclusions.map((_, i) => signature.termAt(instances.items[hypotheses.length + i])),
      label,
      variables,
      span: choices?.length ? span : { source: span.source, start: items[last - 1], end: items[last] },
      choices: choices?.length
        ? choices.map(({ name }, i) => ({ name, value: signature.termAt(items[first + i]) }))
        : choices,
    };
  }
}

/** Kept beside the problem and not in it, so that a problem made from it with other clauses cannot inherit its table. */
const tables = new WeakMap<Problem, ClauseTable>();

export function tableOf(problem: Problem): ClauseTable {
  let table = tables.get(problem);
  if (table) return table;
  table = new ClauseTable(problem.signature);
  for (const clause of problem.clauses) table.add(clause);
  tables.set(problem, table);
  return table;
}

export function hasCopies(problem: Problem): boolean {
  return (tables.get(problem)?.templates.size ?? 0) > 0;
}

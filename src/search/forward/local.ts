import { derivationOf } from "../../evidence/trace.js";
import { type ClauseTable, tableOf } from "../../logic/flat/clause-table.js";
import { IntList } from "../../logic/flat/int-list.js";
import { Stencil } from "../../logic/flat/stencil.js";
import type { TermStore } from "../../logic/flat/term-store.js";
import { atomsOf, type InputClause } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { subterms, type Term, variablesOf } from "../../logic/term.js";
import { LeastModel } from "../ground/least-model.js";
import type { Finding, Task } from "../strategy.js";

/** Beyond this many clauses with variables, trying each on every subterm is no longer a shortcut. */
const MOST_RULES = 60;
const INSTANCES_PER_STEP = 5000;

/**
 * Looks for attacks by Horn clauses that use only the problem's ground subterms. An intruder who just takes messages
 * apart and builds the ones asked for needs no others, and finding them takes matching alone and linear time.
 */
export function* localAttacks({ problem, open }: Omit<Task, "options">): Generator<Finding | undefined, undefined> {
  const table = tableOf(problem);
  if (table.count(({ variables }) => variables.length > 0) > MOST_RULES) return;
  const model = new LeastModel(table.signature.store);
  const rules = addGroundClauses(table, model);
  const statements = rules
    .map((position) => atomsOf(table.at(position)))
    .concat(problem.queries.map(({ atoms }) => [...(atoms ?? [])]));
  const byHead = groundSubterms(table.signature.store, model, statements.flat());
  for (const position of rules) {
    const clause = table.at(position);
    const key = keyOf(clause);
    const terms = key && byHead[key.symbol.id];
    if (!terms || clause.conclusions.length > 1 || atomsOf(clause).some(({ hasSum, ground }) => hasSum && !ground))
      continue;
    const rule = new Rule(table.signature.store, clause, position, key);
    for (let from = 0; from < terms.length; from += INSTANCES_PER_STEP) {
      rule.addInstances(terms.view().subarray(from, from + INSTANCES_PER_STEP), model);
      yield;
    }
  }
  model.propagate();
  for (const position of [...open]) {
    const query = problem.queries[position];
    const trace = open.has(position) && model.refutation(query.atoms?.map(({ id }) => id));
    yield trace ? { query: position, verdict: "attack", evidence: derivationOf(table, query, trace) } : undefined;
  }
}

/** Returns the positions of the other clauses. */
function addGroundClauses(table: ClauseTable, model: LeastModel): number[] {
  const rules: number[] = [];
  for (let position = 0; position < table.length; position++) {
    const { hypotheses, conclusions, variables } = table.forms[table.formOf.items[position]];
    if (variables.length > 0) rules.push(position);
    else if (conclusions.length < 2) {
      const instance = model.open(position, hypotheses.length, conclusions.length);
      table.stamp(position, model.cells);
      model.close(instance);
    }
  }
  return rules;
}

/** The largest argument that has all the clause's variables. */
function keyOf(clause: InputClause): Term | undefined {
  const complete = atomsOf(clause).flatMap(({ args }) =>
    args.filter((arg) => arg.variable < 0 && variablesOf([arg]).length === clause.variables.length),
  );
  return complete.sort((left, right) => right.size - left.size)[0];
}

/** The ground subterms with arguments, of the model's atoms and these others, by their head. */
function groundSubterms(
  store: TermStore,
  model: LeastModel,
  others: readonly Term[],
): Record<number, IntList | undefined> {
  const { count, heads, starts, args } = store;
  const marks = new Uint8Array(count);
  model.markAtoms(marks);
  for (const { id, ground } of subterms(others)) if (ground) marks[id] = 1;
  const byHead: Record<number, IntList | undefined> = {};
  // A term comes after its arguments.
  for (let term = count - 1; term >= 0; term--) {
    if (marks[term] === 0 || starts[term] === starts[term + 1]) continue;
    for (let i = starts[term]; i < starts[term + 1]; i++) marks[args[i]] = 1;
    (byHead[heads[term]] ??= new IntList()).push(term);
  }
  return byHead;
}

const UNBOUND = -1;

/** A clause whose key, once matched, gives all its variables their values. */
class Rule {
  private readonly stencil: Stencil;

  constructor(
    private readonly store: TermStore,
    private readonly clause: InputClause,
    private readonly position: number,
    private readonly key: Term,
  ) {
    this.stencil = new Stencil(store, atomsOf(clause), [...variablesFrom(0, clause.variables.length), key]);
  }

  addInstances(terms: Int32Array, model: LeastModel): void {
    for (let i = 0; i < terms.length; i++) this.addInstance(terms[i], model);
  }

  private addInstance(term: number, model: LeastModel): void {
    const { hypotheses, conclusions, variables } = this.clause;
    for (let i = 0; i < variables.length; i++) this.stencil.registers[i] = UNBOUND;
    if (!this.match(this.key.id, term)) return;
    this.stencil.registers[variables.length] = term;
    const instance = model.open(this.position, hypotheses.length, conclusions.length);
    this.stencil.stamp(model.cells);
    model.close(instance);
  }

  private match(pattern: number, term: number): boolean {
    const { heads, starts, args } = this.store;
    const { registers } = this.stencil;
    if (heads[pattern] !== heads[term]) return false;
    for (let i = starts[pattern], j = starts[term]; i < starts[pattern + 1]; i++, j++) {
      const part = args[i];
      if (part < 0 && registers[-1 - part] === UNBOUND) registers[-1 - part] = args[j];
      else if (part < 0 ? registers[-1 - part] !== args[j] : !this.match(part, args[j])) return false;
    }
    return starts[pattern + 1] - starts[pattern] === starts[term + 1] - starts[term];
  }
}

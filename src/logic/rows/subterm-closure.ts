import { IntList } from "../flat/int-list.js";
import { TermStore } from "../flat/term-store.js";
import { atomsOf, type Problem, type Query } from "../problem.js";
import { subterms } from "../subterms.js";
import { Term } from "../term.js";
import { ClauseTable, tableOf } from "./clause-table.js";
import { KeyedRule, keyOf } from "./keyed-rule.js";
import { type GroundStep, LeastModel } from "./least-model.js";

/** The steps that refute the query, each after those that it rests on, if the closure does. */
type Refute = (query: Query, nameTerm: (id: number) => number) => readonly GroundStep[] | undefined;

const INSTANCES_PER_STEP = 5000;

/** What follows from the Horn clauses' instances over the problem's ground subterms, found by matching alone. */
export function* subtermClosure(problem: Problem): Generator<undefined, Refute> {
  const table = tableOf(problem);
  const { store } = table.signature;
  const model = new LeastModel(store);
  const rules = addGroundClauses(table, model);
  const inRules = rules.flatMap((position) => atomsOf(table.at(position)));
  const asked = problem.queries.flatMap(({ atoms }) => atoms ?? []);
  const byHead = groundSubterms(store, model, inRules.concat(asked));
  for (const position of rules) {
    const clause = table.at(position);
    const key = keyOf(clause);
    const terms = key && byHead.get(key.symbol.id);
    if (!terms) continue;
    const rule = new KeyedRule(store, clause, position, key);
    for (let from = 0; from < terms.length; from += INSTANCES_PER_STEP) {
      rule.addInstances(terms.view().subarray(from, from + INSTANCES_PER_STEP), model);
      yield;
    }
  }
  model.propagate();
  return ({ atoms }, nameTerm) =>
    model.refutation(
      atoms?.map(({ id }) => id),
      nameTerm,
    );
}

/** Returns the positions of the other clauses. */
function addGroundClauses(table: ClauseTable, model: LeastModel): number[] {
  const rules: number[] = [];
  for (let position = 0; position < table.length; position++) {
    const { hypotheses, conclusions, variables } = table.forms[table.formOf.items[position]];
    if (variables.length > 0) rules.push(position);
    else if (conclusions.length < 2) {
      const instance = model.open(position, hypotheses.length, conclusions.length, 0);
      table.instantiate(position, model.cells);
      model.close(instance);
    }
  }
  return rules;
}

/** The ground subterms with arguments, of the model's atoms and these others, by their head. */
function groundSubterms(store: TermStore, model: LeastModel, others: readonly Term[]): Map<number, IntList> {
  const { count, heads, starts, args } = store;
  const marks = new Uint8Array(count);
  model.markAtoms(marks);
  for (const { id, ground } of subterms(others)) if (ground) marks[id] = 1;
  const byHead = new Map<number, IntList>();
  // A term comes after its arguments.
  for (let term = count - 1; term >= 0; term--) {
    if (marks[term] === 0 || starts[term] === starts[term + 1]) continue;
    for (let i = starts[term]; i < starts[term + 1]; i++) marks[args[i]] = 1;
    if (!byHead.has(heads[term])) byHead.set(heads[term], new IntList());
    byHead.get(heads[term])!.push(term);
  }
  return byHead;
}

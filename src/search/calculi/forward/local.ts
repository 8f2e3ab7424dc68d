import { derivationOf } from "../../../evidence/trace.js";
import { type ClauseTable, tableOf } from "../../../logic/flat/clause-table.js";
import { IntList } from "../../../logic/flat/int-list.js";
import type { TermStore } from "../../../logic/flat/term-store.js";
import { atomsOf } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";
import type { Finding, Task } from "../../core/strategy.js";
import { LeastModel } from "../../ground/least-model.js";
import { KeyedRule, keyOf } from "./keyed-rule.js";

/** Beyond this many clauses with variables, trying each on every subterm is no longer a shortcut. */
const MAX_RULES = 60;
const INSTANCES_PER_STEP = 5000;

/**
 * Looks for attacks by Horn clauses that use only the problem's ground subterms. An intruder who just takes messages
 * apart and builds the ones asked for needs no others, and finding them takes matching alone and linear time.
 */
export function* localAttacks({ problem, open }: Omit<Task, "options">): Generator<Finding | undefined, undefined> {
  const table = tableOf(problem);
  if (table.count(({ variables }) => variables.length > 0) > MAX_RULES) return;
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

import { readTermTable, TermTableWriter } from "../../evidence/term-table.js";
import type { Problem, Statement } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { apply, Signature, Sym, Term } from "../../logic/term.js";
import type { PortfolioJob, WorkerMessage } from "../core/job.js";
import { plansFor } from "./plans.js";
import { Scheduler } from "./scheduler.js";

export function packProblem(
  problem: Problem,
): Pick<PortfolioJob, "terms" | "clauses" | "provenances" | "equations" | "queries" | "extensions"> {
  const table = new TermTableWriter();
  const { universals, naturals, blocking, compiled, lemmas, hints } = problem;
  const rules = compiled?.variants.map(({ left, right }) => ({ left, right }));
  const extensions = {
    universals,
    naturals,
    blocking,
    compiled: compiled && { ...compiled, variants: rules },
    lemmas,
    hints,
  };
  const rowFor = (_: string, value: unknown): unknown => {
    if (value instanceof Sym) return { symbolOf: table.add(apply(value, variablesFrom(0, value.arity))) };
    return value instanceof Term ? { term: table.add(value) } : value;
  };
  return {
    terms: table.rows,
    clauses: problem.clauses.map((c) => [c.variables.length, table.addAll(c.hypotheses), table.addAll(c.conclusions)]),
    provenances: problem.clauses.map((c) => c.provenance),
    equations: problem.equations.map((e) => [e.variables.length, [], table.addAll([e.left, e.right])]),
    queries: problem.queries.map((q) => [q.variables.length, q.atoms && table.addAll(q.atoms), []]),
    extensions: JSON.stringify(extensions, rowFor),
  };
}

function unpackProblem(job: PortfolioJob): Problem {
  const signature = new Signature();
  const terms = readTermTable(job.terms, signature);
  const span = { source: { name: "", text: "" }, start: 0, end: 0 };
  const statement = (count: number): Statement => ({ variables: Array.from({ length: count }, () => "_"), span });
  const rows = (list: readonly number[]): Problem["clauses"][0]["hypotheses"] => list.map((row) => terms[row]);
  const valueOf = (_: string, value: { term?: number; symbolOf?: number }): unknown => {
    if (value.symbolOf !== undefined) return terms[value.symbolOf].symbol;
    return value.term === undefined ? value : terms[value.term];
  };
  return {
    ...(JSON.parse(job.extensions, valueOf) as Partial<Problem>),
    signature,
    clauses: job.clauses.map(([count, first, second], position) => ({
      ...statement(count),
      provenance: job.provenances[position],
      hypotheses: rows(first!),
      conclusions: rows(second),
    })),
    equations: job.equations.map(([count, , [left, right]]) => ({
      ...statement(count),
      left: terms[left],
      right: terms[right],
    })),
    queries: job.queries.map(([count, atoms]) => ({ ...statement(count), text: "", atoms: atoms && rows(atoms) })),
  };
}

const SLICES_PER_REPORT = 50;

/** Runs the job to its end. The other thread checks the findings, watches the limits and stops this one. */
export function runPortfolioJob(job: PortfolioJob, send: (message: WorkerMessage) => void): void {
  const problem = unpackProblem(job);
  const all = plansFor(problem, job.strategy, job.terminates);
  const open = new Set(problem.queries.keys());
  const scheduler = new Scheduler({ problem, open, certify: job.certify ?? false }, false);
  scheduler.add(job.plans.map((position) => all[position]));
  for (let slices = 1; scheduler.running.length > 0; slices++) {
    for (const query of open) if (job.settled[query]) open.delete(query);
    const { run, finding } = scheduler.slice();
    if (finding) send({ kind: "finding", strategy: run.plan.strategy, finding });
    if (slices % SLICES_PER_REPORT > 0 && scheduler.running.length > 0) continue;
    const reasons = scheduler.runs.flatMap(({ plan, reason }) => (plan.isExact && reason) || []);
    send({ kind: "progress", statistics: scheduler.statistics, diagnostics: [...reasons, ...scheduler.diagnostics()] });
  }
  send({ kind: "done" });
}

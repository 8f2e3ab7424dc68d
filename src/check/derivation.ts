/*
 * Checks a ground refutation. Each case is shown to be contradictory with its assumptions, using earlier cases only.
 * The last case assumes nothing, so the clauses and the query's negation have no model.
 */
import type { Case, Derivation, Firing, LemmaUse, Rewrite } from "../evidence/derivation.js";
import type { Clause, Problem, Query } from "../logic/problem.js";
import { DIFFERS, EQUALS, isAtom, type Node, Nodes } from "./terms.js";
import { list, pick, record, refuse, type Untrusted, within } from "./untrusted.js";

export function checkDerivation(problem: Problem, query: Query, derivation: Untrusted<Derivation>): void {
  const checker = new CaseChecker(problem, query, derivation.terms);
  const { refuted } = checker;
  for (const next of list(derivation.cases, "the cases")) {
    within(
      () => `case ${refuted.length}`,
      () => checker.check(record<Case>(next, "a case")),
    );
  }
  if (refuted.at(-1)?.length !== 0) refuse("the last case must assume nothing");
}

class CaseChecker {
  /** The assumptions of each case checked so far. */
  readonly refuted: (readonly Node[])[] = [];
  private known = new Set<Node>();
  private readonly nodes = new Nodes();
  private readonly table: readonly Node[];
  /** Whether different normal forms are different messages, which any equation may undo. */
  private readonly termsAreFree: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly query: Query,
    terms: unknown,
  ) {
    this.table = this.nodes.readTable(terms);
    const equates = (clause: Clause): boolean =>
      clause.conclusions.some((atom) => atom.symbol === problem.signature.equals);
    this.termsAreFree = problem.equations.length === 0 && !problem.clauses.some(equates);
  }

  check(next: Untrusted<Case>): void {
    const assumed = list(next.assume, "the assumptions").map((row) => pick(this.table, row, "an assumption"));
    if (!assumed.every((atom) => isAtom(atom) && atom.ground)) refuse("an assumption must be a ground atom");
    this.known = new Set(assumed);
    const steps = list(next.steps, "the steps");
    if (steps.length === 0) refuse("a case needs a step");
    for (let i = 0; i < steps.length; i++)
      within(
        () => `step ${i}`,
        () => this.take(steps[i], i === steps.length - 1),
      );
    this.refuted.push(assumed);
  }

  private take(untrusted: unknown, isLast: boolean): void {
    const step = record<Firing & Rewrite & LemmaUse>(untrusted, "a step");
    let fact: Node | undefined;
    if (step.case !== undefined) this.useLemma(step.case, undefined);
    else fact = step.equation === undefined ? this.fire(step) : this.rewrite(step);
    if (fact && isLast) refuse("the last step must reach a contradiction");
    if (!fact && !isLast) refuse("only the last step may reach a contradiction");
    if (fact) this.known.add(fact);
  }

  /** The one conclusion that the step leaves standing, or nothing for a contradiction. */
  private fire(step: Untrusted<Firing>): Node | undefined {
    const { hypotheses, conclusions } = this.clauseAt(step.clause);
    const values = list(step.values, "the values").map((row) => this.message(row));
    hypotheses.forEach((hypothesis, i) => {
      if (!this.holds(this.nodes.instance(hypothesis, values))) refuse(`hypothesis ${i} is not known`);
    });
    const split = step.split === undefined ? conclusions.map(() => null) : list(step.split, "the split");
    if (split.length !== conclusions.length) refuse("the split must have an entry for each conclusion");
    let standing: Node | undefined;
    conclusions.forEach((conclusion, i) => {
      const atom = this.nodes.instance(conclusion, values);
      if (split[i] !== null) this.useLemma(split[i], atom);
      else if ((standing ??= atom) !== atom) refuse("two conclusions are left standing");
    });
    return standing;
  }

  private rewrite(step: Untrusted<Rewrite>): Node {
    const { left, right } = pick(this.problem.equations, step.equation, "the equation");
    const values = list(step.values, "the values").map((row) => this.message(row));
    const context = pick(this.table, step.context, "the context");
    const sides = step.reversed ? [right, left] : [left, right];
    const [from, to] = sides.map((side) => this.nodes.fill(context, this.nodes.instance(side, values)));
    return this.holds(from) ? to : refuse("the atom to rewrite is not known");
  }

  /** Requires that the earlier case refutes the known facts together with the supposed atom. */
  private useLemma(position: unknown, supposed: Node | undefined): undefined {
    const assumed = pick(this.refuted, position, "an earlier case");
    if (!assumed.every((atom) => atom === supposed || this.holds(atom))) {
      refuse(`an assumption of case ${position} is not known`);
    }
  }

  private holds(atom: Node): boolean {
    if (this.known.has(atom)) return true;
    const [left, right] = atom.args;
    return atom.head === EQUALS ? left === right : atom.head === DIFFERS && this.termsAreFree && left !== right;
  }

  private clauseAt(position: unknown): Clause {
    if (position !== "query") return pick(this.problem.clauses, position, "the clause");
    return { hypotheses: this.query.atoms ?? refuse("the query `false` has no clause"), conclusions: [] };
  }

  private message(row: unknown): Node {
    const value = pick(this.table, row, "a value");
    return value.ground && !isAtom(value) ? value : refuse("a value must be a ground term");
  }
}

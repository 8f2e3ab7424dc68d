/*
 * Checks a ground refutation. Each case is shown to be contradictory with its assumptions, using earlier cases only.
 * The last case assumes nothing, so the clauses and the query's negation have no model.
 */
import type { Case, Derivation, Firing, LemmaUse, Rewrite } from "../evidence/derivation.js";
import type { Clause, Problem, Query } from "../logic/problem.js";
import type { ProblemWithRows, Row } from "../logic/rows/rows.js";
import { type Groups, groupsOf } from "./groups.js";
import { Logic } from "./saturation/logic.js";
import { DIFFERS, EQUALS, isAtom, type Node, Nodes } from "./terms.js";
import { list, pick, record, refuse, type Untrusted, within } from "./untrusted.js";

export function checkDerivation(problem: Problem, query: Query, derivation: Untrusted<Derivation>): void {
  const checker = new CaseChecker(problem, query, derivation);
  const { refuted } = checker;
  for (const next of list(derivation.cases, "the cases")) {
    within(
      () => `case ${refuted.length}`,
      () => checker.check(record<Case>(next, "a case")),
    );
  }
  if (refuted.at(-1)?.length !== 0) refuse("the last case must assume nothing");
}

const NO_NAMES: readonly string[] = [];

class CaseChecker {
  /** The assumptions of each case checked so far. */
  readonly refuted: (readonly Node[])[] = [];
  /** By node: the last case in which it was known, counted from one. */
  private knownIn = new Uint32Array(64);
  private readonly nodes = new Nodes();
  private readonly table: readonly Node[];
  /** By length: a list that each step overwrites in full, so that a long derivation leaves less garbage. */
  private readonly valueLists: (Node | undefined)[][] = [];
  private readonly groups: Groups | undefined;
  /** Whether different normal forms are different messages, which any equation may undo. */
  private termsAreFree: boolean | undefined;
  private logic: Logic | undefined;

  constructor(
    private readonly problem: ProblemWithRows,
    private readonly query: Query,
    { terms, modulo }: Untrusted<Derivation>,
  ) {
    this.table = this.nodes.readTable(terms);
    if (modulo !== undefined && modulo !== "groups") refuse('a derivation can only be modulo "groups"');
    this.groups = modulo ? groupsOf(this.nodes, problem.equations) : undefined;
  }

  check(next: Untrusted<Case>): void {
    const assumed = list(next.assume, "the assumptions").map((row) =>
      this.normal(pick(this.table, row, "an assumption")),
    );
    if (!assumed.every((atom) => isAtom(atom) && atom.ground)) refuse("an assumption must be a ground atom");
    for (const atom of assumed) this.learn(atom);
    const steps = list(next.steps, "the steps");
    if (steps.length === 0) refuse("a case needs a step");
    let step = 0;
    within(
      () => `step ${step}`,
      () => {
        for (; step < steps.length; step++) this.take(steps[step], step === steps.length - 1);
      },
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
    if (fact) this.learn(fact);
  }

  /** The one conclusion that the step leaves standing, or nothing for a contradiction. */
  private fire(step: Untrusted<Firing>): Node | undefined {
    const { hypotheses, conclusions, firstHole = 0, constants = NO_NAMES } = this.clauseAt(step.clause);
    const rows = list(step.values, "the values");
    const count = Math.max(rows.length, firstHole + constants.length);
    this.valueLists[count] ??= new Array<Node | undefined>(count);
    const values = this.valueLists[count];
    for (let i = 0; i < count; i++) values[i] = i < rows.length ? this.message(rows[i]) : undefined;
    for (let i = 0; i < constants.length; i++) values[firstHole + i] = this.nodes.constant(constants[i]);
    for (let i = 0; i < hypotheses.length; i++)
      if (!this.holds(this.normal(this.nodes.instance(hypotheses[i], values)))) refuse(`hypothesis ${i} is not known`);
    const split = step.split === undefined ? undefined : list(step.split, "the split");
    if (split && split.length !== conclusions.length) refuse("the split must have an entry for each conclusion");
    let standing: Node | undefined;
    for (let i = 0; i < conclusions.length; i++) {
      const atom = this.normal(this.nodes.instance(conclusions[i], values));
      if (split && split[i] !== null) this.useLemma(split[i], atom);
      else if (standing && standing !== atom) refuse("two conclusions are left standing");
      else standing = atom;
    }
    return standing;
  }

  private rewrite(step: Untrusted<Rewrite>): Node {
    const { left, right } = pick(this.problem.equations, step.equation, "the equation");
    const values = list(step.values, "the values").map((row) => this.message(row));
    const context = pick(this.table, step.context, "the context");
    const sides = step.reversed ? [right, left] : [left, right];
    const [from, to] = sides.map((side) => this.normal(this.nodes.fill(context, this.nodes.instance(side, values))));
    return this.holds(from) ? to : refuse("the atom to rewrite is not known");
  }

  /** Requires that the earlier case refutes the known facts together with the supposed atom. */
  private useLemma(position: unknown, supposed: Node | undefined): undefined {
    const assumed = pick(this.refuted, position, "an earlier case");
    if (!assumed.every((atom) => atom === supposed || this.holds(atom))) {
      refuse(`an assumption of case ${position} is not known`);
    }
  }

  private normal(atom: Node): Node {
    return this.groups ? this.groups.normal(atom) : atom;
  }

  private learn({ id }: Node): void {
    if (id >= this.knownIn.length) {
      const larger = new Uint32Array(4 * id);
      larger.set(this.knownIn);
      this.knownIn = larger;
    }
    this.knownIn[id] = this.refuted.length + 1;
  }

  private holds(atom: Node): boolean {
    const isKnown = atom.id < this.knownIn.length && this.knownIn[atom.id] === this.refuted.length + 1;
    return isKnown || this.holdsOfItself(atom);
  }

  private holdsOfItself(atom: Node): boolean {
    const [left, right] = atom.args;
    if (atom.head === EQUALS) return left === right;
    const { universals, naturals, blocking, compiled } = this.problem;
    if (universals || naturals || blocking || compiled) {
      if (this.problem.equations.length > 0) return false;
      this.logic ??= new Logic(this.nodes, this.problem);
      const { constraints } = this.logic;
      return constraints.isConstraint(atom) ? constraints.imply([], atom) : this.logic.isBlocking(atom);
    }
    if (atom.head !== DIFFERS) return false;
    const { equations, clauses, signature } = this.problem;
    const equates = ({ conclusions }: Clause): boolean => conclusions.some(({ symbol }) => symbol === signature.equals);
    this.termsAreFree ??= (this.groups?.others ?? equations).length === 0 && !clauses.some(equates);
    return this.termsAreFree && left !== right;
  }

  private clauseAt(position: unknown): Row {
    const row = typeof position === "number" && this.problem.rowAt?.(position);
    if (row) return row;
    if (position !== "query") return pick(this.problem.clauses, position, "the clause");
    return { hypotheses: this.query.atoms ?? refuse("the query `false` has no clause"), conclusions: [] };
  }

  private message(row: unknown): Node {
    const value = pick(this.table, row, "a value");
    return value.ground && !isAtom(value) ? value : refuse("a value must be a ground term");
  }
}

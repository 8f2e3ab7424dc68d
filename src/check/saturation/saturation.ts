/*
 * Checks a saturated set: it covers the problem's clauses, and each resolvent of a solved clause with the selected
 * hypothesis of another. Then every instance of its clauses keeps to the solved facts (see cover.ts), by induction on
 * the sizes of the hypotheses' derivations and then of the conclusion: a selected hypothesis is resolved with the last
 * clause of its derivation, and a solved clause that concludes data is resolved with the projections.
 */
import type { SaturatedClause, SaturatedSet } from "../../evidence/saturated-set.js";
import type { CompiledTheory, Problem } from "../../logic/problem.js";
import { EQUALS, headOf, isAtom, type Node, type Nodes, SUM } from "../terms.js";
import { list, pick, record, refuse, type Untrusted, within } from "../untrusted.js";
import { Cover } from "./cover.js";
import { type HornClause, Logic, mapClause } from "./logic.js";
import { ByAtom } from "./look-up.js";
import { haveSameHead, mayUnify, renaming, subtermsOf, unify } from "./unification.js";

interface Member extends HornClause {
  readonly selected?: Node;
  readonly name: string;
}

export interface CheckedSolution {
  readonly answer: readonly Node[];
  /** The constraints among them. */
  readonly hypotheses: readonly Node[];
}

/** Refuses the set unless it is saturated. A problem with equations needs a trusted `table` of their variants. */
export function checkSaturation(problem: Problem, set: unknown, nodes: Nodes, table?: CompiledTheory): Saturation {
  if (problem.equations.length > 0 && !table) refuse("a saturated set proves nothing under these equations");
  return new Saturation(problem, record<SaturatedSet>(set, "the saturated set"), new Logic(nodes, problem, table));
}

export class Saturation {
  readonly contradiction: Node;
  private readonly inputs: readonly HornClause[];
  private readonly solved: readonly Member[];
  private readonly cover: Cover;
  private readonly table: readonly Node[];
  /** The heads of the problem's atoms. */
  private readonly predicates = new Set<string>();

  constructor(
    private readonly problem: Problem,
    private readonly set: Untrusted<SaturatedSet>,
    readonly logic: Logic,
  ) {
    this.table = logic.nodes.readTable(set.terms, true);
    refuseSums(this.table);
    const atoms = [
      ...problem.clauses.flatMap(({ hypotheses, conclusions }) => [...hypotheses, ...conclusions]),
      ...(problem.lemmas ?? []).flatMap(({ premises }) => premises),
    ];
    for (const { symbol } of atoms) this.predicates.add(headOf(symbol));
    this.contradiction = this.atomNamed(set.contradiction, []);
    this.inputs = problem.clauses.map(({ hypotheses, conclusions }) => {
      if (conclusions.length > 1) refuse("a saturated set is evidence only for Horn clauses");
      return logic.clause(hypotheses.map(logic.read), conclusions.map(logic.read)[0] ?? this.contradiction);
    });
    refuseSums(this.inputs.flatMap(atomsOf));
    const clauses = list(set.clauses, "the clauses").map((clause, i) => this.member(clause, `clause ${i} of the set`));
    const compositions = list(set.data, "the data").map((clause, i) => this.member(clause, `data symbol ${i}`));
    const projections = compositions.flatMap((composition) => this.projections(composition, compositions));
    const solved = clauses.filter(({ selected }) => !selected);
    this.solved = [...solved, ...compositions];
    const underivable = list(set.underivable, "the underivable atoms").map((row) => this.claim(row));
    this.cover = new Cover(logic, { clauses, solved, compositions, underivable }, problem.lemmas ?? []);

    this.inputs.forEach((input, position) => {
      const variants = problem.equations.length > 0 ? this.variantsOf(input) : [input];
      if (!variants.every((variant) => this.cover.covers(variant))) refuse(`clause ${position} is not covered`);
    });
    this.checkResolvents([...clauses, ...projections]);
  }

  /**
   * The solved clauses for the goal at this position. Whenever its atoms hold together, the answer is that of an
   * instance of one of them whose hypotheses hold.
   */
  solutions(
    goal: { readonly atoms: readonly Node[]; readonly answer: readonly Node[] },
    position: number,
  ): CheckedSolution[] {
    const conclusion = this.atomNamed(pick(list(this.set.goals, "the goals"), position, "a goal"), goal.answer);
    this.require(goal.atoms, conclusion);
    return this.solved
      .filter(
        (clause) => clause.conclusion.head === conclusion.head && clause.conclusion.args.length === goal.answer.length,
      )
      .map((clause) => ({ answer: clause.conclusion.args, hypotheses: [...clause.hypotheses, ...clause.constraints] }));
  }

  /** Refuses the set unless it covers this clause, in all its variants. */
  require(atoms: readonly Node[], conclusion: Node): void {
    refuseSums(atoms);
    const solves = !this.inputs.some((input) => input.conclusion.head === EQUALS);
    if (!this.logic.variants(atoms, conclusion, solves).every((variant) => this.cover.covers(variant)))
      refuse("the goal is not covered");
  }

  /**
   * An atom that is no fact of any run, so no clause or lemma may speak of it. If the clauses could take it apart, its
   * parts would come back as the hypotheses of a solution, and so pass for facts of the run.
   */
  atomNamed(name: unknown, args: readonly Node[]): Node {
    if (typeof name !== "string") refuse("the set does not cover this goal");
    const atom = this.logic.nodes.apply(`predicate ${name}`, args);
    if (!this.logic.isOrdinary(atom) || this.predicates.has(atom.head)) refuse(`the predicate ${name} has another use`);
    return atom;
  }

  private variantsOf({ hypotheses, constraints, conclusion }: HornClause): HornClause[] {
    const cases = this.logic.theory.variants([conclusion, ...hypotheses], constraints)!;
    return cases.map(([first, ...rest]) => this.logic.clause(rest, first));
  }

  private checkResolvents(clauses: readonly Member[]): void {
    const { nodes } = this.logic;
    const solved = new ByAtom<Member>();
    for (const clause of this.solved)
      solved.add(clause.conclusion, { ...mapClause(clause, renaming(nodes)), name: clause.name });
    for (const { selected, hypotheses, constraints, conclusion, name } of clauses) {
      if (!selected) continue;
      const others = hypotheses.toSpliced(hypotheses.indexOf(selected), 1);
      solved.some(selected, (partner) => {
        const instance = mayUnify(partner.conclusion, selected) && unify(nodes, [[partner.conclusion, selected]]);
        if (!instance) return false;
        const joined = {
          hypotheses: [...others, ...partner.hypotheses],
          constraints: [...constraints, ...partner.constraints],
          conclusion,
        };
        return (
          !this.cover.covers(mapClause(joined, instance)) &&
          refuse(`the resolvent of ${partner.name} with ${name} is not covered`)
        );
      });
    }
  }

  private member(untrusted: unknown, name: string): Member {
    return within(
      () => name,
      () => {
        const { hypotheses, conclusion, selected } = record<SaturatedClause>(untrusted, "a clause");
        const atoms = list(hypotheses, "the hypotheses").map((row) => this.atomAt(row));
        const clause = { ...this.logic.clause(atoms, this.atomAt(conclusion)), name };
        if (selected === undefined) return clause;
        const atom = pick(atoms, selected, "the selected hypothesis");
        return this.logic.isOrdinary(atom)
          ? { ...clause, selected: atom }
          : refuse("no clause concludes what it selects");
      },
    );
  }

  /** Adding these clauses can only add facts. But each part must be smaller than the whole, and no atom two wholes. */
  private projections(composition: Member, all: readonly Member[]): Member[] {
    const { logic } = this;
    const { conclusion: whole, hypotheses: parts, constraints, selected, name } = composition;
    const leaves = whole.args.flatMap((arg) => (arg.variable >= 0 ? [arg] : arg.args));
    const areLeaves = (terms: readonly Node[]): boolean =>
      new Set(terms).size === terms.length && terms.every((term) => term.variable >= 0 && leaves.includes(term));
    const isWellFormed =
      logic.isOrdinary(whole) &&
      whole.args.some(({ variable }) => variable < 0) &&
      areLeaves(leaves) &&
      parts.every((part) => haveSameHead(part, whole) && areLeaves(part.args)) &&
      all.every((other) => other === composition || !mayUnify(other.conclusion, whole));
    if (!isWellFormed || selected || constraints.length > 0) refuse(`${name} is not a composition of its own`);
    const projections = parts.map((part) => ({
      hypotheses: [whole],
      constraints,
      conclusion: part,
      selected: whole,
      name,
    }));
    // Lemmas and witnesses take the parts for facts of the run. A role's clause says only what may happen.
    const isGiven = (clause: HornClause): boolean =>
      this.inputs.some(
        (input, i) => this.problem.clauses[i].provenance?.kind !== "role" && logic.subsumes(input, clause),
      );
    if (logic.keepsToRuns && !projections.every(isGiven)) refuse(`the problem does not take ${name} apart`);
    return projections;
  }

  private claim(row: unknown): Node {
    const { logic } = this;
    const atom = renaming(logic.nodes)(this.atomAt(row));
    if (!logic.isOrdinary(atom) || this.solved.some(({ conclusion }) => unify(logic.nodes, [[conclusion, atom]])))
      refuse("an atom that is called underivable may be derived");
    return atom;
  }

  private atomAt(row: unknown): Node {
    const atom = pick(this.table, row, "an atom");
    return isAtom(atom) ? atom : refuse("a term stands where an atom should");
  }
}

function atomsOf({ hypotheses, constraints, conclusion }: HornClause): Node[] {
  return [...hypotheses, ...constraints, conclusion];
}

function refuseSums(terms: readonly Node[]): void {
  for (const { head, args } of subtermsOf(terms))
    if (head === SUM && args.length > 0) refuse("a saturated set is no evidence under xor");
}

import type { Rewriting } from "../../algebra/equations/rule.js";
import type { Algebra } from "../../algebra/theories/algebra.js";
import { recogniseGroups } from "../../algebra/theories/recognition.js";
import type { Case, Derivation, Step } from "../../evidence/derivation.js";
import { TermTableWriter } from "../../evidence/term-table.js";
import { featuresOf } from "../../logic/features.js";
import { type Clause, negation, type Problem } from "../../logic/problem.js";
import { substitute, substituteAll } from "../../logic/substitution.js";
import { TermNumbers } from "../../logic/term-numbers.js";
import type { Term } from "../../logic/term.js";
import { Lemma, type Move, type Rule, rulesOf } from "./rule.js";
import { Tableau } from "./tableau.js";

/** A ground instance of the input clause at this position, or of the negated query. */
export interface Instance {
  readonly clause: number | "query";
  readonly values: readonly Term[];
}

type Reason = Instance | Rewriting;

const MOVES_PER_STEP = 50;
const NO_ATOMS: readonly number[] = [];

/** Turns a contradictory set of ground instances, in any order, into a derivation without unused steps. */
export class Refuter {
  private readonly tableau = new Tableau<Reason>();
  private readonly atoms: Term[] = [];
  private readonly numbers = new TermNumbers();
  private readonly isFact: boolean[] = [];
  private readonly compares: boolean;
  private readonly query: Clause | undefined;
  /** If the problem has groups, atoms are kept in their normal form. */
  private readonly algebra: Algebra | undefined;

  constructor(
    private readonly problem: Problem,
    query: number,
  ) {
    this.query = negation(problem.queries[query]);
    this.algebra = recogniseGroups(problem)?.algebra;
    this.compares = featuresOf(problem).has("disequalities");
  }

  add(instance: Instance): void {
    const clause = instance.clause === "query" ? this.query! : this.problem.clauses[instance.clause];
    let { hypotheses } = clause;
    if (this.compares) {
      const isComparison = ({ symbol }: Term): boolean => symbol === this.problem.signature.differs;
      const comparisons = substituteAll(hypotheses.filter(isComparison), instance.values);
      if (comparisons.map((atom) => this.normal(atom)).some(({ args }) => args[0] === args[1])) return;
      hypotheses = hypotheses.filter((atom) => !isComparison(atom));
    }
    const heads = this.numbersOf(clause.conclusions, instance.values);
    // Instances that conclude a plain fact again are many, and of no use.
    if (heads.length === 1 && this.isFact[heads[0]]) return;
    if (heads.length === 1 && hypotheses.length === 0) this.isFact[heads[0]] = true;
    this.tableau.add(this.numbersOf(hypotheses, instance.values), heads, instance);
  }

  addRewriting(rewriting: Rewriting): void {
    const { left, right } = this.problem.equations[rewriting.equation];
    const sides = rewriting.reversed ? [right, left] : [left, right];
    const [from, to] = sides.map((side) =>
      this.numberOf(substitute(rewriting.context, [substitute(side, rewriting.values)])),
    );
    this.tableau.add([from], [to], rewriting);
  }

  /** The derivation, or nothing if the instances so far are consistent; more may be added then. */
  *refute(): Generator<undefined, Derivation | undefined> {
    while (this.tableau.settle(MOVES_PER_STEP) === "busy") yield;
    const { refutation } = this.tableau;
    const derivation = refutation && new DerivationWriter(this.atoms, this.algebra).write(refutation);
    return derivation && this.algebra ? { ...derivation, modulo: "groups" } : derivation;
  }

  private numbersOf(atoms: readonly Term[], values: readonly Term[]): readonly number[] {
    if (atoms.length === 0) return NO_ATOMS;
    const numbers = new Array<number>(atoms.length);
    for (let i = 0; i < atoms.length; i++) numbers[i] = this.numberOf(substitute(atoms[i], values));
    return numbers;
  }

  private normal(atom: Term): Term {
    return this.algebra ? this.algebra.normalise(atom) : atom;
  }

  private numberOf(given: Term): number {
    const atom = this.normal(given);
    const number = this.numbers.get(atom.id);
    if (number >= 0) return number;
    this.atoms.push(atom);
    this.isFact.push(false);
    return this.numbers.set(atom.id, this.tableau.newAtom());
  }
}

class DerivationWriter {
  private readonly table = new TermTableWriter();
  private readonly cases: Case[] = [];
  private readonly caseOf = new Map<Rule<Reason>, number>();

  constructor(
    private readonly atoms: readonly Term[],
    private readonly algebra: Algebra | undefined,
  ) {}

  /** Writes each lemma after those that it uses. */
  write(refutation: Lemma<Reason>): Derivation {
    const pending = [refutation];
    while (pending.length > 0) {
      const lemma = pending[pending.length - 1];
      const waiting = pending.length;
      for (const move of lemma.moves.filter(({ rule, refuters }) => refuters ?? rule instanceof Lemma)) {
        for (const rule of rulesOf(move)) if (rule instanceof Lemma && !this.caseOf.has(rule)) pending.push(rule);
      }
      if (pending.length === waiting) this.caseFor(pending.pop()!);
    }
    return { kind: "derivation", terms: this.table.rows, cases: this.cases };
  }

  private caseFor(rule: Rule<Reason>): number {
    let position = this.caseOf.get(rule);
    if (position === undefined) {
      const moves: readonly Move<Reason>[] = rule instanceof Lemma ? rule.moves : [rule];
      const steps = moves.map((move) => this.step(move));
      const assume = [...new Set(rule.body)].map((atom) => this.rowOf(this.atoms[atom]));
      this.caseOf.set(rule, (position = this.cases.push({ assume, steps }) - 1));
    }
    return position;
  }

  private rowOf(term: Term): number {
    return this.table.add(this.algebra ? this.algebra.withoutPowers(term) : term);
  }

  private step({ rule, refuters }: Move<Reason>): Step {
    if (!rule.payload) return { case: this.caseFor(rule) };
    const values = rule.payload.values.map((value) => this.rowOf(value));
    if ("equation" in rule.payload) return { ...rule.payload, values, context: this.rowOf(rule.payload.context) };
    const { clause } = rule.payload;
    if (!refuters) return { clause, values };
    return { clause, values, split: refuters.map((refuter) => (refuter ? this.caseFor(refuter) : null)) };
  }
}

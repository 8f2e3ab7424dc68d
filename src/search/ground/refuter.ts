import type { Case, Derivation, Step } from "../../evidence/derivation.js";
import { TermTableWriter } from "../../evidence/term-table.js";
import { type Clause, negation, type Problem } from "../../logic/problem.js";
import { substitute } from "../../logic/substitution.js";
import type { Term } from "../../logic/term.js";
import { Lemma, type Move, type Rule, rulesOf } from "./rule.js";
import { Tableau } from "./tableau.js";

/** A ground instance of the input clause at this position, or of the negated query. */
export interface Instance {
  readonly clause: number | "query";
  readonly values: readonly Term[];
}

/** One use of an equation, in a context whose hole is variable 0. */
export interface Rewriting {
  readonly equation: number;
  readonly values: readonly Term[];
  readonly context: Term;
  readonly reversed: boolean;
}

type Reason = Instance | Rewriting;

const MOVES_PER_STEP = 50;

/** Turns a contradictory set of ground instances, in any order, into a derivation without unused steps. */
export class Refuter {
  private readonly tableau = new Tableau<Reason>();
  private readonly atoms: Term[] = [];
  private readonly numbers = new Map<Term, number>();
  private readonly query: Clause | undefined;

  constructor(
    private readonly problem: Problem,
    query: number,
  ) {
    this.query = negation(problem.queries[query]);
  }

  add(instance: Instance): void {
    const clause = instance.clause === "query" ? this.query! : this.problem.clauses[instance.clause];
    const body: number[] = [];
    for (const hypothesis of clause.hypotheses) {
      const atom = substitute(hypothesis, instance.values);
      if (atom.symbol !== this.problem.signature.differs) body.push(this.numberOf(atom));
      else if (atom.args[0] === atom.args[1]) return;
    }
    const heads = clause.conclusions.map((conclusion) => this.numberOf(substitute(conclusion, instance.values)));
    this.tableau.add(body, heads, instance);
  }

  addRewriting(rewriting: Rewriting): void {
    const { left, right } = this.problem.equations[rewriting.equation];
    const sides = rewriting.reversed ? [right, left] : [left, right];
    const [from, to] = sides.map((side) => this.numberOf(substitute(rewriting.context, [substitute(side, rewriting.values)])));
    this.tableau.add([from], [to], rewriting);
  }

  /** The derivation, or nothing if the instances so far are consistent; more may be added then. */
  *refute(): Generator<undefined, Derivation | undefined> {
    while (this.tableau.settle(MOVES_PER_STEP) === "busy") yield;
    const { refutation } = this.tableau;
    return refutation && new DerivationWriter(this.atoms).write(refutation);
  }

  private numberOf(atom: Term): number {
    let number = this.numbers.get(atom);
    if (number === undefined) {
      this.numbers.set(atom, (number = this.tableau.newAtom()));
      this.atoms.push(atom);
    }
    return number;
  }
}

class DerivationWriter {
  private readonly table = new TermTableWriter();
  private readonly cases: Case[] = [];
  private readonly caseOf = new Map<Rule<Reason>, number>();

  constructor(private readonly atoms: readonly Term[]) {}

  /** Writes each lemma after those that it uses. */
  write(refutation: Lemma<Reason>): Derivation {
    const pending = [refutation];
    while (pending.length > 0) {
      const lemma = pending[pending.length - 1];
      const waiting = pending.length;
      for (const move of lemma.moves) {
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
      const assume = [...new Set(rule.body)].map((atom) => this.table.add(this.atoms[atom]));
      this.caseOf.set(rule, (position = this.cases.push({ assume, steps }) - 1));
    }
    return position;
  }

  private step({ rule, refuters }: Move<Reason>): Step {
    if (!rule.payload) return { case: this.caseFor(rule) };
    const values = this.table.addAll(rule.payload.values);
    if ("equation" in rule.payload) return { ...rule.payload, values, context: this.table.add(rule.payload.context) };
    const { clause } = rule.payload;
    if (!refuters) return { clause, values };
    return { clause, values, split: refuters.map((refuter) => (refuter ? this.caseFor(refuter) : null)) };
  }
}

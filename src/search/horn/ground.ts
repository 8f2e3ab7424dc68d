/* Makes a ground derivation, as the checker reads it, of the proofs that the engine found for a query. */
import type { Derivation, Step } from "../../evidence/derivation.js";
import { TermTableWriter } from "../../evidence/term-table.js";
import { constraintPredicates, type Problem } from "../../logic/problem.js";
import { substitute } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { anyConstant, apply, type Sym, type Term } from "../../logic/term.js";
import { match } from "../../logic/unification.js";
import type { Proof } from "./solution.js";
import { type Witness, witnessesOf } from "./witnesses.js";

export interface Grounded {
  readonly derivation: Derivation;
  /** The ground constraints that it relies on, which may be false. */
  readonly constraints: readonly Term[];
}

/** The proofs' leaves must be constraints, blocking atoms, or `P(X)` for a predicate with a witness. */
export function ground(problem: Problem, query: readonly Term[] | null, proofs: readonly Proof[]): Grounded {
  return new Grounding(problem).write(query, proofs);
}

class Grounding {
  private readonly table = new TermTableWriter();
  private readonly steps: Step[] = [];
  private readonly values = new Map<Term, Term>();
  private readonly known = new Set<Term>();
  private readonly witnesses: ReadonlyMap<Sym, Witness>;
  private readonly someConstant: Term;

  constructor(private readonly problem: Problem) {
    this.witnesses = witnessesOf(problem);
    this.someConstant = anyConstant(problem.signature);
  }

  write(query: readonly Term[] | null, roots: readonly Proof[]): Grounded {
    const interpreted = constraintPredicates(this.problem);
    const proofs = premisesFirst(roots);
    const leaves = proofs.flatMap(({ atom, step }) => (step ? [] : atom));
    const constraints = leaves.filter(({ symbol }) => interpreted.includes(symbol));
    const constrained = subterms(constraints);
    for (const { symbol, args } of leaves)
      if (this.witnesses.has(symbol)) this.values.set(args[0], this.inhabitant(symbol, constrained.has(args[0])));
    for (const term of constrained)
      if (term.variable >= 0 && !this.values.has(term)) this.values.set(term, this.fresh());

    for (const { atom, step } of proofs)
      if (step) this.fire(step.clause, this.instances(step.values), this.instance(atom));
    if (query) {
      const values: Term[] = [];
      query.forEach((atom, i) => match(atom, this.instance(roots[i].atom), values));
      this.steps.push({
        clause: "query",
        values: this.table.addAll(Array.from(values, (value) => value ?? this.someConstant)),
      });
    }
    const derivation: Derivation = {
      kind: "derivation",
      terms: this.table.rows,
      cases: [{ assume: [], steps: this.steps }],
    };
    return { derivation, constraints: this.instances(constraints) };
  }

  /** Derives the predicate of some term, which is unlike all others if that is asked and can be done. */
  private inhabitant(predicate: Sym, isNew: boolean): Term {
    const { position } = this.witnesses.get(predicate)!;
    const { hypotheses, conclusions, variables } = this.problem.clauses[position];
    const values = variables.map(() => (isNew ? this.fresh() : this.someConstant));
    for (const { symbol, args } of hypotheses) values[args[0].variable] = this.inhabitant(symbol, isNew);
    const atom = substitute(conclusions[0], values);
    this.fire(position, values, atom);
    return atom.args[0];
  }

  private fire(clause: number, values: readonly Term[], conclusion: Term): void {
    if (this.known.has(conclusion)) return;
    this.known.add(conclusion);
    this.steps.push({ clause, values: this.table.addAll(values) });
  }

  private fresh(): Term {
    return apply(this.problem.signature.fresh("function", "other", 0), []);
  }

  private instances(terms: readonly Term[]): Term[] {
    return terms.map((term) => this.instance(term));
  }

  private instance(term: Term): Term {
    if (term.ground) return term;
    if (!this.values.has(term))
      this.values.set(term, term.variable >= 0 ? this.someConstant : apply(term.symbol, this.instances(term.args)));
    return this.values.get(term)!;
  }
}

/** Without recursion: a derivation may be a chain of any length. */
export function premisesFirst(roots: readonly Proof[]): Proof[] {
  const done = new Set<Proof>();
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const proof = pending.at(-1)!;
    const missing = proof.step?.premises.filter((premise) => !done.has(premise)) ?? [];
    if (missing.length === 0) done.add(pending.pop()!);
    else pending.push(...missing.reverse());
  }
  return [...done];
}

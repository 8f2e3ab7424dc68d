/*
 * The derivation behind a solution. Its clause remembers which instances of the problem's clauses it rests on, but not
 * how their conclusions add up. So they are applied forwards, and each sum is found again by Gaussian elimination.
 */
import { Basis } from "../../../algebra/basis.js";
import { checkpoint } from "../../../base/limits.js";
import { substituteAll, variablesFrom } from "../../../logic/substitution.js";
import { apply, sum, summands, type Sym, type Term, variable } from "../../../logic/term.js";
import type { Proof } from "../solution.js";
import type { Clause, Use } from "./clause.js";
import type { Vocabulary } from "./vocabulary.js";

export function proofsOf(vocabulary: Vocabulary, solution: Clause): Proof[] {
  return new Reconstruction(vocabulary, solution).proofs();
}

class Reconstruction {
  private readonly facts = new Map<Term, Proof>();
  private readonly spans = new Map<Sym, Basis<Proof>>();
  private readonly instances: { readonly clause: number; readonly values: readonly Term[] }[] = [];
  private readonly seen = new Map<Use["source"], Set<string>>();
  private asked: readonly Term[] = [];
  private nextVariable: number;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly solution: Clause,
  ) {
    this.nextVariable = solution.variableCount;
    for (const predicate of vocabulary.closures.keys()) this.spans.set(predicate, new Basis(() => {}));
  }

  proofs(): Proof[] {
    const { solution, vocabulary } = this;
    this.collect(solution);
    for (const { atom } of solution.hypotheses) this.learn({ atom });
    let waiting = this.instances;
    while (!this.asked.every((atom) => this.proofOf(atom))) {
      const left = waiting.filter(({ clause, values }) => {
        checkpoint(10);
        const { hypotheses, conclusions } = vocabulary.problem.clauses[clause];
        const premises = substituteAll(hypotheses, values).map((atom) => this.proofOf(atom));
        if (!premises.every((premise) => premise !== undefined)) return true;
        for (const atom of substituteAll(conclusions, values)) this.learn({ atom, step: { clause, values, premises } });
        return false;
      });
      if (left.length === waiting.length) throw new Error("the instances behind a solution do not derive its goal");
      waiting = left;
    }
    return this.asked.map((atom) => this.proofOf(atom)!);
  }

  /** A variable that only a clause's uses have gets a new number in each instance of the clause. */
  private collect(root: Clause): void {
    const pending: Use[] = [{ source: root, values: variablesFrom(0, root.variableCount) }];
    for (let use = pending.pop(); use; use = pending.pop()) {
      const { source, values } = use;
      const key = values.map(({ id }) => id).join();
      const seen = this.seen.get(source) ?? new Set();
      if (seen.has(key)) continue;
      this.seen.set(source, seen.add(key));
      if (source === "goal") this.asked = values;
      else if (typeof source === "number") this.instances.push({ clause: source, values });
      else {
        const hidden = source.limit - source.variableCount;
        const all = [...values.slice(0, source.variableCount), ...variablesFrom(this.nextVariable, hidden)];
        this.nextVariable += hidden;
        for (const inner of source.uses)
          pending.push({ source: inner.source, values: substituteAll(inner.values, all) });
      }
    }
  }

  private learn(proof: Proof): void {
    const { symbol, args } = proof.atom;
    if (this.facts.has(proof.atom)) return;
    this.facts.set(proof.atom, proof);
    this.assumeVariablesOf(proof.atom);
    this.spans.get(symbol)?.add(args[0], proof);
    for (const { position, into } of this.vocabulary.inclusions.get(symbol) ?? [])
      this.learn({ atom: apply(into, args), step: this.stepOf(position, [proof]) });
  }

  /** The hypothesis `P(X)` was dropped for each variable that the solution no longer has. */
  private assumeVariablesOf(atom: Term): void {
    for (const part of this.vocabulary.isClosed(atom) ? summands(atom.args[0]) : [])
      if (part.variable >= this.solution.variableCount) this.learn({ atom: apply(atom.symbol, [part]) });
  }

  private proofOf(atom: Term): Proof | undefined {
    const { vocabulary } = this;
    const isEquality = atom.symbol === vocabulary.signature.equals && atom.args[0] === atom.args[1];
    if (vocabulary.isBlocking(atom) || vocabulary.isConstraint(atom) || (isEquality && !this.facts.has(atom)))
      return { atom };
    const span = this.spans.get(atom.symbol);
    if (this.facts.has(atom) || !span) return this.facts.get(atom);
    this.assumeVariablesOf(atom);
    let parts = span.express(atom.args[0]);
    if (!parts) return undefined;
    if (parts.length === 0)
      parts = new Array<Proof>(2).fill({ atom: apply(atom.symbol, [variable(this.nextVariable++)]) });
    const proof = parts.reduce((left, right) => ({
      atom: apply(atom.symbol, [sum(vocabulary.signature, [left.atom.args[0], right.atom.args[0]])]),
      step: this.stepOf(vocabulary.closures.get(atom.symbol)!, [left, right]),
    }));
    this.facts.set(atom, proof);
    return proof;
  }

  /** For a closure or an inclusion, whose hypotheses are `P(X)`. */
  private stepOf(clause: number, premises: readonly Proof[]): Proof["step"] {
    const values: Term[] = [];
    for (const [i, { args }] of this.vocabulary.problem.clauses[clause].hypotheses.entries())
      values[args[0].variable] = premises[i].atom.args[0];
    return { clause, values, premises };
  }
}

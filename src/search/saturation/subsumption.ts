import type { Clause } from "../../logic/problem.js";
import { TermIndex } from "../../logic/term-index.js";
import { apply, type Term } from "../../logic/term.js";
import type { Derived } from "./derived.js";
import type { Subsumer } from "./subsumer.js";

/** Indexes for the hypotheses and for the conclusions. */
class SidedIndex {
  readonly hypotheses = new TermIndex<Derived>(isKept);
  readonly conclusions = new TermIndex<Derived>(isKept);
}

/**
 * Finds the kept clauses that subsume a clause, or that it subsumes. A subsumer's largest atom must match an atom of
 * the other clause, so one index holds each clause's largest atom and another holds all atoms.
 */
export class SubsumptionIndex {
  private readonly largest = new SidedIndex();
  private readonly all = new SidedIndex();

  constructor(private readonly subsumer: Subsumer) {}

  insert(clause: Derived): void {
    const key = largestAtom(clause);
    this.largest[clause.conclusions.includes(key) ? "conclusions" : "hypotheses"].insert(patternKey(key), clause);
    for (const atom of targetKeys(clause.hypotheses)) this.all.hypotheses.insert(atom, clause);
    for (const atom of targetKeys(clause.conclusions)) this.all.conclusions.insert(atom, clause);
  }

  isSubsumed(clause: Derived): boolean {
    return (
      this.hasSubsumer(clause, targetKeys(clause.conclusions), this.largest.conclusions) ||
      this.hasSubsumer(clause, targetKeys(clause.hypotheses), this.largest.hypotheses)
    );
  }

  subsumedBy(clause: Derived): Derived[] {
    const key = largestAtom(clause);
    const index = this.all[clause.conclusions.includes(key) ? "conclusions" : "hypotheses"];
    return index
      .retrieve(patternKey(key), "instances")
      .filter((other) => other !== clause && this.subsumes(clause, other));
  }

  private hasSubsumer(clause: Derived, atoms: readonly Term[], index: TermIndex<Derived>): boolean {
    for (let i = 0; i < atoms.length; i++) {
      const candidates = index.retrieve(atoms[i], "generalisations");
      for (let j = 0; j < candidates.length; j++) if (this.subsumes(candidates[j], clause)) return true;
    }
    return false;
  }

  private subsumes(general: Derived, specific: Derived): boolean {
    return (
      general.hypotheses.length <= specific.hypotheses.length &&
      general.conclusions.length <= specific.conclusions.length &&
      isSubset(general.alternatives, specific.alternatives) &&
      isSubset(general.needs, specific.needs) &&
      this.subsumer.subsumes(general, specific)
    );
  }
}

/**
 * An index sees nothing inside a sum with variables. But matching here never cancels a summand that has a free head, so
 * in a pattern one such summand can stand for the sum, if in a target each does.
 */
function patternKey(atom: Term): Term {
  const summand = summandsOf(atom).findLast(({ ground, variable }) => !ground && variable < 0);
  return summand ? apply(atom.symbol, [summand]) : atom;
}

function targetKeys(atoms: readonly Term[]): readonly Term[] {
  if (!atoms.some(({ hasSum }) => hasSum)) return atoms;
  const keysOf = (atom: Term): Term[] =>
    summandsOf(atom).flatMap((summand) => (summand.args.length > 0 ? apply(atom.symbol, [summand]) : []));
  return atoms.flatMap((atom) => (patternKey(atom) === atom ? [atom, ...keysOf(atom)] : keysOf(atom)));
}

function summandsOf({ args }: Term): readonly Term[] {
  return args.length === 1 && args[0].symbol.kind === "xor" ? args[0].args : [];
}

function isKept(clause: Derived): boolean {
  return clause.state !== "deleted";
}

function largestAtom({ hypotheses, conclusions }: Clause): Term {
  let largest = conclusions.length > 0 ? conclusions[0] : hypotheses[0];
  for (let i = 1; i < conclusions.length; i++) if (conclusions[i].size > largest.size) largest = conclusions[i];
  for (let i = 0; i < hypotheses.length; i++) if (hypotheses[i].size > largest.size) largest = hypotheses[i];
  return largest;
}

function isSubset(names: readonly number[], others: readonly number[]): boolean {
  for (let i = 0; i < names.length; i++) if (!others.includes(names[i])) return false;
  return true;
}

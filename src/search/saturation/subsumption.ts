import { atomsOf, type Clause } from "../../logic/problem.js";
import type { Substitution } from "../../logic/substitution.js";
import type { Term } from "../../logic/term.js";
import { TermIndex } from "../../logic/term-index.js";
import { match } from "../../logic/unification.js";
import type { Derived } from "./derived.js";

export type SubsumptionTest = (general: Derived, specific: Derived) => boolean;

/** Matching many similar atoms is exponential. Giving up keeps a redundant clause, which is safe. */
const SPARE_MATCHES = 200;
const NO_MATCHERS: readonly Substitution[] = [];

/** The extensions of `bound` that turn the pattern into the target. */
export type Matching = (pattern: Term, target: Term, bound: Substitution) => readonly Substitution[];

function syntacticMatchers(pattern: Term, target: Term, bound: Substitution): readonly Substitution[] {
  if (pattern.size > target.size) return NO_MATCHERS;
  const extended = bound.slice();
  return match(pattern, target, extended) ? [extended] : NO_MATCHERS;
}

/** Whether an instance of `general` is part of `specific`, atom for atom. */
export function subsumes(general: Derived, specific: Clause, matchers: Matching = syntacticMatchers): boolean {
  // In the decidable classes the largest atom binds every variable, so the budget suffices for an exact answer.
  const patterns = (general.largestFirst ??= atomsOf(general).sort((left, right) => right.size - left.size));
  let matches =
    SPARE_MATCHES + patterns[0].size * patterns.length * (specific.hypotheses.length + specific.conclusions.length);
  const taken: Term[] = [];
  const extend = (at: number, bound: Substitution): boolean => {
    if (at === patterns.length) return true;
    const pattern = patterns[at];
    const targets = general.conclusions.includes(pattern) ? specific.conclusions : specific.hypotheses;
    for (let i = 0; i < targets.length; i++) {
      const target = targets[i];
      if (target.symbol !== pattern.symbol || taken.includes(target)) continue;
      taken.push(target);
      const extensions = matchers(pattern, target, bound);
      for (let j = 0; j < extensions.length; j++) {
        if (matches-- <= 0) return false;
        if (extend(at + 1, extensions[j])) return true;
      }
      taken.pop();
    }
    return false;
  };
  return extend(0, []);
}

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

  constructor(private readonly test: SubsumptionTest) {}

  insert(clause: Derived): void {
    const key = largestAtom(clause);
    this.largest[clause.conclusions.includes(key) ? "conclusions" : "hypotheses"].insert(key, clause);
    for (const atom of clause.hypotheses) this.all.hypotheses.insert(atom, clause);
    for (const atom of clause.conclusions) this.all.conclusions.insert(atom, clause);
  }

  isSubsumed(clause: Derived): boolean {
    return (
      this.hasSubsumer(clause, clause.conclusions, this.largest.conclusions) ||
      this.hasSubsumer(clause, clause.hypotheses, this.largest.hypotheses)
    );
  }

  subsumedBy(clause: Derived): Derived[] {
    const key = largestAtom(clause);
    const index = this.all[clause.conclusions.includes(key) ? "conclusions" : "hypotheses"];
    return index.retrieve(key, "instances").filter((other) => other !== clause && this.subsumes(clause, other));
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
      this.test(general, specific)
    );
  }
}

export function isKept(clause: Derived): boolean {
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

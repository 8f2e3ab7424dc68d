import { atomsOf, type Clause } from "../../logic/problem.js";
import type { Substitution } from "../../logic/substitution.js";
import type { Term } from "../../logic/term.js";
import type { Derived } from "./derived.js";

/** Matching many similar atoms is exponential. Giving up keeps a redundant clause, which is safe. */
const SPARE_MATCHES = 200;
const NO_VALUES: Substitution = [];

/** The extensions of `bound` that turn the pattern into the target. */
export type Matching = (pattern: Term, target: Term, bound: Substitution) => readonly Substitution[];

/** Maps one clause's atoms to different atoms of another. It is used again and again, and so allocates nothing. */
export class Subsumer {
  private matchesLeft = 0;
  /** The target of each pattern so far. */
  private readonly taken: Term[] = [];
  private readonly bindings: (Term | undefined)[] = [];
  /** The variables that have a value, in the order in which they got it. */
  private readonly trail: number[] = [];
  private bound = 0;

  /** Without `matchers`, matching is syntactic. */
  constructor(private readonly matchers?: Matching) {}

  /** Whether an instance of `general` is part of `specific`, atom for atom. */
  subsumes(general: Derived, specific: Clause): boolean {
    // In the decidable classes the largest atom binds every variable, so the budget suffices for an exact answer.
    const patterns = (general.largestFirst ??= atomsOf(general).sort((left, right) => right.size - left.size));
    const targets = specific.hypotheses.length + specific.conclusions.length;
    this.matchesLeft = SPARE_MATCHES + patterns[0].size * patterns.length * targets;
    this.unbind(0);
    while (this.bindings.length < general.variableCount) this.bindings.push(undefined);
    return this.extend(general, specific, 0, NO_VALUES);
  }

  private extend(general: Derived, specific: Clause, at: number, values: Substitution): boolean {
    const patterns = general.largestFirst!;
    if (at === patterns.length) return true;
    const { taken, bound } = this;
    const pattern = patterns[at];
    const targets = general.conclusions.includes(pattern) ? specific.conclusions : specific.hypotheses;
    for (let i = 0; i < targets.length && this.matchesLeft > 0; i++) {
      const target = (taken[at] = targets[i]);
      if (target.symbol !== pattern.symbol || taken.indexOf(target) < at) continue;
      if (this.matchers) {
        for (const extended of this.matchers(pattern, target, values))
          if (this.matchesLeft-- > 0 && this.extend(general, specific, at + 1, extended)) return true;
      } else {
        if (this.bind(pattern, target) && this.matchesLeft-- > 0 && this.extend(general, specific, at + 1, values))
          return true;
        this.unbind(bound);
      }
    }
    return false;
  }

  private bind(pattern: Term, target: Term): boolean {
    if (pattern.ground) return pattern === target;
    if (pattern.variable >= 0) {
      const value = this.bindings[pattern.variable];
      if (value) return value === target;
      this.bindings[(this.trail[this.bound++] = pattern.variable)] = target;
      return true;
    }
    if (pattern.symbol !== target.symbol || pattern.size > target.size) return false;
    for (let i = 0; i < pattern.args.length; i++) if (!this.bind(pattern.args[i], target.args[i])) return false;
    return true;
  }

  private unbind(kept: number): void {
    while (this.bound > kept) this.bindings[this.trail[--this.bound]] = undefined;
  }
}

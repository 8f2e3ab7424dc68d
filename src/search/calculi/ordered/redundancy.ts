import { atomsOf, type Clause } from "../../../logic/problem.js";
import { substituteAll } from "../../../logic/substitution.js";
import { isSchematic, subterms, variablesOf } from "../../../logic/subterms.js";
import { apply, type Term } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";
import type { Derived } from "../../saturation/derived.js";
import type { Literal } from "./eligible.js";
import { greaterByDepth } from "./ordering.js";
import { overlaps } from "./overlap.js";
import { asSpecialClause } from "./shapes.js";

/** The clauses that describe the intruder and not the protocol: no constants, or the shape of a special clause. */
export function intruderRules(inputs: readonly Derived[]): Derived[] {
  return inputs.filter((clause) => {
    if (clause.variableCount === 0 || clause.alternatives.length > 0) return false;
    return atomsOf(clause).every(isSchematic) || asSpecialClause(clause) !== undefined;
  });
}

/**
 * Whether the resolvent of the two literals follows from instances of `rules` whose atoms are all smaller than the
 * resolved atom. Such an inference is redundant. This is the test that intruder and special clauses are saturated.
 */
export function isRedundant(conclusion: Literal, hypothesis: Literal, rules: readonly Clause[]): boolean {
  return overlaps(conclusion, conclusion.atom, hypothesis, hypothesis.atom).every(([left, right]) => {
    const known = new Set([...left.hypotheses, ...right.hypotheses]);
    const wanted = [...left.conclusions, ...right.conclusions];
    const instances = smallerInstances(rules, left.atom, subterms([left.atom, ...known, ...wanted]));
    for (let size = -1; size < known.size;) {
      size = known.size;
      for (const { hypotheses, conclusions } of instances) {
        if (hypotheses.every((atom) => known.has(atom))) known.add(conclusions[0]);
      }
    }
    return wanted.some((atom) => known.has(atom));
  });
}

/**
 * The instances below `bound` of the definite rules, in which an atom with all the variables is about one of `terms`.
 */
function smallerInstances(rules: readonly Clause[], bound: Term, terms: ReadonlySet<Term>): Clause[] {
  const instances: Clause[] = [];
  for (const rule of rules) {
    const atoms = atomsOf(rule);
    const variableCount = variablesOf(atoms).length;
    const key = atoms.find((atom) => atom.args.length === 1 && variablesOf([atom]).length === variableCount);
    if (!key || rule.conclusions.length !== 1) continue;
    for (const term of terms) {
      const values: Term[] = [];
      if (term.symbol.kind === "predicate" || !match(key, apply(key.symbol, [term]), values)) continue;
      const hypotheses = substituteAll(rule.hypotheses, values);
      const instance = { hypotheses, conclusions: substituteAll(rule.conclusions, values) };
      if (atomsOf(instance).every((atom) => greaterByDepth(bound, atom))) instances.push(instance);
    }
  }
  return instances;
}

import { subterms } from "../../logic/subterms.js";
import { apply, type Term } from "../../logic/term.js";
import type { Algebra } from "./algebra.js";
import { Unification } from "./unifier.js";

/**
 * Whether one substitution is found that turns each general term into the specific one at its place. The specific terms'
 * variables count as constants. Where the algebra's unifier is incomplete, an instance may go unnoticed.
 */
export function isInstance(algebra: Algebra, specific: readonly Term[], general: readonly Term[]): boolean {
  const constants: Term[] = [];
  // No name that is read holds a line break.
  for (const { variable: index } of subterms(specific))
    if (index >= 0) constants[index] = apply(algebra.signature.function(`\n${index}`, 0), []);
  const equations = general.map((term, i) => [term, algebra.instance(specific[i], constants)] as const);
  const unused = Math.max(-1, ...[...subterms(general)].map((term) => term.variable)) + 1;
  return !new Unification(algebra, equations, unused).solutions().next().done;
}

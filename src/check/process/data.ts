/* What can be taken apart: a message that is data, or that an equation makes equal to data. */
import type { Node } from "../terms.js";
import type { Algebra } from "./algebra.js";
import type { Rule } from "./rewriting.js";

function isData(algebra: Algebra, { head, args }: Node): boolean {
  return !!algebra.constructorOf(head, args.length)?.isData;
}

/** The rules that start from data. With any, the attacker may get fields that `fieldsOf` is not asked for, or misses. */
export function rulesOnData(algebra: Algebra): Rule[] {
  const { reductions, permutations } = algebra.theory;
  return [...reductions, ...permutations].filter(({ left }) => isData(algebra, left));
}

/**
 * The arguments of one way to write the ground message as data. Reductions are undone only if each argument is a
 * variable or ground, since any other could give ever larger fields.
 */
export function fieldsOf(algebra: Algebra, message: Node): readonly Node[] | undefined {
  const form = algebra.forms(message).find((each) => isData(algebra, each));
  if (form) return form.args;
  for (const { left, right } of algebra.theory.reductions) {
    if (!isData(algebra, left) || left.args.some(({ ground, variable }) => !ground && variable < 0)) continue;
    for (const values of algebra.unify([algebra.instance(right, new Map())], [message]).found) {
      const fields = left.args.map((arg) => algebra.instance(arg, values));
      if (fields.every(({ ground }) => ground)) return fields;
    }
  }
  return undefined;
}

/** The fields that a pattern with this head gets from the ground message, which may have been reduced from that form. */
export function matchedFields(
  algebra: Algebra,
  message: Node,
  head: string,
  arity: number,
): readonly Node[] | undefined {
  if (algebra.reductionsAt(head).length === 0) return algebra.argumentsOf(message, head, arity);
  const unknowns = Array.from({ length: arity }, (_, i) => algebra.nodes.variable(i));
  const { found, isComplete } = algebra.unify([algebra.apply(head, unknowns)], [message]);
  if (found.length === 0 && isComplete) return undefined;
  const matches = found.map((values) => unknowns.map((unknown) => algebra.resolve(unknown, values)));
  return matches.find((fields) => fields.every(({ ground }) => ground)) ?? algebra.argumentsOf(message, head, arity);
}

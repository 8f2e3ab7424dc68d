import { variablesOf } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";

/** Whether the first atom is greater than the second in every instance. */
export type AtomOrdering = (left: Term, right: Term) => boolean;

/** How deep the variable lies at its deepest, or -1 if it does not occur. Sums add no depth. */
function variableDepth(term: Term, index: number): number {
  if (term.ground) return -1;
  if (term.variable >= 0) return term.variable === index ? 0 : -1;
  let deepest = -1;
  for (let i = 0; i < term.args.length; i++) deepest = Math.max(deepest, variableDepth(term.args[i], index));
  return deepest < 0 || term.symbol.kind === "xor" ? deepest : deepest + 1;
}

/**
 * The least amount by which a variable of `right` lies deeper in `left`; negative if one lies shallower or is absent.
 */
export function variableDepthMargin(left: Term, right: Term): number {
  if (right.ground) return Infinity;
  let margin = Infinity;
  for (const index of variablesOf([right])) {
    margin = Math.min(margin, variableDepth(left, index) - variableDepth(right, index));
  }
  return margin;
}

/** Ground atoms compare by depth, then size, then age. Others compare if depth or size decides for all instances. */
export function greaterByDepth(left: Term, right: Term): boolean {
  if (left.depth < right.depth) return false;
  if (left.ground && right.ground)
    return (left.depth - right.depth || left.size - right.size || left.id - right.id) > 0;
  const margin = Math.min(left.depth - right.depth, variableDepthMargin(left, right));
  if (margin !== 0) return margin > 0;
  return left.size > right.size && variablesOf([right]).every((index) => count(left, index) >= count(right, index));
}

function count(term: Term, index: number): number {
  if (term.ground) return 0;
  let total = term.variable === index ? 1 : 0;
  for (let i = 0; i < term.args.length; i++) total += count(term.args[i], index);
  return total;
}

/* Rules for exclusive or. They find the usual attacks, but not all: a search that uses them is never complete. */
import { isSum } from "../../algebra/messages.js";
import { occursIn } from "../../logic/subterms.js";
import { sum, type Term, variable } from "../../logic/term.js";
import type { Effect } from "./program.js";
import { type AttackerTheory, mayUnify, type Opening } from "./theory.js";

const GAP = "the rules for xor miss some deductions";

/** The theory with sums, which its `unify` must know of already. */
export function withXor(free: AttackerTheory): AttackerTheory {
  const theory: AttackerTheory = {
    ...free,
    gap: GAP,
    compositions: (wanted) => (isSum(wanted) ? additions(wanted, theory) : free.compositions(wanted)),
    openings: (message, fresh) => (isSum(message) ? isolations(message) : free.openings(message, fresh)),
    offers(wanted, part, fresh) {
      if (!isSum(wanted)) return free.offers?.(wanted, part, fresh) ?? [];
      const leading = leadingSummand(wanted);
      const needs = [sum(wanted.symbol.signature, [wanted, part])];
      return (isSum(part) ? part.args : [])
        .filter((summand) => summand.variable < 0 && mayUnify(leading, summand, theory))
        .map((summand) => ({ equal: [[leading, summand]], needs, isUnbounded: true }));
    },
    pliability: (message) =>
      isSum(message) && message.args.some((part) => part.variable >= 0) ? GAP : free.pliability?.(message),
  };
  return theory;
}

/** One summand is had by itself, or is chosen so that the whole is a choice, or cancels another. */
function additions(wanted: Term, theory: AttackerTheory): Effect[] {
  const { args: parts, symbol } = wanted;
  if (parts.length === 0) return [{}];
  const free = parts.find(
    (part) => part.variable >= 0 && !parts.some((other) => other !== part && occursIn(part, other)),
  );
  const first = free ?? leadingSummand(wanted);
  const rest = sum(symbol.signature, [wanted, first]);
  const rewrites: Effect[] = free
    ? [{ fresh: 1, equal: [[free, sum(symbol.signature, [rest, variable(0)])]], isUnbounded: true }]
    : parts
        .filter((other) => other !== first && mayUnify(first, other, theory))
        .map((other) => ({ equal: [[first, other]] }));
  return [{ needs: [first, rest] }, ...rewrites];
}

function isolations(total: Term): Opening[] {
  return total.args.map((result) => ({
    result,
    effect: { needs: [sum(total.symbol.signature, [total, result])], isUnbounded: true },
  }));
}

/** The summand that is accounted for first. */
function leadingSummand(total: Term): Term {
  return total.args.find(({ ground }) => ground) ?? total.args.find((part) => part.variable < 0) ?? total.args[0];
}

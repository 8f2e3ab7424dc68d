import { mayUnify } from "../algebra/message-unification.js";
import { is, isSignature, isSum, make, openings, tuple } from "../algebra/messages.js";
import type { TermPair } from "../algebra/xor-unification.js";
import { checkpoint } from "../base/limits.js";
import { fieldsOf } from "../logic/print.js";
import { apply, sum, type Term } from "../logic/term.js";
import type { Constraints } from "./constraints.js";

/** One way to get a message out of another: with the keys, if the pairs are made equal, or later from a variable. */
export interface Extraction {
  readonly keys: readonly Term[];
  readonly equal: readonly TermPair[];
  readonly within?: Term;
}

/** The ways to get `wanted` out of `whole`. They may use the `spare` variable. */
export function extractions(wanted: Term, whole: Term, spare: Term, constraints: Constraints): Extraction[] {
  const { signature } = constraints.encoding;
  const { theories } = constraints.protocol;
  const found: Extraction[] = [];
  const offer = (form: Term, part: Term, keys: readonly Term[]): void => {
    if (mayUnify(form, part)) found.push({ keys, equal: [[form, part]] });
  };
  const visit = (part: Term, keys: readonly Term[]): void => {
    checkpoint();
    if (part.variable >= 0) return void found.push({ keys, equal: [], within: part });
    if (isSum(part)) {
      for (const summand of part.args) {
        const cancels = isSum(wanted) && summand.variable < 0;
        if (cancels) offer(leadingSummand(wanted), summand, [...keys, sum(signature, [wanted, part])]);
        visit(summand, [...keys, sum(signature, [part, summand])]);
      }
      return;
    }
    if (!isSum(wanted)) offer(wanted, part, keys);
    for (const { rule, key, part: inner } of openings(part, theories)) {
      if (rule !== "cut") visit(constraints.normal(inner), key ? [...keys, key] : keys);
      else if (!isSum(wanted)) offer(wanted, inner, keys);
    }
    // What a role encrypts or signs unseen may turn out to be a longer tuple, or a blinded message.
    if (wanted.symbol !== part.symbol || part.args.length !== 2) return;
    const [body, key] = wanted.args;
    if (theories.includes("cbc") && is(part, "enc") && fieldsOf(part.args[0]).at(-1)!.variable >= 0) {
      offer(make(signature, "enc", tuple(signature, [...fieldsOf(body), spare]), key), part, keys);
    }
    if (theories.includes("blind") && isSignature(part) && part.args[0].variable >= 0) {
      offer(apply(part.symbol, [make(signature, "blind", body, spare), key]), part, [...keys, spare]);
    }
  };
  visit(whole, []);
  return found;
}

/** The summand that the solver accounts for first. */
export function leadingSummand(total: Term): Term {
  return total.args.find(({ ground }) => ground) ?? total.args.find((part) => part.variable < 0) ?? total.args[0];
}

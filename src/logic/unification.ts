import { TermTooLarge } from "../base/limits.js";
import type { Substitution } from "./substitution.js";
import { apply, type Term } from "./term.js";

type Bindings = (Term | undefined)[];

/** A unifier can be exponentially large. Past this many visits the search that asked for it is given up. */
const MAX_VISITS = 2_000_000;
let visits = 0;

/** The most general unifier of two terms without sums. No bound variable occurs in its values. */
export function unify(left: Term, right: Term): Substitution | undefined {
  const bindings: Bindings = [];
  visits = 0;
  if (!bind(left, right, bindings)) return undefined;
  for (let i = 0; i < bindings.length; i++) {
    const value = bindings[i];
    if (value) bindings[i] = resolve(value, bindings);
  }
  return bindings;
}

function bind(left: Term, right: Term, bindings: Bindings): boolean {
  left = follow(left, bindings);
  right = follow(right, bindings);
  if (left === right) return true;
  if (left.variable >= 0) return bindVariable(left, right, bindings);
  if (right.variable >= 0) return bindVariable(right, left, bindings);
  if (left.symbol !== right.symbol || (left.ground && right.ground)) return false;
  for (let i = 0; i < left.args.length; i++) if (!bind(left.args[i], right.args[i], bindings)) return false;
  return true;
}

function bindVariable(unbound: Term, value: Term, bindings: Bindings): boolean {
  if (reaches(value, unbound, bindings)) return false;
  bindings[unbound.variable] = value;
  return true;
}

function follow(term: Term, bindings: Bindings): Term {
  if (++visits > MAX_VISITS) throw new TermTooLarge("a unifier is too large");
  while (term.variable >= 0) {
    const value = bindings[term.variable];
    if (!value) break;
    term = value;
  }
  return term;
}

function reaches(term: Term, unbound: Term, bindings: Bindings): boolean {
  term = follow(term, bindings);
  if (term.ground) return false;
  for (let i = 0; i < term.args.length; i++) if (reaches(term.args[i], unbound, bindings)) return true;
  return term === unbound;
}

function resolve(term: Term, bindings: Bindings): Term {
  term = follow(term, bindings);
  if (term.ground || term.variable >= 0) return term;
  const args = term.args.slice();
  for (let i = 0; i < args.length; i++) args[i] = resolve(args[i], bindings);
  return apply(term.symbol, args);
}

/**
 * Extends `bindings` so that they turn the pattern, which has no variable in a sum, into the target.
 * The target's variables are left alone, even if the pattern has the same. After a failure `bindings` is spoilt.
 */
export function match(pattern: Term, target: Term, bindings: Bindings): boolean {
  if (pattern.ground) return pattern === target;
  if (pattern.variable >= 0) return (bindings[pattern.variable] ??= target) === target;
  if (pattern.symbol !== target.symbol || pattern.size > target.size) return false;
  for (let i = 0; i < pattern.args.length; i++) if (!match(pattern.args[i], target.args[i], bindings)) return false;
  return true;
}

import { checkpoint } from "../../base/limits.js";
import type { Equation } from "../../logic/problem.js";
import { substitute, substituteAll, type Substitution, variablesFrom } from "../../logic/substitution.js";
import { variablesOf } from "../../logic/subterms.js";
import { apply, type Term, variable } from "../../logic/term.js";
import { match } from "../../logic/unification.js";

/** Variable 0 marks the hole of a context, so rules number theirs from 1. */
export const HOLE = variable(0);

const MAX_STEPS = 100;
const MAX_SYMBOLS = 2000;

/** `left = right`, with the uses of the user's equations that lead from one to the other. */
export interface Rule {
  readonly left: Term;
  readonly right: Term;
  readonly proof: readonly Rewriting[];
  /** One more than its highest variable, the proof's included. */
  readonly limit: number;
}

export function ruleOf({ left, right, variables }: Equation, equation: number): Rule {
  const values = variablesFrom(1, variables.length);
  const proof = [{ equation, values, context: HOLE, reversed: false }];
  return { left: substitute(left, values), right: substitute(right, values), proof, limit: 1 + variables.length };
}

export function identity(term: Term): Rule {
  return { left: term, right: term, proof: [], limit: Math.max(0, ...variablesOf([term])) + 1 };
}

export function reversed({ left, right, proof, limit }: Rule): Rule {
  return { left: right, right: left, proof: backwards(proof), limit };
}

export function backwards(proof: readonly Rewriting[]): Rewriting[] {
  return proof.map((step) => ({ ...step, reversed: !step.reversed })).reverse();
}

/** `values` must leave the hole alone. */
export function instance(rule: Rule, values: Substitution, limit: number): Rule {
  const proof = rule.proof.map((step) => ({
    ...step,
    values: substituteAll(step.values, values),
    context: substitute(step.context, values),
  }));
  return { left: substitute(rule.left, values), right: substitute(rule.right, values), proof, limit };
}

/** The rule with its variables numbered from `first` on. */
export function renamed(rule: Rule, first: number): Rule {
  return instance(rule, [HOLE, ...variablesFrom(first, rule.limit - 1)], first + rule.limit - 1);
}

export function inContext(context: Term, { left, right, proof, limit }: Rule): Rule {
  const plug = (term: Term): Term => substitute(context, [term]);
  return {
    left: plug(left),
    right: plug(right),
    proof: proof.map((step) => ({ ...step, context: plug(step.context) })),
    limit,
  };
}

/** The second rule starts where the first ends. */
export function chain(first: Rule, second: Rule): Rule {
  const limit = Math.max(first.limit, second.limit);
  return { left: first.left, right: second.right, proof: [...first.proof, ...second.proof], limit };
}

/** Each subterm that is not a variable, with its context, outermost first. */
export function positions(term: Term): [subterm: Term, context: Term][] {
  if (term.variable >= 0) return [];
  const inner = term.args.flatMap((arg, i) =>
    positions(arg).map(([subterm, context]): [Term, Term] => [subterm, apply(term.symbol, term.args.with(i, context))]),
  );
  return [[term, HOLE], ...inner];
}

export function isRedex(term: Term, rules: readonly Rule[]): boolean {
  checkpoint(rules.length);
  return rules.some(({ left }) => match(left, term, []));
}

/** Sums are not looked into, since an instance might cancel the redex. */
export function isReducible(term: Term, rules: readonly Rule[]): boolean {
  if (term.variable >= 0 || term.symbol.kind === "xor") return false;
  return isRedex(term, rules) || term.args.some((arg) => isReducible(arg, rules));
}

/** Extends the rule until its right side is in normal form. Nothing if that takes unreasonably long. */
export function normalised(start: Rule, rules: readonly Rule[]): Rule | undefined {
  if (start.proof.length > MAX_STEPS || start.right.size > MAX_SYMBOLS) return undefined;
  for (const [subterm, context] of positions(start.right)) {
    for (const rule of rules) {
      if (!match(rule.left, subterm, [])) continue;
      const values: Term[] = [];
      const apart = renamed(rule, start.limit);
      match(apart.left, subterm, values);
      return normalised(chain(start, inContext(context, instance(apart, values, apart.limit))), rules);
    }
  }
  return start;
}

/** One use of an equation, in a context whose hole is variable 0. */
export interface Rewriting {
  readonly equation: number;
  readonly values: readonly Term[];
  readonly context: Term;
  readonly reversed: boolean;
}

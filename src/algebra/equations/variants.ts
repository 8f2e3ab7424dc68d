import { checkpoint } from "../../base/limits.js";
import { atomsOf, type Clause } from "../../logic/problem.js";
import { substitute, substituteAll, type Substitution, variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import { apply, type Signature, type Term, variable } from "../../logic/term.js";
import { unifiers } from "../xor-unification.js";
import {
  backwards,
  HOLE,
  inContext,
  instance,
  isRedex,
  isReducible,
  renamed,
  type Rewriting,
  type Rule,
} from "./rule.js";
import type { Theory } from "./theory.js";

/**
 * One way to evaluate a clause: a rule for each subterm with a defined head, and the values that make them all apply.
 */
export interface Variant {
  readonly rules: readonly Rule[];
  readonly values: Substitution;
  readonly limit: number;
}

/**
 * Evaluates a clause from the inside out. Its variables are shifted past the hole, and each redex gets one of its own.
 */
export class ClauseEvaluation {
  private readonly clause: Clause;
  private readonly own: readonly Term[];
  private readonly redexes: readonly Term[];

  constructor(
    private readonly signature: Signature,
    { hypotheses, conclusions }: Clause,
    variableCount: number,
    private readonly theory: Theory,
  ) {
    this.own = variablesFrom(1, variableCount);
    this.clause = {
      hypotheses: substituteAll(hypotheses, this.own),
      conclusions: substituteAll(conclusions, this.own),
    };
    this.redexes = [...subterms(atomsOf(this.clause))].filter(({ symbol }) => theory.variants.has(symbol));
  }

  /** The variants, those with the fewest rewrites first, and whether there were more than `most`. */
  variants(most: number): { variants: Variant[]; isCut: boolean } {
    const { reductions } = this.theory;
    let variants: Variant[] = [{ rules: [], values: [], limit: 1 + this.own.length + this.redexes.length }];
    let isCut = false;
    for (const redex of this.redexes) {
      variants = variants.flatMap((variant) => this.evaluate(redex, variant));
      isCut ||= variants.length > most;
      if (isCut) variants = variants.sort((left, right) => rewrites(left) - rewrites(right)).slice(0, most);
    }
    const isNormal = (variant: Variant): boolean =>
      !atomsOf(this.resultOf(variant)).some((atom) => isReducible(atom, reductions));
    return { variants: variants.filter(isNormal), isCut };
  }

  resultOf({ values }: Variant): Clause {
    const evaluated = (atoms: readonly Term[]): Term[] => atoms.map((atom) => substitute(this.named(atom), values));
    return { hypotheses: evaluated(this.clause.hypotheses), conclusions: evaluated(this.clause.conclusions) };
  }

  /**
   * The clause's own values, and the rewriting that joins its instance to the variant's. `ground` covers every
   * variable.
   */
  justify(variant: Variant, ground: Substitution): { values: Term[]; rewritings: Rewriting[] } {
    const values = variablesFrom(0, variant.limit).map((unknown) =>
      substitute(substitute(unknown, variant.values), ground),
    );
    const proofOf = (term: Term, context: Term): Rewriting[] => {
      const args = substituteAll(term.args, values);
      const proof = term.args.flatMap((arg, i) => {
        const steps = proofOf(arg, substitute(context, [apply(term.symbol, args.with(i, HOLE))]));
        args[i] = substitute(this.named(arg), values);
        return steps;
      });
      const rule = variant.rules[this.redexes.indexOf(term)];
      return rule ? [...proof, ...inContext(context, instance(rule, values, 0)).proof] : proof;
    };
    const { hypotheses, conclusions } = this.clause;
    const rewritings = [
      ...hypotheses.flatMap((atom) => backwards(proofOf(atom, HOLE))),
      ...conclusions.flatMap((atom) => proofOf(atom, HOLE)),
    ];
    return { values: substituteAll(this.own, values), rewritings };
  }

  private evaluate(redex: Term, { rules, values, limit }: Variant): Variant[] {
    const call = substitute(
      apply(
        redex.symbol,
        redex.args.map((arg) => this.named(arg)),
      ),
      values,
    );
    return this.theory.variants.get(redex.symbol)!.flatMap((general) => {
      checkpoint(limit);
      const rule = renamed(general, limit);
      return unifiers(this.signature, rule.left, call, rule.limit).flatMap((unifier) => {
        const result = substitute(rule.right, unifier);
        if (isRedex(result, this.theory.reductions)) return [];
        const composed = variablesFrom(0, rule.limit).map((unknown) =>
          substitute(substitute(unknown, values), unifier),
        );
        composed[this.named(redex).variable] = result;
        const highest = [...subterms(composed)].reduce((most, term) => Math.max(most, term.variable), 0);
        return [{ rules: [...rules, rule], values: composed, limit: Math.max(rule.limit, highest + 1) }];
      });
    });
  }

  /** The term with its outermost redexes replaced by their variables. */
  private named(term: Term): Term {
    const position = this.redexes.indexOf(term);
    if (position >= 0) return variable(1 + this.own.length + position);
    return term.args.length === 0
      ? term
      : apply(
          term.symbol,
          term.args.map((arg) => this.named(arg)),
        );
  }
}

function rewrites({ rules }: Variant): number {
  return rules.filter(({ proof }) => proof.length > 0).length;
}

/*
 * For a predicate P that is closed under xor, these rules replace the clause P(X), P(Y) -> P(X + Y).
 *
 *   H -> C | P(u + r)    P(v + s), H' -> C'               H -> C | P(u + r)    H' -> C' | P(v + s)
 *   ---------------------------------------  extension 1  ----------------------------------------  extension 2
 *        (P(r + s), H, H' -> C | C')σ                          (H, H' -> C | C' | P(r + s))σ
 *
 *       H -> C | P(u + r) | P(v + s)
 *   ------------------------------------  sum factoring
 *     (P(r + s), H -> C | P(v + s))σ
 *
 * σ unifies u and v, which are maximal summands of eligible atoms.
 */
import { unifiers } from "../../../algebra/xor-unification.js";
import { substitute } from "../../../logic/substitution.js";
import { apply, type Term } from "../../../logic/term.js";
import { derive } from "../../saturation/derived.js";
import type { Saturation } from "../../saturation/saturation.js";
import type { Literal } from "../ordered/eligible.js";
import { overlaps, Side } from "../ordered/overlap.js";
import { LiteralIndex, resolvent } from "../ordered/resolution.js";
import { addAtoms, type Closure } from "./closure.js";

export interface Summand extends Literal {
  /** The predicate applied to the summand alone. */
  readonly key: Term;
}

/** Ground units meet clauses of the class through their instances, and other clauses through extension. */
export type Kind = "inClass" | "outside" | "groundUnit";

const PARTNERS: Readonly<Record<Kind, readonly Kind[]>> = {
  inClass: ["inClass", "outside"],
  outside: ["inClass", "outside", "groundUnit"],
  groundUnit: ["outside"],
};

export class Extension {
  private readonly indexes: Readonly<Record<Kind, LiteralIndex<Summand>>>;

  constructor(
    private readonly saturation: Saturation,
    private readonly closure: Closure,
  ) {
    const index = (): LiteralIndex<Summand> => new LiteralIndex(saturation);
    this.indexes = { inClass: index(), outside: index(), groundUnit: index() };
  }

  activate(given: Summand, kind: Kind): void {
    this.indexes[kind].side(given.isConclusion).insert(given.key, given);
    for (const index of PARTNERS[kind].map((partner) => this.indexes[partner])) {
      for (const partner of index.side(true).retrieve(given.key, "unifiable")) this.extend(partner, given);
      if (!given.isConclusion) continue;
      for (const partner of index.side(false).retrieve(given.key, "unifiable")) this.extend(given, partner);
    }
  }

  /** `summands` are all the eligible ones of one clause. */
  factor(summands: readonly Summand[]): void {
    const conclusions = summands.filter((summand) => summand.isConclusion);
    for (const dropped of conclusions) {
      const { clause, atom, key } = dropped;
      for (const kept of conclusions.filter((other) => other.atom !== atom)) {
        for (const unifier of unifiers(atom.symbol.signature, key, kept.key, clause.variableCount)) {
          const side = new Side(dropped, unifier);
          const difference = addAtoms(side.atom, substitute(kept.atom, unifier));
          const premises = [side.premise, this.closure.adding(side.atom, difference)];
          const hypotheses = isZero(difference) ? side.hypotheses : [...side.hypotheses, difference];
          this.saturation.add(derive(hypotheses, side.conclusions, premises));
        }
      }
    }
  }

  private extend(conclusion: Summand, other: Summand): void {
    for (const [left, right] of overlaps(conclusion, conclusion.key, other, other.key)) {
      const total = addAtoms(left.atom, right.atom);
      const hypotheses = left.hypotheses.concat(right.hypotheses);
      const conclusions = left.conclusions.concat(right.conclusions);
      const premises = [left.premise, right.premise];
      if (other.isConclusion) {
        if (isZero(total) && this.isProved(total)) continue;
        premises.push(this.closure.adding(left.atom, right.atom));
        this.saturation.add(derive(hypotheses, [...conclusions, total], premises));
      } else if (isZero(total)) {
        this.saturation.add(resolvent(left, right));
      } else {
        premises.push(this.closure.adding(left.atom, total));
        this.saturation.add(derive([...hypotheses, total], conclusions, premises));
      }
    }
  }

  private isProved(atom: Term): boolean {
    const { splitter } = this.saturation;
    return splitter.tableau.isProved(splitter.nameAtom(atom).name);
  }
}

export function summandOf({ clause, atom, isConclusion, selected }: Literal, term: Term): Summand {
  return { clause, atom, isConclusion, selected, key: apply(atom.symbol, [term]) };
}

function isZero(atom: Term): boolean {
  return atom.args[0] === atom.symbol.signature.zero;
}

/*
 *   H -> C | A      B, H' -> C'                        H -> C | A | B
 *   ---------------------------  resolution           ----------------  factoring
 *        (H, H' -> C | C')σ                            (H -> C | A)σ
 *
 * σ unifies A and B. Aσ is maximal in its clause, which has no selected hypothesis. In resolution, B is selected or
 * Bσ is maximal in its clause.
 */
import { unifiers } from "../../../algebra/xor-unification.js";
import { TermIndex } from "../../../logic/term-index.js";
import { derive, type Derived, instantiate } from "../../saturation/derived.js";
import type { Saturation } from "../../saturation/saturation.js";
import { isGroundUnit } from "../../saturation/splitter.js";
import type { Literal } from "./eligible.js";
import type { AtomOrdering } from "./ordering.js";
import { overlaps, type Side } from "./overlap.js";

/** Inferences that may be left out. */
export interface Exemptions {
  pair?(conclusion: Literal, hypothesis: Literal): boolean;
  /** Those between any two literals that pass this test, which then need not even be looked up. */
  among?(literal: Literal): boolean;
}

/** In a literal's kind. Literals that share a flag never meet here: ground units do so in the tableau. */
const GROUND_UNIT = 1;
const EXEMPT = 2;

export class Resolution {
  /** By kind. */
  private readonly indexes: (LiteralIndex | undefined)[] = [];

  constructor(
    private readonly saturation: Saturation,
    private readonly greater: AtomOrdering,
    private readonly exemptions: Exemptions = {},
  ) {}

  activate(literal: Literal): void {
    const { indexes } = this;
    const { atom, isConclusion, clause } = literal;
    const kind = (isGroundUnit(clause) ? GROUND_UNIT : 0) | (this.exemptions.among?.(literal) ? EXEMPT : 0);
    indexes[kind] ??= new LiteralIndex(this.saturation);
    indexes[kind].side(isConclusion).insert(atom, literal);
    for (let other = 0; other < indexes.length; other++) {
      const index = (kind & other) === 0 ? indexes[other] : undefined;
      for (const partner of index?.side(!isConclusion).retrieve(atom, "unifiable") ?? []) {
        if (isConclusion) this.resolve(literal, partner);
        else this.resolve(partner, literal);
      }
    }
    if (isConclusion && clause.conclusions.length > 1) this.factor(literal);
  }

  private resolve(conclusion: Literal, hypothesis: Literal): void {
    if (this.exemptions.pair?.(conclusion, hypothesis)) return;
    for (const [left, right] of overlaps(conclusion, conclusion.atom, hypothesis, hypothesis.atom)) {
      if (left.isEligible(this.greater) && right.isEligible(this.greater)) this.saturation.add(resolvent(left, right));
    }
  }

  private factor({ clause, atom }: Literal): void {
    for (const other of clause.conclusions) {
      if (other === atom || other.symbol !== atom.symbol) continue;
      for (const unifier of unifiers(atom.symbol.signature, atom, other, clause.variableCount)) {
        this.saturation.add(instantiate(clause, unifier));
      }
    }
  }
}

export function resolvent(left: Side, right: Side): Derived {
  const hypotheses = left.hypotheses.concat(right.hypotheses);
  return derive(hypotheses, left.conclusions.concat(right.conclusions), [left.premise, right.premise]);
}

/** Literals of live clauses, hypotheses apart from conclusions. */
export class LiteralIndex<Entry extends Literal = Literal> {
  private readonly hypotheses: TermIndex<Entry>;
  private readonly conclusions: TermIndex<Entry>;

  constructor(saturation: Saturation) {
    const isLive = ({ clause }: Entry): boolean => saturation.isLive(clause);
    this.hypotheses = new TermIndex(isLive);
    this.conclusions = new TermIndex(isLive);
  }

  side(isConclusion: boolean): TermIndex<Entry> {
    return isConclusion ? this.conclusions : this.hypotheses;
  }
}

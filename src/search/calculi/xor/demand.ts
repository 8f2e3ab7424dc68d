/*
 * Instantiation on demand. When a summand of a ground atom matches a maximal summand of a clause in the class, the
 * clause's instance is ground, and goes to the tableau. All arithmetic on ground atoms is then Gaussian elimination.
 */
import { TermIndex } from "../../../logic/term-index.js";
import type { Term } from "../../../logic/term.js";
import { instantiate } from "../../saturation/derived.js";
import type { Saturation } from "../../saturation/saturation.js";
import { LiteralIndex } from "../ordered/resolution.js";
import type { Summand } from "./extension.js";
import { regularMatchers } from "./matching.js";

/** Ground summands that call for instances, each once. */
class Demands {
  private readonly seen = new Set<Term>();
  readonly index = new TermIndex<Term>();

  add(key: Term): boolean {
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    this.index.insert(key, key);
    return true;
  }
}

export class Demand {
  private readonly patterns: LiteralIndex<Summand>;
  /** Conclusions are instantiated for the summands of facts and of goals; hypotheses only for those of facts. */
  private readonly forConclusions = new Demands();
  private readonly forHypotheses = new Demands();

  constructor(private readonly saturation: Saturation) {
    this.patterns = new LiteralIndex(saturation);
  }

  addPattern(pattern: Summand): void {
    this.patterns.side(pattern.isConclusion).insert(pattern.key, pattern);
    const { index } = pattern.isConclusion ? this.forConclusions : this.forHypotheses;
    for (const key of index.retrieve(pattern.key, "instances")) this.instantiate(pattern, key);
  }

  addGround({ key, isConclusion: isFact }: Summand): void {
    if (this.forConclusions.add(key)) this.serve(key, true);
    if (isFact && this.forHypotheses.add(key)) this.serve(key, false);
  }

  private serve(key: Term, isConclusion: boolean): void {
    for (const pattern of this.patterns.side(isConclusion).retrieve(key, "generalisations"))
      this.instantiate(pattern, key);
  }

  private instantiate(pattern: Summand, key: Term): void {
    for (const values of regularMatchers(pattern.key, key)) {
      this.saturation.add(instantiate(pattern.clause, values));
    }
  }
}

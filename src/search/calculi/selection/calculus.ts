/*
 *   H -> A      B, H' -> C
 *   ----------------------     σ unifies A and B; the left clause has nothing selected, and B is selected
 *       (H, H' -> C)σ
 *
 * Whatever the selection, a fact that the clauses derive is derived by the saturated clauses that select nothing. A
 * clause without a conclusion always selects, so the same loop runs the backward search for the queries.
 */
import type { Term } from "../../../logic/term.js";
import type { Derived } from "../../saturation/derived.js";
import type { Calculus, Saturation } from "../../saturation/saturation.js";
import { Resolution } from "../ordered/resolution.js";
import { condense } from "./condense.js";
import { Constructors } from "./data.js";
import { Loops } from "./loops.js";

export class SelectionCalculus implements Calculus {
  private readonly constructors: Constructors;
  private readonly loops = new Loops();
  private readonly resolution: Resolution;

  constructor(
    saturation: Saturation,
    inputs: readonly Derived[],
    private readonly prefers: "largest" | "smallest",
  ) {
    this.constructors = new Constructors(inputs);
    for (const clause of inputs) this.loops.notice(clause);
    this.resolution = new Resolution(
      saturation,
      () => false,
      () => false,
    );
  }

  simplify(clause: Derived): readonly Derived[] | undefined {
    if (this.constructors.isComposed(clause)) return [];
    const decomposed = this.constructors.decompose(clause);
    if (decomposed) return decomposed;
    const condensed = condense(clause);
    return condensed && [condensed];
  }

  activate(clause: Derived): void {
    this.loops.notice(clause);
    const atom = this.select(clause);
    this.resolution.activate({ clause, atom: atom ?? clause.conclusions[0], isConclusion: !atom, selected: true });
  }

  private select({ hypotheses, conclusions: [conclusion] }: Derived): Term | undefined {
    const sign = this.prefers === "largest" ? 1 : -1;
    const best = (atoms: readonly Term[]): Term | undefined =>
      atoms.reduce<Term | undefined>(
        (chosen, atom) => (chosen && sign * (atom.size - chosen.size) <= 0 ? chosen : atom),
        undefined,
      );
    const structured = hypotheses.filter((atom) => !isUnrestricted(atom));
    if (!conclusion) return best(structured) ?? hypotheses[0];
    const safe = best(structured.filter((atom) => !this.loops.wouldUnroll(atom)));
    if (safe || !(isUnrestricted(conclusion) || this.loops.wouldUnroll(conclusion))) return safe;
    // A clause that takes a message apart would feed every other one, and itself, if it selected nothing.
    return best(structured.filter((atom) => atom.depth > conclusion.depth));
  }
}

/** `P(X)`, which every clause that concludes `P` would unify with. */
function isUnrestricted({ args }: Term): boolean {
  return args.length === 1 && args[0].variable >= 0;
}

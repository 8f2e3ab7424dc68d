import { substitute, variablesFrom } from "../../logic/substitution.js";
import { occursIn, variablesOf } from "../../logic/subterms.js";
import { TermIndex } from "../../logic/term-index.js";
import type { Term } from "../../logic/term.js";
import { match, unify } from "../../logic/unification.js";
import type { Derived } from "../saturation/derived.js";

interface Constructor {
  readonly compose: Derived;
  /** For each hypothesis of `compose`, whether some clause gets it back. */
  readonly project: boolean[];
}

/**
 * The symbols that a predicate can build, recognised from clauses such as `P(X1), ..., P(Xn) -> P(f(X1, ..., Xn))`.
 * With all of `P(f(X1, ..., Xn)) -> P(Xi)` the symbol is data: `P(f(t1, ..., tn))` then means `P(t1), ..., P(tn)`.
 */
export class Constructors {
  /** No two of their conclusions unify, so an atom has at most one. */
  private readonly constructors = new TermIndex<Constructor>();
  /** The clauses that define constructors. */
  private readonly defining = new Map<Derived, Constructor>();

  constructor(inputs: readonly Derived[]) {
    const candidates = inputs.filter(({ variableCount, conclusions }) => variableCount > 0 && conclusions.length === 1);
    for (const compose of candidates.filter(isComposition)) {
      const [atom] = compose.conclusions;
      const overlaps = ({ compose: other }: Constructor): unknown =>
        unify(other.conclusions[0], substitute(atom, variablesFrom(other.variableCount, compose.variableCount)));
      if (this.constructors.retrieve(atom, "unifiable").some(overlaps)) continue;
      const constructor = { compose, project: compose.hypotheses.map(() => false) };
      this.constructors.insert(atom, constructor);
      this.defining.set(compose, constructor);
    }
    for (const clause of candidates) if (clause.hypotheses.length === 1) this.addProjection(clause);
  }

  private addProjection(clause: Derived): void {
    const constructor = this.constructorOf(clause.hypotheses[0]);
    const values: Term[] = [];
    if (!constructor || !match(clause.hypotheses[0], constructor.compose.conclusions[0], values)) return;
    if (variablesOf(clause.hypotheses).length < clause.variableCount) return;
    const position = constructor.compose.hypotheses.indexOf(substitute(clause.conclusions[0], values));
    if (position < 0) return;
    constructor.project[position] = true;
    this.defining.set(clause, constructor);
  }

  /** Whether the clause builds a data symbol of several arguments, or takes one apart. */
  definesTuple(clause: Derived): boolean {
    const project = this.defining.get(clause)?.project;
    return project !== undefined && project.length > 1 && project.every(Boolean);
  }

  private constructorOf(atom: Term): Constructor | undefined {
    const candidates = this.constructors.retrieve(atom, "generalisations");
    return candidates.find(({ compose }) => match(compose.conclusions[0], atom, []));
  }
}

/**
 * `P(X), P(Y) -> P(f(X, Y))`, or the like with more arguments, such as `P(S, X), P(S, Y) -> P(S, f(X, Y))`: no variable
 * repeats in the conclusion, and each that stands under a symbol stands alone in the same place of a hypothesis.
 */
export function isComposition({ hypotheses, conclusions }: Derived): boolean {
  const [whole] = conclusions;
  if (conclusions.length !== 1 || hypotheses.length === 0 || whole.depth !== 2 || whole.hasSum) return false;
  const leaves = whole.args.flatMap((arg) => (arg.variable >= 0 ? [arg] : arg.args));
  const isPart = ({ symbol, args }: Term): boolean =>
    symbol === whole.symbol && args.every((arg, i) => arg.variable >= 0 && occursIn(arg, whole.args[i]));
  const isSupplied = (leaf: Term): boolean => hypotheses.some((atom) => atom.args.includes(leaf));
  return hypotheses.every(isPart) && leaves.every(isSupplied) && variablesOf(leaves).length === leaves.length;
}

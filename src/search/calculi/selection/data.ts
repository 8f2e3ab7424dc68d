import { substitute, substituteAll, variablesFrom } from "../../../logic/substitution.js";
import { occursIn, variablesOf } from "../../../logic/subterms.js";
import { TermIndex } from "../../../logic/term-index.js";
import type { Sym, Term } from "../../../logic/term.js";
import { match, unify } from "../../../logic/unification.js";
import { derive, type Derived, premise } from "../../saturation/derived.js";

interface Constructor {
  readonly compose: Derived;
  /**
   * For each hypothesis of `compose`, the clause that gets it back, and its values in terms of `compose`'s variables.
   */
  readonly project: ({ clause: Derived; values: readonly Term[] } | undefined)[];
}

/**
 * The symbols that a predicate can build, recognised from clauses such as `P(X1), ..., P(Xn) -> P(f(X1, ..., Xn))`.
 * With all of `P(f(X1, ..., Xn)) -> P(Xi)` the symbol is data: `P(f(t1, ..., tn))` then means `P(t1), ..., P(tn)`.
 */
export class Constructors {
  /** No two of their conclusions unify, so an atom has at most one. */
  private readonly constructors = new TermIndex<Constructor>();
  /** The symbols that head an argument of some constructor's conclusion. */
  private readonly heads = new Set<Sym>();
  /** The clauses that define constructors, which must not be decomposed by themselves. */
  private readonly defining = new Map<Derived, Constructor>();

  constructor(inputs: readonly Derived[]) {
    const candidates = inputs.filter(({ variableCount, conclusions }) => variableCount > 0 && conclusions.length === 1);
    for (const compose of candidates.filter(isComposition)) {
      const [atom] = compose.conclusions;
      const overlaps = ({ compose: other }: Constructor): unknown =>
        unify(other.conclusions[0], substitute(atom, variablesFrom(other.variableCount, compose.variableCount)));
      if (this.constructors.retrieve(atom, "unifiable").some(overlaps)) continue;
      const constructor = { compose, project: compose.hypotheses.map(() => undefined) };
      this.constructors.insert(atom, constructor);
      this.defining.set(compose, constructor);
      for (const arg of atom.args) if (arg.variable < 0) this.heads.add(arg.symbol);
    }
    for (const clause of candidates) if (clause.hypotheses.length === 1) this.addProjection(clause);
  }

  private addProjection(clause: Derived): void {
    const constructor = this.constructorOf(clause.hypotheses[0])?.[0];
    const values: Term[] = [];
    if (!constructor || !match(clause.hypotheses[0], constructor.compose.conclusions[0], values)) return;
    if (variablesOf(clause.hypotheses).length < clause.variableCount) return;
    const position = constructor.compose.hypotheses.indexOf(substitute(clause.conclusions[0], values));
    if (position < 0) return;
    constructor.project[position] = { clause, values };
    this.defining.set(clause, constructor);
  }

  /** Replaces data atoms by their parts. */
  decompose(clause: Derived): Derived[] | undefined {
    if (this.defining.has(clause)) return undefined;
    const { hypotheses, conclusions } = clause;
    if (hypotheses.some((atom) => this.dataOf(atom))) {
      const premises = [premise(clause)];
      const open = (atom: Term): Term[] => {
        const [constructor, values] = this.dataOf(atom) ?? [];
        if (!constructor) return [atom];
        premises.push(premise(constructor.compose, values));
        return substituteAll(constructor.compose.hypotheses, values!).flatMap(open);
      };
      return [derive(hypotheses.flatMap(open), conclusions, premises)];
    }
    const [constructor, values] = (conclusions.length > 0 && this.dataOf(conclusions[0])) || [];
    return constructor?.project.map((projection, i) => {
      const premises = [premise(clause), premise(projection!.clause, substituteAll(projection!.values, values!))];
      return derive(hypotheses, [substitute(constructor.compose.hypotheses[i], values!)], premises);
    });
  }

  /** Whether composition alone builds the conclusion from the hypotheses, which makes the clause useless. */
  isComposed(clause: Derived): boolean {
    const builds = (atom: Term): boolean => {
      if (clause.hypotheses.includes(atom)) return true;
      const [constructor, values] = this.constructorOf(atom) ?? [];
      return (
        constructor !== undefined && constructor.compose.hypotheses.every((part) => builds(substitute(part, values!)))
      );
    };
    return (
      clause.conclusions.length === 1 &&
      clause.hypotheses.length > 0 &&
      !this.defining.has(clause) &&
      builds(clause.conclusions[0])
    );
  }

  /** Whether the clause builds a data symbol of several arguments, or takes one apart. */
  definesTuple(clause: Derived): boolean {
    const project = this.defining.get(clause)?.project;
    return project !== undefined && project.length > 1 && project.every(Boolean);
  }

  private dataOf(atom: Term): [Constructor, Term[]] | undefined {
    const found = this.constructorOf(atom);
    return found?.[0].project.every(Boolean) ? found : undefined;
  }

  private constructorOf(atom: Term): [Constructor, Term[]] | undefined {
    let isCandidate = false;
    for (let i = 0; i < atom.args.length; i++) isCandidate ||= this.heads.has(atom.args[i].symbol);
    if (!isCandidate) return undefined;
    for (const constructor of this.constructors.retrieve(atom, "generalisations")) {
      const values = new Array<Term>(constructor.compose.variableCount);
      if (match(constructor.compose.conclusions[0], atom, values)) return [constructor, values];
    }
    return undefined;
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

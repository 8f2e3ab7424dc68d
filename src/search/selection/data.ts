import { apply, type Sym, type Term } from "../../logic/term.js";
import { match } from "../../logic/unification.js";
import { derive, type Derived, premise, type Premise } from "../saturation/derived.js";

interface Constructor {
  readonly compose: Derived;
  /** By argument, for those that the predicate can get back. */
  readonly project: Derived[];
}

/**
 * The symbols that a predicate can build, recognised from clauses `P(X1), ..., P(Xn) -> P(f(X1, ..., Xn))`. With all of
 * `P(f(X1, ..., Xn)) -> P(Xi)` the symbol is data: `P(f(t1, ..., tn))` then means `P(t1), ..., P(tn)`.
 */
export class Constructors {
  private readonly byPredicate = new Map<Sym, Map<Sym, Constructor>>();
  /** The clauses that define data symbols, which must not be decomposed by themselves. */
  private readonly defining = new Set<Derived>();

  constructor(inputs: readonly Derived[]) {
    const candidates = inputs.filter(({ variableCount, conclusions }) => variableCount > 0 && conclusions.length === 1);
    for (const compose of candidates.filter(isComposition)) {
      const [atom] = compose.conclusions;
      if (!this.byPredicate.has(atom.symbol)) this.byPredicate.set(atom.symbol, new Map());
      if (!this.constructorOf(atom)) this.byPredicate.get(atom.symbol)!.set(atom.args[0].symbol, { compose, project: [] });
      this.defining.add(compose);
    }
    for (const clause of candidates) {
      const [whole, part] = [clause.hypotheses[0], clause.conclusions[0]];
      if (clause.hypotheses.length !== 1 || whole.symbol !== part.symbol || !isOverDistinctVariables(whole)) continue;
      const [position, constructor] = [whole.args[0].args.indexOf(part.args[0]), this.constructorOf(whole)];
      if (position < 0 || !constructor) continue;
      constructor.project[position] = clause;
      this.defining.add(clause);
    }
  }

  /** Replaces one data atom by its arguments. */
  decompose(clause: Derived): Derived[] | undefined {
    if (this.defining.has(clause)) return undefined;
    const { hypotheses, conclusions } = clause;
    if (hypotheses.some((atom) => this.isData(atom))) {
      const premises = [premise(clause)];
      const open = (atom: Term): Term[] => {
        if (!this.isData(atom)) return [atom];
        premises.push(this.composing(atom));
        return partsOf(atom).flatMap(open);
      };
      return [derive(hypotheses.flatMap(open), conclusions, premises)];
    }
    if (conclusions.length === 0 || !this.isData(conclusions[0])) return undefined;
    const { project } = this.constructorOf(conclusions[0])!;
    return partsOf(conclusions[0]).map((part, i) =>
      derive(hypotheses, [part], [premise(clause), instanceFor(project[i], project[i].hypotheses[0], conclusions[0])]),
    );
  }

  /** Whether composition alone builds the conclusion from the hypotheses, which makes the clause useless. */
  isComposed(clause: Derived): boolean {
    const builds = (atom: Term): boolean =>
      clause.hypotheses.includes(atom) || (this.constructorOf(atom) !== undefined && partsOf(atom).every(builds));
    return clause.conclusions.length === 1 && !this.defining.has(clause) && builds(clause.conclusions[0]);
  }

  /** Whether the clause builds a data symbol or takes one apart. */
  definesData(clause: Derived): boolean {
    return this.defining.has(clause) && [...clause.hypotheses, ...clause.conclusions].some((atom) => atom.args[0].args.length > 1 && this.isData(atom));
  }

  private isData(atom: Term): boolean {
    const project = this.constructorOf(atom)?.project;
    return project !== undefined && atom.args[0].args.every((_, i) => project[i]);
  }

  private composing(atom: Term): Premise {
    const { compose } = this.constructorOf(atom)!;
    return instanceFor(compose, compose.conclusions[0], atom);
  }

  private constructorOf(atom: Term): Constructor | undefined {
    return this.byPredicate.get(atom.symbol)?.get(atom.args[0].symbol);
  }
}

export function isComposition({ hypotheses, conclusions }: Derived): boolean {
  if (conclusions.length !== 1 || !isOverDistinctVariables(conclusions[0])) return false;
  const parts = partsOf(conclusions[0]);
  return parts.length === hypotheses.length && parts.every((part) => hypotheses.includes(part));
}

function isOverDistinctVariables({ args: [term, ...others] }: Term): boolean {
  if (!term || others.length > 0 || term.symbol.kind !== "function" || term.args.length === 0) return false;
  return term.args.every((arg, i) => arg.variable >= 0 && term.args.indexOf(arg) === i);
}

function partsOf(atom: Term): Term[] {
  return atom.args[0].args.map((arg) => apply(atom.symbol, [arg]));
}

function instanceFor(clause: Derived, pattern: Term, atom: Term): Premise {
  const values: Term[] = [];
  match(pattern, atom, values);
  return premise(clause, values);
}

import { matchers } from "../../../algebra/xor-unification.js";
import { substituteAll, type Substitution } from "../../../logic/substitution.js";
import { apply, sum, type Sym, type Term, variable } from "../../../logic/term.js";
import { type Derived, premise, type Premise } from "../../saturation/derived.js";

interface XorClause {
  readonly clause: Derived;
  /** Turns the clause into `P(X), P(Y) -> P(X + Y)`. */
  readonly values: Substitution;
}

/** The predicates that the input closes under xor, and the clauses that say so. */
export class Closure {
  private readonly clauses = new Map<Sym, XorClause>();
  private readonly members = new Set<Derived>();

  constructor(inputs: readonly Derived[]) {
    for (const clause of inputs) {
      const values = asXorClause(clause);
      if (!values) continue;
      this.members.add(clause);
      this.clauses.set(clause.conclusions[0].symbol, { clause, values });
    }
  }

  get predicates(): Sym[] {
    return [...this.clauses.keys()];
  }

  includes(clause: Derived): boolean {
    return this.members.has(clause);
  }

  /** Whether the atom's predicate is closed under xor. */
  isLinear(atom: Term): boolean {
    return this.clauses.has(atom.symbol);
  }

  /** The instance of the xor clause that has these two atoms as its hypotheses. */
  adding(left: Term, right: Term): Premise {
    const { clause, values } = this.clauses.get(left.symbol)!;
    return premise(clause, substituteAll(values as Term[], [left.args[0], right.args[0]]));
  }
}

/** `P(s + t)` from `P(s)` and `P(t)`. */
export function addAtoms(left: Term, right: Term): Term {
  return apply(left.symbol, [sum(left.symbol.signature, [left.args[0], right.args[0]])]);
}

/** Any clause `P(s), P(t) -> P(s + t)` in which `s` and `t` can be anything, such as `P(X + Y), P(Y) -> P(X)`. */
function asXorClause({ hypotheses, conclusions, variableCount }: Derived): Substitution | undefined {
  if (variableCount < 2 || hypotheses.length !== 2 || conclusions.length !== 1) return undefined;
  const { symbol } = conclusions[0];
  if (symbol.arity !== 1 || hypotheses.some((atom) => atom.symbol !== symbol)) return undefined;
  if (addAtoms(hypotheses[0], hypotheses[1]) !== conclusions[0]) return undefined;
  const [values] = matchers(
    symbol.signature,
    hypotheses.map((atom, i) => [atom.args[0], variable(i)]),
  );
  return values && Array.from({ length: variableCount }, (_, i) => values[i] ?? symbol.signature.zero);
}

import type { Algebra } from "../../../algebra/theories/algebra.js";
import { Intruder, isLocal, type Opening } from "../../../attacker/groups/intruder.js";
import type { Computation } from "../../../attacker/groups/recipe.js";
import { listAt } from "../../../base/lists.js";
import type { Clause, InputClause, Problem } from "../../../logic/problem.js";
import { variablesOf } from "../../../logic/subterms.js";
import type { Sym, Term } from "../../../logic/term.js";
import type { Instance } from "../../ground/refuter.js";

/** The clauses by which the intruder builds and opens messages, which deduction stands in for. */
export class Abilities {
  readonly intruder: Intruder;
  /** The predicate for what the intruder knows: the one with the most clauses that apply a function. */
  readonly knows: Sym | undefined;
  /** The positions of all other clauses. */
  readonly rules: number[] = [];
  private readonly builders = new Map<Sym, number>();
  private readonly openers = new Map<Opening, number>();

  constructor(
    private readonly problem: Problem,
    private readonly algebra: Algebra,
  ) {
    const byPredicate = new Map<Sym, InputClause[]>();
    for (const clause of problem.clauses.filter(isBuilder))
      listAt(byPredicate, clause.conclusions[0].symbol).push(clause);
    this.knows = [...byPredicate].sort(([, one], [, other]) => other.length - one.length)[0]?.[0];
    problem.clauses.forEach((clause, position) => {
      const { hypotheses, conclusions } = clause;
      const isAbility =
        conclusions.length === 1 && [...hypotheses, ...conclusions].every(({ symbol }) => symbol === this.knows);
      const opening = isAbility ? this.asOpening(clause) : undefined;
      if (opening) this.openers.set(opening, position);
      else if (isAbility && isBuilder(clause)) this.builders.set(conclusions[0].args[0].symbol, position);
      else this.rules.push(position);
    });
    this.intruder = new Intruder(algebra, (symbol) => this.builders.has(symbol), [...this.openers.keys()]);
  }

  /** The instance of a clause that takes the step. A message that was given has none. */
  instanceOf(step: Computation): Instance | undefined {
    if (step.kind === "given") return undefined;
    if (step.kind === "open") return { clause: this.openers.get(step.opening)!, values: step.values };
    const clause = this.builders.get(step.symbol)!;
    const values: Term[] = [];
    this.problem.clauses[clause].conclusions[0].args[0].args.forEach(
      ({ variable }, i) => (values[variable] = step.args[i].term),
    );
    return { clause, values };
  }

  private asOpening({ hypotheses, conclusions, variables }: InputClause): Opening | undefined {
    const [result, ...given] = [...conclusions, ...hypotheses].map(({ args }) => this.algebra.normalise(args[0]));
    return given
      .map((message, i) => ({ message, keys: given.toSpliced(i, 1), result, variableCount: variables.length }))
      .find((opening) => isLocal(this.algebra, opening) && variablesOf([opening.message]).length === variables.length);
  }
}

/** `P(X1), ..., P(Xn) -> P(f(X1, ..., Xn))`, with at least one variable. */
function isBuilder({ hypotheses, conclusions }: Clause): boolean {
  if (conclusions.length !== 1 || conclusions[0].args.length !== 1 || hypotheses.length === 0) return false;
  const [{ symbol, args }] = conclusions;
  const parts = args[0].args;
  const given = new Set(hypotheses.map((atom) => (atom.symbol === symbol ? atom.args[0] : undefined)));
  const isWhole = args[0].symbol.kind !== "xor" || parts.length === 2;
  return (
    isWhole &&
    given.size === parts.length &&
    new Set(parts).size === parts.length &&
    parts.every((part) => part.variable >= 0 && given.has(part))
  );
}

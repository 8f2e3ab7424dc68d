/* What the problem's clauses say of its predicates: which are closed under xor, include others, or open data. */
import { listAt } from "../../../base/lists.js";
import { type Clause, mayRewriteBy, type Problem, type RewriteRule } from "../../../logic/problem.js";
import { type Signature, type Sym, sum, type Term } from "../../../logic/term.js";

/** The clause `P(X) -> Q(X)` between two closed predicates. */
export interface Inclusion {
  readonly position: number;
  readonly into: Sym;
}

export class Vocabulary {
  readonly signature: Signature;
  /** For each closed predicate, the position of its clause `P(X), P(Y) -> P(X + Y)`. */
  readonly closures = new Map<Sym, number>();
  readonly inclusions = new Map<Sym, Inclusion[]>();
  /** The positions of the closures and inclusions. They take part in no inference. */
  readonly implicit = new Set<number>();
  /** The rules of the compiled equations, by the symbol that they rewrite. */
  readonly variants = new Map<Sym, RewriteRule[]>();
  private readonly supersets = new Map<Sym, Set<Sym>>();
  private readonly compositions = new Map<string, number>();
  private readonly projections = new Map<string, number[]>();
  private readonly blocking: ReadonlySet<Sym>;
  private readonly constraints: ReadonlySet<Sym>;

  constructor(readonly problem: Problem) {
    const { signature, clauses, naturals } = problem;
    this.signature = signature;
    this.blocking = new Set(problem.blocking);
    this.constraints = new Set([
      signature.differs,
      ...(naturals ? [naturals.isNatural, naturals.isNotNatural, naturals.atLeast] : []),
    ]);
    for (const rule of problem.compiled?.variants ?? []) listAt(this.variants, rule.left.symbol).push(rule);
    const laws = [...clauses.entries()].filter(([, clause]) => mayRewriteBy(clause, problem));
    for (const [position, clause] of laws) this.noticeRule(clause, position);
    for (const [position, clause] of laws) this.noticeInclusion(clause, position);
    for (const predicate of this.closures.keys()) {
      const reached = new Set([predicate]);
      for (const from of reached) for (const { into } of this.inclusions.get(from) ?? []) reached.add(into);
      this.supersets.set(predicate, reached);
    }
  }

  isClosed({ symbol }: Term): boolean {
    return this.closures.has(symbol);
  }

  /** Whether both are closed, and the second holds of all that the first does. */
  isWithin(smaller: Sym, larger: Sym): boolean {
    return this.supersets.get(smaller)?.has(larger) ?? false;
  }

  isBlocking({ symbol }: Term): boolean {
    return this.blocking.has(symbol);
  }

  isConstraint({ symbol }: Term): boolean {
    return this.constraints.has(symbol);
  }

  /** If the atom is `P(f(...))`, and P holds of that exactly when it holds of the arguments: their projections' positions. */
  projectionsOf({ symbol, args }: Term): readonly number[] | undefined {
    if (args.length !== 1 || args[0].args.length === 0) return undefined;
    const key = keyOf(symbol, args[0].symbol);
    const found = this.projections.get(key);
    return found && this.compositions.has(key) && args[0].args.every((_, i) => found[i] !== undefined)
      ? found
      : undefined;
  }

  /** Whether it is the clause that builds data, which the splitting of other conclusions relies on. */
  isComposition(position: number): boolean {
    const [conclusion] = this.problem.clauses[position].conclusions;
    return (
      conclusion?.args.length === 1 &&
      this.compositions.get(keyOf(conclusion.symbol, conclusion.args[0].symbol)) === position
    );
  }

  private noticeRule({ hypotheses, conclusions: [conclusion] }: Clause, position: number): void {
    if (conclusion?.args.length !== 1 || hypotheses.some(({ symbol }) => symbol !== conclusion.symbol)) return;
    const { symbol } = conclusion;
    const [result] = conclusion.args;
    const given = hypotheses.map(({ args }) => args[0]);
    if (given.length === 2 && areDistinctVariables(given) && result === sum(this.signature, given)) {
      this.closures.set(symbol, position);
      this.implicit.add(position);
    } else if (
      isGeneral(result) &&
      given.length === result.args.length &&
      result.args.every((arg) => given.includes(arg))
    ) {
      this.compositions.set(keyOf(symbol, result.symbol), position);
    } else if (given.length === 1 && isGeneral(given[0]) && given[0].args.includes(result)) {
      listAt(this.projections, keyOf(symbol, given[0].symbol))[given[0].args.indexOf(result)] = position;
    }
  }

  private noticeInclusion({ hypotheses, conclusions: [conclusion] }: Clause, position: number): void {
    const [hypothesis] = hypotheses;
    if (hypotheses.length !== 1 || !conclusion || !this.isClosed(hypothesis) || !this.isClosed(conclusion)) return;
    if (conclusion.args[0].variable < 0 || conclusion.args[0] !== hypothesis.args[0]) return;
    listAt(this.inclusions, hypothesis.symbol).push({ position, into: conclusion.symbol });
    this.implicit.add(position);
  }
}

function keyOf(predicate: Sym, symbol: Sym): string {
  return `${predicate.id} ${symbol.id}`;
}

function areDistinctVariables(terms: readonly Term[]): boolean {
  return terms.every(({ variable }) => variable >= 0) && new Set(terms).size === terms.length;
}

/** `f(X1, ..., Xn)`. */
function isGeneral({ symbol, args }: Term): boolean {
  return symbol.kind === "function" && areDistinctVariables(args);
}

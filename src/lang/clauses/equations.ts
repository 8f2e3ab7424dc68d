/* Reads the equations that `unify` is given, and refuses what their theory has no meaning for. */
import { Algebra } from "../../algebra/theories/algebra.js";
import { Chain } from "../../algebra/theories/chain.js";
import { NAMED_THEORIES, type TheoryName } from "../../algebra/theories/named.js";
import { TIMES } from "../../algebra/theories/products.js";
import type { TermPair } from "../../algebra/xor-unification.js";
import { fail } from "../../base/diagnostic.js";
import { makeSource, type Span, spanAt, spanOfName } from "../../base/source.js";
import { parse } from "../../generated/clauses.js";
import { Signature, type Term } from "../../logic/term.js";
import { withinLimits } from "../common/limits.js";
import { refusingOverflow, runParser } from "../common/parser.js";
import { ProductNotation } from "./products.js";
import type { TermNode } from "./syntax.js";
import { TermBuilder } from "./terms.js";

export interface EquationSystem {
  readonly algebra: Algebra;
  readonly equations: readonly TermPair[];
  /** Variable `n` is called `variables[n]` in all of the equations. */
  readonly variables: readonly string[];
  /** Equations that define the large powers. */
  readonly definitions: readonly TermPair[];
  readonly span: Span;
}

export function readEquations(texts: readonly string[], theory: TheoryName): EquationSystem {
  const signature = new Signature();
  const algebra = new Algebra(signature, NAMED_THEORIES[theory](signature));
  const products = new ProductNotation(signature);
  const variables: string[] = [];
  const chain = algebra.theories.find((record) => record instanceof Chain);
  const sorts = chain && new Sorts(chain, variables);
  const sources = texts.map((text, i) => makeSource(texts.length > 1 ? `equation ${i + 1}` : "equation", text));
  const equations = sources.map((source): TermPair => {
    const span = spanAt(source, 0, source.text.length);
    const builder = new TermBuilder(signature, span, [], products);
    builder.variables = variables;
    const [left, right] = refusingOverflow(source, () =>
      builder.terms(runParser<TermNode[]>(parse, source, { startRule: "LoneEquation" })),
    ).map((side) => withinLimits(side, span));
    const plus = source.text.search(/[+⊕]/);
    if (plus >= 0 && !algebra.theoryOf(signature.xor)) fail(spanAt(source, plus), `the theory ${theory} has no +`);
    sorts?.add(left, right, span);
    return [left, right];
  });

  const { first, firstInverse } = products;
  if (first && !algebra.theoryOf(signature.function(TIMES, 2)))
    fail(first, `the theory ${theory} has no ${first.source.text[first.start]}`);
  if (firstInverse && algebra.groups.length === 0)
    fail(firstInverse, `the theory ${theory} has no unit or inverse, so a power must be positive`);
  const definitions = products.finish(true).map(({ left, right }): TermPair => [left, right]);
  return { algebra, equations, variables, definitions, span: spanAt(sources[0], 0) };
}

type Sort = "list" | "block";

/** Keeps variables for lists apart from those for blocks. The arguments of free symbols may be either. */
class Sorts {
  private readonly sorts = new Map<Term, Sort>();
  private readonly equations: (readonly [Term, Term, Span])[] = [];

  constructor(
    private readonly chain: Chain,
    private readonly names: readonly string[],
  ) {}

  add(left: Term, right: Term, span: Span): void {
    this.equations.push([left, right, span]);
    for (const side of [left, right]) this.inspect(side, undefined, span);
    for (let known = -1; known < this.sorts.size;) {
      known = this.sorts.size;
      for (const [one, other, at] of this.equations) {
        if (one.variable >= 0) this.inspect(one, this.sortOf(other), at);
        if (other.variable >= 0) this.inspect(other, this.sortOf(one), at);
      }
    }
  }

  private sortOf(term: Term): Sort | undefined {
    const { bc, cons, h, nil } = this.chain;
    if (term === nil || term.symbol === bc || term.symbol === cons) return "list";
    return term.symbol === h || term.symbol.kind === "xor" ? "block" : this.sorts.get(term);
  }

  private inspect(term: Term, sort: Sort | undefined, span: Span): void {
    if (term.variable >= 0 && sort) {
      const name = this.names[term.variable];
      if ((this.sorts.get(term) ?? sort) !== sort)
        fail(spanOfName(span, name), `${name} is used both as a list and as a block`);
      this.sorts.set(term, sort);
    }
    const list = [this.chain.bc, this.chain.cons].indexOf(term.symbol);
    if (!term.ground)
      term.args.forEach((arg, i) => this.inspect(arg, this.sortOf(term) && (i === list ? "list" : "block"), span));
  }
}

/*
 * ProVerif runs the `event`s and `insert`s in the operands of an operator, a macro, a `let` or a `get` from left to
 * right, before it looks at any value or table. It binds the parameters of the `letfun`s there too, which `secret x`
 * can see. Where that shows, the operands are bound to variables beforehand.
 */
import type { Span } from "../../../base/source.js";
import type { Binder, Expression, Pattern, Process, Step } from "../../../model/process.js";
import type { Expansion, Typed } from "./expansion.js";
import { UNKNOWN } from "./findings.js";
import type { Scope } from "./scope.js";
import type { TermNode } from "./syntax.js";

export interface Results {
  readonly process: Process;
  readonly expression: Expression;
}

export function placed<Of extends keyof Results>(step: Step<Of>, span: Span, walk: Expansion): Results[Of] {
  return { id: walk.nextId(span), span, ...step } as unknown as Results[Of];
}

export class Operands<Of extends keyof Results> {
  private readonly bound: [Binder, Expression][] = [];

  constructor(
    private readonly scope: Scope,
    private readonly walk: Expansion,
  ) {}

  /** The operands stay as they are unless one after the first has effects. */
  read(nodes: readonly TermNode[]): Typed[] {
    const { scope, walk } = this;
    let afterFirst = walk.effects;
    const parts = nodes.map((node, i) => {
      const part = walk.expression(node, scope);
      if (i === 0) afterFirst = walk.effects;
      return part;
    });
    return walk.effects === afterFirst
      ? parts
      : parts.map(({ value, type }) => ({ value: this.variableFor(value), type }));
  }

  /** A variable that will hold the value, or its failure. */
  variableFor(value: Expression): Expression {
    const { span } = value;
    const binder = this.walk.binder({ name: "_", span }, UNKNOWN, this.scope, false);
    this.bound.push([binder, value]);
    return { id: this.walk.nextId(span), span, kind: "variable", binder };
  }

  /** The pattern with such a variable under each `=`. */
  readonly inPattern = (pattern: Pattern): Pattern => {
    if (pattern.kind === "equal") return { ...pattern, value: this.variableFor(pattern.value) };
    return pattern.kind === "data" ? { ...pattern, args: pattern.args.map(this.inPattern) } : pattern;
  };

  /** Puts the evaluation of those variables in front. */
  before(user: Results[Of]): Results[Of] {
    return this.bound.reduceRight(
      (next, [binder, value]) => placed<Of>({ kind: "bind", binder, value, next }, binder.span, this.walk),
      user,
    );
  }

  beforeStep(step: Step<Of>, span: Span): Step<Of> {
    return this.bound.length === 0 ? step : (this.before(placed(step, span, this.walk)) as unknown as Step<Of>);
  }
}

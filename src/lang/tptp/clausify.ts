import { fail } from "../../base/diagnostic.js";
import { checkpoint } from "../../base/limits.js";
import { type Span, spanAt } from "../../base/source.js";
import type { InputClause } from "../../logic/problem.js";
import { renumbering, substituteAll } from "../../logic/substitution.js";
import { variablesOf } from "../../logic/subterms.js";
import { apply, type Signature, type Term, variable } from "../../logic/term.js";
import { withinLimits } from "../common/limits.js";
import { Numbers } from "./numbers.js";
import type { FormulaNode, TermNode } from "./syntax.js";

type SignedAtom = readonly [isPositive: boolean, atom: Term];
type Clauses = SignedAtom[][];
type Scope = ReadonlyMap<string, Term>;

/** A disjunction is multiplied out up to this many clauses; beyond that its operands are named. */
const MAX_PRODUCT = 12;

/** Turns one formula into equisatisfiable clauses of linear size, by Skolem functions and names for subformulas. */
export class Clausifier {
  private readonly names: string[] = [];
  private readonly definitions: Clauses = [];
  private readonly named = new Map<FormulaNode, Term>();
  private readonly free = new Map<FormulaNode, readonly string[]>();

  constructor(
    private readonly signature: Signature,
    private readonly numbers: Numbers,
    private readonly span: Span,
  ) {}

  /** The clauses of the formula, or of its negation. Its free variables are universal. */
  clausify(formula: FormulaNode, isPositive: boolean, label: string): InputClause[] {
    const closed: FormulaNode = { kind: "!", variables: this.freeIn(formula), args: [formula] };
    return [...this.clauses(closed, isPositive, new Map()), ...this.definitions].map((literals) => {
      const side = (sign: boolean): Term[] => [
        ...new Set(literals.filter(([polarity]) => polarity === sign).map(([, atom]) => atom)),
      ];
      const used = variablesOf(literals.map(([, atom]) => atom));
      const renaming = renumbering(used) ?? [];
      const [hypotheses, conclusions] = [false, true].map((sign) => substituteAll(side(sign), renaming));
      return { hypotheses, conclusions, variables: used.map((index) => this.names[index]), label, span: this.span };
    });
  }

  private clauses(node: FormulaNode, isPositive: boolean, scope: Scope): Clauses {
    checkpoint(16);
    if (node.kind === "atom") return this.literal(node.term, isPositive, scope);
    if (node.kind === "=")
      return [
        [
          [
            isPositive,
            apply(
              this.signature.equals,
              [node.left, node.right].map((side) => this.term(side, scope)),
            ),
          ],
        ],
      ];
    const [first, second] = node.args;
    const combine = (isAnd: boolean, signs: (at: number) => boolean): Clauses => {
      const operands = node.args.map((arg, at) => this.clauses(arg, signs(at), scope));
      return isAnd ? operands.flat() : this.multiply(operands, node, scope);
    };
    switch (node.kind) {
      case "~":
        return this.clauses(first, !isPositive, scope);
      case "!":
      case "?":
        return this.clauses(
          first,
          isPositive,
          this.bind(node, node.variables, (node.kind === "!") === isPositive, scope),
        );
      case "&":
      case "|":
        return combine((node.kind === "&") === isPositive, () => isPositive);
      case "~&":
      case "~|":
        return combine((node.kind === "~|") === isPositive, () => !isPositive);
      case "=>":
      case "<=":
        return combine(!isPositive, (at) => (at === (node.kind === "=>" ? 1 : 0)) === isPositive);
      default: {
        const agree = (node.kind === "<=>") === isPositive;
        const both = (sign: boolean): Clauses[] => [
          this.operand(first, sign, scope),
          this.operand(second, sign !== agree, scope),
        ];
        return [...this.multiply(both(true), node, scope), ...this.multiply(both(false), node, scope)];
      }
    }
  }

  /** An equivalence visits its operands twice, so one that holds an equivalence itself is defined once and for all. */
  private operand(node: FormulaNode, isPositive: boolean, scope: Scope): Clauses {
    if (!hasEquivalence(node)) return this.clauses(node, isPositive, scope);
    const free = this.freeIn(node);
    if (!this.named.has(node)) {
      const own = this.bind(node, free, true, new Map());
      const name = apply(this.signature.fresh("predicate", "def", free.length), [...own.values()]);
      this.named.set(node, name);
      for (const sign of [true, false])
        for (const clause of this.clauses(node, sign, own)) this.definitions.push([[!sign, name], ...clause]);
    }
    return [
      [
        [
          isPositive,
          apply(
            this.named.get(node)!.symbol,
            free.map((name) => scope.get(name)!),
          ),
        ],
      ],
    ];
  }

  private multiply(operands: readonly Clauses[], node: FormulaNode, scope: Scope): Clauses {
    let product: Clauses = [[]];
    for (let operand of operands) {
      if (operand.length > 1 && product.length * operand.length > MAX_PRODUCT) {
        const args = this.universalsIn(node, scope);
        const name = apply(this.signature.fresh("predicate", "def", args.length), args);
        for (const clause of operand) this.definitions.push([[false, name], ...clause]);
        operand = [[[true, name]]];
      }
      if (operand.length === 1) for (const clause of product) for (const literal of operand[0]) clause.push(literal);
      else product = product.flatMap((clause) => operand.map((other) => [...clause, ...other]));
    }
    return product;
  }

  private bind(node: FormulaNode, names: readonly string[], isUniversal: boolean, scope: Scope): Scope {
    const inner = new Map(scope);
    const args = isUniversal ? [] : this.universalsIn(node, scope);
    for (const name of names) {
      const skolem = (): Term => apply(this.signature.fresh("function", `sk${name}`, args.length), args);
      inner.set(name, isUniversal ? variable(this.names.push(name) - 1) : skolem());
    }
    return inner;
  }

  private universalsIn(node: FormulaNode, scope: Scope): Term[] {
    return variablesOf(this.freeIn(node).map((name) => scope.get(name)!)).map(variable);
  }

  private freeIn(node: FormulaNode): readonly string[] {
    let names = this.free.get(node);
    if (!names) {
      const inner =
        node.kind === "atom"
          ? variableNames(node.term)
          : node.kind === "="
            ? [node.left, node.right].flatMap(variableNames)
            : node.args.flatMap((arg) => this.freeIn(arg));
      names = [...new Set(inner)].filter((name) => !("variables" in node && node.variables.includes(name)));
      this.free.set(node, names);
    }
    return names;
  }

  private literal(node: TermNode, isPositive: boolean, scope: Scope): Clauses {
    if (node.kind === "defined" && (node.name === "$true" || node.name === "$false"))
      return (node.name === "$true") === isPositive ? [] : [[]];
    if (node.kind !== "function")
      this.refuse(node, node.kind === "defined" ? "is not supported" : "cannot be a formula");
    const args = (node.args ?? []).map((arg) => this.term(arg, scope));
    return [[[isPositive, withinLimits(apply(this.signature.predicate(node.name, args.length), args), this.span)]]];
  }

  private term(node: TermNode, scope: Scope): Term {
    if (node.kind === "variable") return scope.get(node.name)!;
    if (node.kind === "defined") this.refuse(node, "is not supported");
    const args = (node.args ?? []).map((arg) => this.term(arg, scope));
    const name = node.kind === "literal" ? this.numbers.symbolOf(node.name) : symbolName(node);
    return withinLimits(apply(this.signature.function(name, args.length), args), this.span);
  }

  private refuse({ name, start }: TermNode, problem: string): never {
    fail(spanAt(this.span.source, start, name.length), `${name} ${problem}`);
  }
}

/** `'1'` and `'"a"'` are not the literals `1` and `"a"`, so they keep their quotes. */
export function symbolName({ kind, name }: TermNode): string {
  return kind === "function" && /^[-+\d"']/.test(name) ? `'${name}'` : name;
}

export function variableNames(node: TermNode): string[] {
  return node.kind === "variable" ? [node.name] : (node.args?.flatMap(variableNames) ?? []);
}

function hasEquivalence(node: FormulaNode): boolean {
  return node.kind === "<=>" || node.kind === "<~>" || ("args" in node && node.args.some(hasEquivalence));
}

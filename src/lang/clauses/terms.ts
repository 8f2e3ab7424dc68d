import { fail } from "../../base/diagnostic.js";
import { type Span, spanAt } from "../../base/source.js";
import type { Choice } from "../../logic/problem.js";
import { type Signature, sum, type Sym, type Term, variable } from "../../logic/term.js";
import { numberOfVariable, withinLimits } from "../common/limits.js";
import { ProductNotation } from "./products.js";
import type { ApplicationNode, TermNode } from "./syntax.js";

const NO_VARIABLES: string[] = [];
const NO_TERMS: readonly Term[] = [];

export function isVariableName(name: string): boolean {
  const first = name.charCodeAt(0);
  return first < 128 ? (first >= 65 && first <= 90) || first === 95 : name[0] !== name[0].toLowerCase();
}

/** Builds the terms of one statement, numbering its variables as they appear. */
export class TermBuilder {
  variables = NO_VARIABLES;

  constructor(
    private readonly signature: Signature,
    readonly span: Span,
    private readonly choices: readonly Choice[],
    private readonly products = new ProductNotation(signature),
  ) {}

  atoms(nodes: readonly ApplicationNode[]): readonly Term[] {
    if (nodes.length === 0) return NO_TERMS;
    const atoms = new Array<Term>(nodes.length);
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      const terms = node.args ? this.terms(node.args) : NO_TERMS;
      atoms[i] = withinLimits(
        (node.symbol ??= this.signature.predicate(node.name, terms.length)).intern(terms),
        this.span,
      );
    }
    return atoms;
  }

  terms(nodes: readonly TermNode[]): Term[] {
    const terms = new Array<Term>(nodes.length);
    for (let i = 0; i < nodes.length; i++) terms[i] = this.term(nodes[i]);
    return terms;
  }

  term(node: TermNode): Term {
    const { signature } = this;
    switch (node.kind) {
      case "application":
        return node.args ? (node.symbol ??= this.functionOf(node)).intern(this.terms(node.args)) : this.name(node.name);
      case "sum":
        return sum(signature, this.terms(node.args));
      case "product":
        return this.products.product(this.terms(node.args), spanAt(this.span.source, node.start));
      case "power":
        return this.products.power(this.term(node.args[0]), node.power, spanAt(this.span.source, node.start));
      case "tuple":
        return this.tuple(node.args);
      case "encryption":
        return signature.function("enc", 2).intern([this.tuple(node.args), this.term(node.key)]);
    }
  }

  /** Nested pairs, as `<t, u, v>` stands for. */
  private tuple(nodes: readonly TermNode[]): Term {
    if (nodes.length === 1) return this.term(nodes[0]);
    const fields = this.terms(nodes);
    const pair = this.signature.function("pair", 2);
    let term = fields[fields.length - 1];
    for (let i = fields.length - 2; i >= 0; i--) term = pair.intern([fields[i], term]);
    return term;
  }

  private functionOf({ name, start, args }: ApplicationNode): Sym {
    if (isVariableName(name) || this.choices.some((choice) => choice.name === name)) {
      const message = `${name} is a variable and takes no arguments${isVariableName(name) ? "; a function's name starts with a small letter" : ""}`;
      fail(spanAt(this.span.source, start, name.length), message);
    }
    return this.signature.function(name, args!.length);
  }

  private name(name: string): Term {
    const { choices } = this;
    for (let i = choices.length - 1; i >= 0; i--) if (choices[i].name === name) return choices[i].value;
    if (!isVariableName(name)) return name === "0" ? this.signature.zero : this.signature.constant(name);
    // Each lone underscore is a variable of its own.
    const unique = name === "_" ? `_${this.variables.length}'` : name;
    if (this.variables === NO_VARIABLES) this.variables = [unique];
    return variable(numberOfVariable(unique, this.variables, this.span));
  }
}

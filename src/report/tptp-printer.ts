import { xorAxioms, type XorNames } from "../algebra/xor-laws.js";
import type { Span } from "../base/source.js";
import { featuresOf } from "../logic/features.js";
import { variableName } from "../logic/print.js";
import type { Clause, Problem } from "../logic/problem.js";
import { Sym, Term } from "../logic/term.js";
import { capitalised, Namer, plainName } from "./names.js";

export function quoted(name: string): string {
  return /^[a-z]\w*$/.test(name) ? name : `'${name.replace(/[^ -~]/g, "_").replace(/['\\]/g, "\\$&")}'`;
}

/** Prints one problem's terms in TPTP, with sums as nested uses of a binary symbol. */
export class TptpPrinter {
  private readonly symbols: Namer;
  private readonly formulas: Namer;
  private readonly xor: XorNames | undefined;

  /** With `verbatim`, the symbols are those of a TPTP file, and keep their spelling. */
  constructor(
    private readonly problem: Problem,
    verbatim: boolean,
    xor?: XorNames,
    formulaNames: readonly string[] = [],
  ) {
    this.formulas = new Namer((name) => name, formulaNames);
    const { signature } = problem;
    const spelling = (name: string, { kind }: Sym): string =>
      kind === "function" && /^[-+\d"']/.test(name) ? name : quoted(name);
    this.symbols = new Namer(verbatim ? spelling : plainName);
    const invented = (): XorNames => ({
      sum: signature.fresh("function", "xor", 2),
      zero: signature.fresh("function", "zero", 0),
    });
    this.xor = xor ?? (featuresOf(problem).has("xor") ? invented() : undefined);
  }

  /** The name and the text of each axiom that the sums need. */
  xorAxioms(): [name: string, text: string][] {
    return (this.xor ? xorAxioms(this.xor) : []).map(([label, left, right]) => {
      const name = this.name(label);
      return [name, `cnf(${name}, axiom, ${this.term(left)} = ${this.term(right)}).`];
    });
  }

  /** A formula name that is not taken yet. */
  name(stem: string): string {
    return this.formulas.claim(quoted(stem));
  }

  clause({ hypotheses, conclusions }: Clause, variables: readonly string[] = []): string {
    const names = capitalised(variables);
    const denied = hypotheses.map((atom) =>
      atom.symbol === this.problem.signature.equals
        ? atom.args.map((arg) => this.term(arg, names)).join(" != ")
        : `~${this.term(atom, names)}`,
    );
    return [...denied, ...conclusions.map((atom) => this.term(atom, names))].join(" | ") || "$false";
  }

  term(term: Term, names: readonly string[] = []): string {
    if (term.variable >= 0) return variableName(term.variable, names);
    const args = term.args.map((arg) => this.term(arg, names));
    if (term.symbol === this.problem.signature.equals) return args.join(" = ");
    if (term.symbol.kind === "xor") return this.sum(args, term);
    return this.symbols.of(term.symbol) + (args.length > 0 ? `(${args.join(", ")})` : "");
  }

  /** Balanced, so that a long sum is not a deep term. */
  private sum(parts: readonly string[], term: Term): string {
    if (parts.length === 0) return this.xor ? this.symbols.of(this.xor.zero) : this.symbols.of(term.symbol);
    if (parts.length === 1) return parts[0];
    const middle = parts.length >> 1;
    return `${this.symbols.of(this.xor!.sum)}(${this.sum(parts.slice(0, middle), term)}, ${this.sum(parts.slice(middle), term)})`;
  }
}

/** What a refutation must know of the TPTP file that its clauses come from. */
export interface TptpFacts {
  /** Each formula's name, as it is spelt. */
  readonly formulas: ReadonlyMap<Span, string>;
  readonly conjectures: readonly Span[];
  /** Whether each conjecture is a query. Otherwise their conjunction was negated, under the span of the first. */
  readonly areQueries: boolean;
  readonly xor?: XorNames;
}

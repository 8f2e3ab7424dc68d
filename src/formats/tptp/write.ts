import { featuresOf } from "../../logic/features.js";
import type { Clause, Problem } from "../../logic/problem.js";
import { variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import { variableName } from "../clauses/print.js";
import { capitalised, Namer, plainName } from "../names.js";
import { xorAxioms, type XorNames } from "./equality.js";
import { QUERY_PREFIX } from "./read.js";

export function quoted(name: string): string {
  return /^[a-z]\w*$/.test(name) ? name : `'${name.replace(/[^ -~]/g, "_").replace(/['\\]/g, "\\$&")}'`;
}

/** Prints one problem's terms in TPTP, with sums as nested uses of a binary symbol. */
export class TptpPrinter {
  private readonly symbols: Namer;
  private readonly formulas = new Namer((name) => name);
  private readonly xor: XorNames | undefined;

  /** With `verbatim`, the symbols are those of a TPTP file, and keep their spelling. */
  constructor(
    private readonly problem: Problem,
    verbatim: boolean,
    xor?: XorNames,
  ) {
    const { signature } = problem;
    const spelling = (name: string): string => (/^[-+\d"']/.test(name) ? name : quoted(name));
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

export function writeTptp(problem: Problem, verbatim: boolean, xor?: XorNames): string {
  const printer = new TptpPrinter(problem, verbatim, xor);
  const { equations, clauses, queries } = problem;
  const lines = printer.xorAxioms().map(([, text]) => text);
  equations.forEach(({ left, right, variables, label }, i) => {
    const sides = [left, right].map((side) => printer.term(side, capitalised(variables)));
    lines.push(`cnf(${printer.name(`${label ?? "equation"}_${i + 1}`)}, axiom, ${sides.join(" = ")}).`);
  });
  // Provers have equality built in, and reading the file again adds its axioms again.
  clauses.forEach((clause, i) => {
    if (clause.isEqualityAxiom && clause.label !== "distinct" && verbatim) return;
    lines.push(
      `cnf(${printer.name(`${clause.label ?? "clause"}_${i + 1}`)}, axiom, ${printer.clause(clause, clause.variables)}).`,
    );
  });
  if (queries.length > 1)
    lines.push("% Other provers ask whether all these conjectures hold. Convert with --query N to ask for one.");
  queries.forEach(({ atoms, variables }, i) => {
    // SPASS refuses a file that mixes cnf and fof, so a single query is written as a clause.
    if (queries.length === 1) {
      const denial = atoms ? printer.clause({ hypotheses: atoms, conclusions: [] }, variables) : "$true";
      if (atoms || lines.length === 0) lines.push(`cnf(${printer.name("query")}, negated_conjecture, ${denial}).`);
      return;
    }
    const names = capitalised(variables);
    const body = atoms ? atoms.map((atom) => printer.term(atom, names)).join(" & ") || "$true" : "$false";
    const bound = variablesOf(atoms ?? []).map((index) => names[index]);
    lines.push(
      `fof(${printer.name(QUERY_PREFIX + (i + 1))}, conjecture, ${bound.length > 0 ? `? [${bound.join(", ")}] : ` : ""}(${body})).`,
    );
  });
  return lines.map((line) => `${line}\n`).join("");
}

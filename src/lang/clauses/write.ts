import { mapSymbols } from "../../logic/homomorphism.js";
import { showClause, showTerm } from "../../logic/print.js";
import type { Problem, Statement } from "../../logic/problem.js";
import { apply, Signature } from "../../logic/term.js";
import { capitalised, Namer, plainName } from "../../report/names.js";

const KEYWORDS = ["use", "include", "for", "query", "equation", "end", "false", "in", "do", "where"];

export function writeClauses(original: Problem): string {
  const signature = new Signature();
  const functions = new Namer(plainName, KEYWORDS);
  const predicates = new Namer((name, symbol) => (/^[A-Z]\w*$/.test(name) ? name : plainName(name, symbol)), KEYWORDS);
  const { clauses, equations, queries } = mapSymbols(original, (symbol, args) => {
    if (symbol.kind === "xor") return apply(signature.xor, args);
    const isFunction = symbol.kind === "function";
    return apply(
      isFunction
        ? signature.function(functions.of(symbol), args.length)
        : signature.predicate(predicates.of(symbol), args.length),
      args,
    );
  });
  const labelOf = ({ label }: Statement): string =>
    label ? `${label.replace(/\W/g, "_")}: `.replace(new RegExp(`^(${KEYWORDS.join("|")}):`), "$1_:") : "";
  const lines = [
    ...equations.map(
      (equation) =>
        `equation ${labelOf(equation)}${[equation.left, equation.right].map((side) => showTerm(side, capitalised(equation.variables))).join(" = ")}`,
    ),
    ...clauses.map((clause) => labelOf(clause) + showClause(clause, capitalised(clause.variables))),
    ...queries.flatMap((query) => {
      // The language has no empty conjunction, so the query that always holds asks for a fact.
      if (query.atoms?.length === 0) return [predicates.claim("always")].flatMap((name) => [name, `query ${name}`]);
      return `query ${labelOf(query)}${query.atoms?.map((atom) => showTerm(atom, capitalised(query.variables))).join(", ") ?? "false"}`;
    }),
  ];
  return lines.map((line) => `${line}.\n`).join("");
}

import type { XorNames } from "../../algebra/xor-laws.js";
import type { Problem } from "../../logic/problem.js";
import { variablesOf } from "../../logic/subterms.js";
import { capitalised } from "../../report/names.js";
import { TptpPrinter } from "../../report/tptp-printer.js";
import { QUERY_PREFIX } from "./read.js";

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
    if (clause.provenance?.kind === "equality" && verbatim) return;
    lines.push(
      `cnf(${printer.name(`${clause.label ?? "clause"}_${i + 1}`)}, axiom, ${printer.clause(clause, clause.variables)}).`,
    );
  });
  if (queries.length > 1)
    lines.push("% E and SPASS ask whether any one of these conjectures holds. Convert with --query N to ask for one.");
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

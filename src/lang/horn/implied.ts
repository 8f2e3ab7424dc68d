import type { Source } from "../../base/source.js";
import { variableName } from "../../logic/print.js";
import type { InputClause } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Term } from "../../logic/term.js";
import { has, type HornSymbols } from "./symbols.js";

/** The clauses that predicates' properties stand for. `written` are the file's own, and its negated queries. */
export function impliedClauses(symbols: HornSymbols, written: readonly InputClause[], source: Source): InputClause[] {
  const { signature, declared, tuples } = symbols;
  const compares = written.some(({ hypotheses }) => hypotheses.some(({ symbol }) => symbol === signature.differs));
  // Tuples that the file never mentions matter only as a supply of different values.
  if (compares) tuples.add(signature.function("()", 2));
  const functions = [...declared.function.values()].filter((node) => has(node, "data") && !has(node, "typeConverter"));
  const data = [...tuples, ...functions.map(({ name, arity }) => signature.function(name.name, arity))];

  const clauses: InputClause[] = [];
  for (const node of declared.predicate.values()) {
    const predicate = signature.predicate(node.name.name, node.arity);
    const about = (make: (position: number) => Term): Term =>
      apply(
        predicate,
        Array.from({ length: node.arity }, (_, i) => make(i)),
      );
    const add = (label: string, count: number, hypotheses: Term[], conclusion: Term): void => {
      const variables = Array.from({ length: count }, (_, i) => variableName(i));
      clauses.push({
        label,
        hypotheses,
        conclusions: [conclusion],
        variables,
        span: { source, start: node.start, end: node.end },
      });
    };
    const isConcluded = written.some(({ conclusions }) => conclusions[0]?.symbol === predicate);
    const isAssumed = written.some(
      ({ hypotheses, conclusions }) => conclusions.length > 0 && hypotheses.some(({ symbol }) => symbol === predicate),
    );
    if (has(node, "block") && (isAssumed || !isConcluded))
      add("block", node.arity, [], apply(predicate, variablesFrom(0, node.arity)));
    if (has(node, "elimVar", "elimVarStrict")) {
      add(
        "elimVar",
        1,
        [],
        about(() => apply(signature.function("new-name[]", 1), variablesFrom(0, 1))),
      );
    }
    for (const symbol of has(node, "decompData", "decompDataSelect") ? data : []) {
      const rows = Array.from({ length: node.arity }, (_, i) => variablesFrom(i * symbol.arity, symbol.arity));
      const whole = about((i) => apply(symbol, rows[i]));
      const parts = Array.from({ length: symbol.arity }, (_, j) => about((i) => rows[i][j]));
      add("compose", node.arity * symbol.arity, parts, whole);
      for (const part of parts) add("project", node.arity * symbol.arity, [whole], part);
    }
  }
  return clauses;
}

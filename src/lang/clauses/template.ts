/*
 * A large file is a few statements over and over with other constants, whether a loop makes them or a program wrote
 * them out. The first of each goes through the grammar and the term builder; the rest are rows of constants.
 */
import type { ClauseList } from "../../logic/rows/rows.js";
import { variable } from "../../logic/term.js";
import type { ClauseNode } from "./syntax.js";
import { TermBuilder } from "./terms.js";

/**
 * Gives the form a template with a hole for each name, and returns whether it could. It cannot if the clause is written
 * with a sum, in which other constants might cancel.
 */
export function addTemplate(table: ClauseList, form: number, node: ClauseNode, names: readonly string[]): boolean {
  const { variables, span } = table.forms[form];
  const holes = names.map((name, i) => ({ name, value: variable(variables.length + i) }));
  const atoms = new TermBuilder(table.signature, span, holes).atoms([...node.hypotheses, ...node.conclusions]);
  if (atoms.some(({ hasSum }) => hasSum)) return false;
  table.addTemplate({ form, atoms, holes: names.length });
  return true;
}

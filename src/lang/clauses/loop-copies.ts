import type { Choice } from "../../logic/problem.js";
import type { ClauseList } from "../../logic/rows/rows.js";
import { isConstant } from "../../logic/term.js";
import type { ClauseNode, StatementNode } from "./syntax.js";
import { addTemplate } from "./template.js";

/** The clauses of loops whose variables all stand for constants. */
export class LoopCopies {
  /** Each statement's form, or -1 if it can have no template. */
  private readonly forms = new Map<StatementNode, number>();

  constructor(private readonly table: ClauseList) {}

  learn(node: ClauseNode, form: number): void {
    const choices = this.table.forms[form].choices!;
    if (this.forms.has(node) || !areConstants(choices)) return;
    const names = choices.map(({ name }) => name);
    this.forms.set(node, addTemplate(this.table, form, node, names) ? form : -1);
  }

  /** Returns whether it could add the statement. */
  add(node: StatementNode, choices: readonly Choice[]): boolean {
    const form = this.forms.get(node) ?? -1;
    if (form < 0 || !areConstants(choices)) return false;
    this.table.addLoopCopy(form, choices);
    return true;
  }
}

function areConstants(choices: readonly Choice[]): boolean {
  for (let i = 0; i < choices.length; i++) if (!isConstant(choices[i].value.symbol)) return false;
  return true;
}

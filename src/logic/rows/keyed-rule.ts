import { TermStore } from "../flat/term-store.js";
import { atomsOf, type InputClause } from "../problem.js";
import { variablesFrom } from "../substitution.js";
import { variablesOf } from "../subterms.js";
import { Term } from "../term.js";
import { LeastModel } from "./least-model.js";
import { TermTemplate } from "./term-template.js";

/** The largest argument that has all the variables of a Horn clause, if none of them lies in a sum. */
export function keyOf(clause: InputClause): Term | undefined {
  const atoms = atomsOf(clause);
  if (clause.conclusions.length > 1 || atoms.some(({ hasSum, ground }) => hasSum && !ground)) return undefined;
  const complete = atoms.flatMap(({ args }) =>
    args.filter((arg) => arg.variable < 0 && variablesOf([arg]).length === clause.variables.length),
  );
  return complete.sort((left, right) => right.size - left.size)[0];
}

const UNBOUND = -1;

/** A clause whose key, once matched, gives all its variables their values. */
export class KeyedRule {
  private readonly instantiator: TermTemplate;

  constructor(
    private readonly store: TermStore,
    private readonly clause: InputClause,
    private readonly position: number,
    private readonly key: Term,
  ) {
    this.instantiator = new TermTemplate(store, atomsOf(clause), [...variablesFrom(0, clause.variables.length), key]);
  }

  addInstances(terms: Int32Array, model: LeastModel): void {
    for (let i = 0; i < terms.length; i++) this.addInstance(terms[i], model);
  }

  private addInstance(term: number, model: LeastModel): void {
    const { hypotheses, conclusions, variables } = this.clause;
    for (let i = 0; i < variables.length; i++) this.instantiator.registers[i] = UNBOUND;
    if (!this.match(this.key.id, term)) return;
    this.instantiator.registers[variables.length] = term;
    const instance = model.open(this.position, hypotheses.length, conclusions.length, variables.length);
    this.instantiator.instantiate(model.cells);
    for (let i = 0; i < variables.length; i++) model.cells.push(this.instantiator.registers[i]);
    model.close(instance);
  }

  private match(pattern: number, term: number): boolean {
    const { heads, starts, args } = this.store;
    const { registers } = this.instantiator;
    if (heads[pattern] !== heads[term]) return false;
    for (let i = starts[pattern], j = starts[term]; i < starts[pattern + 1]; i++, j++) {
      const part = args[i];
      if (part < 0 && registers[-1 - part] === UNBOUND) registers[-1 - part] = args[j];
      else if (part < 0 ? registers[-1 - part] !== args[j] : !this.match(part, args[j])) return false;
    }
    return starts[pattern + 1] - starts[pattern] === starts[term + 1] - starts[term];
  }
}

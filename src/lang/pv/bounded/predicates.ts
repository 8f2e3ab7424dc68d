/* A predicate holds if its clauses derive it. One that is blocking, or has clauses with symbols that reduce, may hold of anything. */
import { differing, type Effect, MAX_FRESH, type Task } from "../../../attacker/solver/program.js";
import { atomsOf } from "../../../logic/problem.js";
import { substituteAll, variablesFrom } from "../../../logic/substitution.js";
import type { Term } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Equations } from "./equations.js";

/** The constraint that the atom holds. */
export function derivable(atom: Term, model: ProcessModel, equations: Equations): Task[] {
  const clauses = model.clauses.filter(({ conclusions }) => conclusions[0].symbol === atom.symbol);
  const isOpen = clauses.some((clause) => clause.variables.length > MAX_FRESH || equations.mayReduce(atomsOf(clause)));
  if (isOpen || model.predicates.get(atom.symbol)?.isBlocking) return [];
  const task: Task = ({ bindings }) =>
    clauses.map(({ variables, hypotheses, conclusions }): Effect => {
      // These are the variables that the effect's own become, which its tasks can then speak of.
      const values = variablesFrom(bindings.limit, variables.length);
      const [head, ...body] = substituteAll([conclusions[0], ...hypotheses], values);
      const atoms = body.filter(({ symbol }) => symbol !== model.signature.differs);
      return {
        fresh: values.length,
        equal: [[atom, head]],
        differ: body.filter((it) => !atoms.includes(it)).map(({ args }) => differing([args[0]], [args[1]])),
        tasks: atoms.flatMap((premise) => derivable(premise, model, equations)),
        isUnbounded: atoms.length > 0,
      };
    });
  return [task];
}

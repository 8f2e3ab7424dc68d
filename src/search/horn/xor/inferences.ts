/*
 *   H -> P(v + s)    P(u + r), H' -> C                   P(u + v + r), H -> C
 *   ----------------------------------  cancellation     --------------------  narrowing
 *         (P(r + s), H, H' -> C)σ                           (P(r), H -> C)σ
 *
 * σ unifies u and v modulo xor, u is selected, and the clause on the left is solved. If P holds of an instance of
 * u + r, then u either cancels there, or is a summand of one of the solved clauses' conclusions that add up to it.
 * For a predicate that is not closed, cancellation is resolution on whole atoms.
 */
import { unifiers } from "../../../algebra/xor-unification.js";
import { substitute, variablesFrom } from "../../../logic/substitution.js";
import { apply, sum, summands, type Term } from "../../../logic/term.js";
import { type Clause, type Draft, instance } from "./clause.js";
import { mayUnify } from "./matching.js";
import type { Vocabulary } from "./vocabulary.js";

/** The clause in the variables from `first` on, as the one use of a new draft. */
function copyOf(clause: Clause, first: number): Draft {
  const { head, hypotheses, constraints, variableCount: limit } = clause;
  const draft = { head, hypotheses, constraints, limit, uses: [{ source: clause, values: variablesFrom(0, limit) }] };
  return first === 0 ? draft : { ...instance(draft, variablesFrom(first, limit)), limit: first + limit };
}

export function cancellations(
  vocabulary: Vocabulary,
  clause: Clause,
  wanted: Term,
  solved: Clause,
  given: Term,
): Draft[] {
  const { signature } = vocabulary;
  const first = clause.variableCount;
  const limit = first + solved.variableCount;
  // A bare variable may hold the summand already, whatever its value, so no instance is needed.
  const found =
    given.variable >= 0
      ? [[]]
      : unifiers(signature, substitute(given, variablesFrom(first, solved.variableCount)), wanted, limit);
  if (found.length === 0) return [];
  const [own, other] = [copyOf(clause, 0), copyOf(solved, first)];
  const { position } = clause.selected!;
  const { atom, epoch } = own.hypotheses[position];
  const rest = vocabulary.isClosed(atom)
    ? [apply(atom.symbol, [sum(signature, [atom.args[0], other.head[0].args[0]])])]
    : [];
  const added = [...rest, ...other.hypotheses.map((hypothesis) => hypothesis.atom)];
  const draft = {
    head: own.head,
    hypotheses: own.hypotheses.toSpliced(position, 1, ...added.map((part) => ({ atom: part, epoch }))),
    constraints: [...own.constraints, ...other.constraints],
    uses: [...own.uses, ...other.uses],
    limit,
  };
  return found.map((values) => instance(draft, values));
}

export function narrowings(vocabulary: Vocabulary, clause: Clause): Draft[] {
  const { position, summands: chosen } = clause.selected!;
  const { atom } = clause.hypotheses[position];
  if (!vocabulary.isClosed(atom)) return [];
  const draft = { ...copyOf(clause, 0), isNarrowed: true };
  return chosen.flatMap((wanted, i) =>
    summands(atom.args[0])
      .filter((other) => other.variable < 0 && !chosen.slice(0, i + 1).includes(other) && mayUnify(wanted, other))
      .flatMap((other) => unifiers(vocabulary.signature, other, wanted, draft.limit))
      .map((values) => instance(draft, values)),
  );
}

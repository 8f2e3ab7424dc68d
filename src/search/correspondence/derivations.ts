/* The derivations behind a case, over the input clauses, for whoever will look for a run. */
import { apply, type Term, variable } from "../../logic/term.js";
import type { CorrespondenceSetting } from "../../model/correspondence.js";
import type { Proof } from "../horn/solution.js";
import { type Case, onSide } from "./case.js";
import { instantiator } from "./unifier.js";

/**
 * Derivations of the case's premises. A fact whose past was asked for comes first, with the derivation that the answer
 * gave it, since the case is about a run in which it happened with no more than that before it.
 */
export function derivationsOf(leaf: Case, setting: CorrespondenceSetting): Proof[] {
  const { induction, problem } = setting;
  const proofs = [...tracedFacts(leaf).values()];
  if (!induction) return proofs;
  const firstCopy = problem.clauses.length - induction.origins.length;
  // The copy of a clause for a last step may be at any depth, since a fact that was traced later has been grafted in.
  const done = new Map<Proof, Proof>();
  const restore = (proof: Proof): Proof => {
    const { atom, step } = proof;
    if (!step) return proof;
    if (!done.has(proof)) {
      const clause = induction.origins[step.clause - firstCopy] ?? step.clause;
      done.set(proof, {
        atom: clause === step.clause ? atom : apply(problem.clauses[clause].conclusions[0].symbol, atom.args),
        step: { ...step, clause, premises: step.premises.map(restore) },
      });
    }
    return done.get(proof)!;
  };
  return proofs.map(restore);
}

/** By position of the fact. Variables from the case's count on occur in derivations only. */
function tracedFacts({ origin, variableCount }: Case): Map<number, Proof> {
  if (!origin) return new Map();
  if (origin.kind === "pair") {
    const [first, second] = origin.sides;
    return new Map(
      origin.sides.flatMap((side, i) => {
        const rename = onSide(i);
        const shift = Math.max(first.variableCount, second.variableCount) - side.variableCount;
        const map = proofMapper(
          instantiator((index) => rename(variable(index < side.variableCount ? index : index + shift))),
        );
        return [...tracedFacts(side)].map(([fact, proof]): [number, Proof] => [
          fact + i * first.facts.length,
          map(proof),
        ]);
      }),
    );
  }
  // The private variables of the old derivations and of the new ones take turns.
  const { parent, step, solution } = origin;
  const privately = (offset: number, side: number): Term => variable(variableCount + 2 * offset + side);
  const renameNew = instantiator((index) => (index < variableCount ? undefined : privately(index - variableCount, 0)));
  const renameOld = instantiator((index) => solution.answer[index] ?? privately(index - parent.variableCount, 1));
  const found = solution.derivation().map(proofMapper(renameNew));
  const grafts = new Map(
    step.facts.flatMap((fact, i) => (parent.facts[fact].isOpen ? [[parent.facts[fact].atom, found[i]]] : [])),
  );
  const map = proofMapper(renameOld, grafts);
  const traced = new Map(step.rule === "trace" ? step.facts.map((fact, i) => [fact, found[i]]) : []);
  for (const [fact, proof] of tracedFacts(parent)) if (!traced.has(fact)) traced.set(fact, map(proof));
  return traced;
}

/** Instantiates proofs, keeping what they share, and puts a proof in place of each leaf that has one in `grafts`. */
function proofMapper(instance: (term: Term) => Term, grafts?: ReadonlyMap<Term, Proof>): (proof: Proof) => Proof {
  const done = new Map<Proof, Proof>();
  const copy = ({ atom, step }: Proof): Proof => {
    if (!step) return grafts?.get(atom) ?? { atom: instance(atom) };
    return {
      atom: instance(atom),
      step: { clause: step.clause, values: step.values.map(instance), premises: step.premises.map(visit) },
    };
  };
  const visit = (proof: Proof): Proof => {
    if (!done.has(proof)) done.set(proof, copy(proof));
    return done.get(proof)!;
  };
  return visit;
}

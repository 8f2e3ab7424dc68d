import { expect } from "vitest";
import { substituteAll } from "../../../../src/logic/substitution.js";
import { XorEngine } from "../../../../src/search/horn/xor/engine.js";

/** Each step must be an instance of a clause, and each leaf must ask only for the value of a variable. */
function checkProof(problem, proof, seen) {
  if (seen.has(proof)) return;
  seen.add(proof);
  const { atom, step } = proof;
  if (!step) return void expect(atom.args[0].variable).toBeGreaterThanOrEqual(0);
  const { hypotheses, conclusions } = problem.clauses[step.clause];
  const atoms = [...step.premises.map((premise) => premise.atom), atom];
  expect(substituteAll([...hypotheses, ...conclusions], step.values).map(({ id }) => id)).toEqual(
    atoms.map(({ id }) => id),
  );
  for (const premise of step.premises) checkProof(problem, premise, seen);
}

/** What the engine makes of each query within so many steps. It checks the derivation of each attack. */
export function verdictsOf(problem, steps) {
  const engine = new XorEngine(problem);
  return problem.queries.map(({ atoms }) => {
    const solutions = engine.solve({ atoms, answer: [] });
    let isDoubtful = false;
    for (let step = 0; step < steps && engine.statistics.made < 4 * steps; step++) {
      const { done, value } = solutions.next();
      if (done) return value && !isDoubtful ? "secure" : "unknown";
      if (!value || value.deepen()) continue;
      if (value.unresolved.every(({ args }) => args[0].variable >= 0)) {
        for (const proof of value.derivation()) checkProof(problem, proof, new Set());
        return "attack";
      }
      isDoubtful = true;
      value.reject();
    }
    return "unknown";
  });
}

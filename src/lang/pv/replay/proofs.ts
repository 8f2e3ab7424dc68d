/* Reads proofs on the translation's clauses: what they ask of the process, and how general they could be. */
import { recogniseGroups } from "../../../algebra/theories/recognition.js";
import type { Derivation } from "../../../evidence/derivation.js";
import type { Problem } from "../../../logic/problem.js";
import { substituteAll } from "../../../logic/substitution.js";
import { subterms } from "../../../logic/subterms.js";
import { type Term, variable } from "../../../logic/term.js";
import { replay } from "../../../report/replay.js";
import { premisesFirst } from "../../../search/horn/ground.js";
import type { Proof } from "../../../search/horn/solution.js";
import type { PathStep, Translation } from "../translate/translation.js";
import { type Outline, Unifier } from "./outline.js";
import type { Visit } from "./schedule.js";

/** Writing out a proof's shared parts may make it exponentially larger. */
const MAX_TREE_SIZE = 3000;

export function outlineOf(translation: Translation, proofs: readonly Proof[]): Outline {
  const outline = { visits: [] as Visit[], learns: [] as Term[], constraints: [] as Term[] };
  const all = premisesFirst(proofs);
  let fresh = variableLimit(all);
  for (const { atom, step } of all) {
    if (translation.vocabulary.attacker.includes(atom.symbol)) outline.learns.push(atom.args[0]);
    else if (!step) outline.constraints.push(atom);
    const origin = step && translation.originOf(step.clause);
    if (origin?.kind !== "process") continue;
    const values = [...step!.values];
    for (const term of subterms(origin.path.flatMap(termsTakenAt)))
      if (term.variable >= 0) values[term.variable] ??= variable(fresh++);
    let sessions: Term[] = [];
    for (const pathStep of origin.path) {
      const taken = substituteAll(termsTakenAt(pathStep), values);
      if (pathStep.kind === "replicate") sessions = [...sessions, ...taken];
      else if (taken.length > 0) outline.visits.push({ point: pathStep.point.id, sessions, values: taken });
    }
    outline.visits.push({ point: origin.path.at(-1)!.point.id, sessions });
  }
  return new Unifier().instance(outline);
}

/**
 * The same proofs as trees, in which two sessions or messages are the same only if the clauses force them to be.
 * What stands in a sum stays as it is, and with `keepsAtoms` so do the atoms proved.
 * Nothing if the trees are too large.
 */
export function generalised(
  { problem }: Translation,
  proofs: readonly Proof[],
  keepsAtoms: boolean,
): Proof[] | undefined {
  const unifier = new Unifier();
  let [fresh, size] = [variableLimit(premisesFirst(proofs)), 0];
  const unfold = ({ atom, step }: Proof, wanted: Term): Proof | undefined => {
    if (++size > MAX_TREE_SIZE) return undefined;
    if (!step) return { atom: wanted };
    const { hypotheses, conclusions } = problem.clauses[step.clause];
    const inSums = subterms(
      [...subterms([...hypotheses, ...conclusions])].filter(({ symbol }) => symbol.kind === "xor"),
    );
    const values = step.values.map((value, i) => (inSums.has(variable(i)) ? value : variable(fresh++)));
    if (!unifier.unify(substituteAll(conclusions, values), [wanted])) {
      if (!unifier.unify([wanted, ...values], [atom, ...step.values])) return undefined;
    }
    const premises = substituteAll(hypotheses, values).map((hypothesis, i) => unfold(step.premises[i], hypothesis));
    return premises.every((premise) => premise !== undefined)
      ? { atom: wanted, step: { ...step, values, premises } }
      : undefined;
  };
  const resolved = ({ atom, step }: Proof): Proof => ({
    atom: unifier.resolve(atom),
    step: step && {
      ...step,
      values: step.values.map((value) => unifier.resolve(value)),
      premises: step.premises.map(resolved),
    },
  });
  const trees = proofs.map((proof) => unfold(proof, keepsAtoms ? proof.atom : variable(fresh++)));
  return trees.every((tree) => tree !== undefined) ? trees.map(resolved) : undefined;
}

/**
 * A derivation on the translation's plain clauses, as proofs on its own. What those clauses leave out becomes a leaf.
 */
export function proofsOf(translation: Translation, plain: Problem, query: number, derivation: Derivation): Proof[] {
  const proofs = new Map<Term, Proof>();
  const byPlainAtom = new Map<Term, Proof[]>();
  const positions = new Map(plain.clauses.map((clause, position) => [clause, position]));
  const algebra = recogniseGroups(plain)?.algebra;
  const normal = (term: Term): Term => algebra?.withoutPowers(algebra.normalise(term)) ?? term;
  for (const event of replay(plain, query, derivation).at(-1)!.events) {
    if (event.kind !== "firing" || byPlainAtom.has(event.conclusions[0])) continue;
    const { hypotheses, conclusions } = event;
    const values = event.values.map(normal);
    const clause = positions.get(event.clause) ?? -1;
    const own = translation.problem.clauses[clause];
    if (own) {
      const [atom] = substituteAll(own.conclusions, values).map(normal);
      const premises = substituteAll(own.hypotheses, values)
        .map(normal)
        .map((each) => proofs.get(each) ?? { atom: each });
      proofs.set(atom, { atom, step: { clause, values, premises } });
      byPlainAtom.set(conclusions[0], [proofs.get(atom)!]);
      continue;
    }
    const roots = hypotheses.flatMap((atom) => byPlainAtom.get(atom) ?? []);
    if (conclusions.length === 0) return roots;
    byPlainAtom.set(conclusions[0], roots);
  }
  return [];
}

function variableLimit(proofs: readonly Proof[]): number {
  let limit = 0;
  for (const term of subterms(proofs.flatMap(({ atom, step }) => [atom, ...(step?.values ?? [])])))
    limit = Math.max(limit, term.variable + 1);
  return limit;
}

function termsTakenAt(step: PathStep): readonly Term[] {
  if (step.kind === "replicate") return [step.session];
  if (step.kind === "in") return [step.message];
  if (step.kind === "get") return [step.entry];
  return step.kind === "suchthat" ? step.values : [];
}

import { subterms } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import type { Intruder } from "./intruder.js";
import type { Knowledge } from "./knowledge.js";
import type { DeductionGoal, System } from "./system.js";

/**
 * Whether the goal fails as a commitment to a later challenge does. It is the image of a sum, one of whose atoms holds a
 * name that nobody has sent yet. So a later input in the sum has to cancel that atom, and none of them can hold it.
 */
export function needsLaterName(
  intruder: Intruder,
  { frame, goals }: System,
  goal: DeductionGoal,
  knowledgeAt: (stage: number) => Knowledge,
): boolean {
  return intruder.homomorphisms.some((homomorphism) => {
    const { from: group, to } = homomorphism;
    const preimage = group !== to && intruder.groups.includes(group) && homomorphism.preimageOf(goal.term);
    if (!preimage) return false;
    const atoms = [...group.vectorOf(preimage).keys()];
    const stageOf = (open: Term): number =>
      Math.min(...goals.map(({ term, stage }) => (term === open && open.variable >= 0 ? stage : Infinity)));
    const last = Math.max(goal.stage, ...atoms.filter(({ ground }) => !ground).map(stageOf));
    if (last === Infinity || !frame.slice(0, last).every(({ ground }) => ground)) return false;

    const sent = subterms(frame.slice(0, goal.stage));
    const isLater = (part: Term): boolean =>
      part.args.length === 0 && intruder.algebra.isRigid(part) && !sent.has(part) && !intruder.builds(part.symbol);
    const knowledge = knowledgeAt(last);
    const isOutOfReach = (atom: Term): boolean =>
      !knowledge.derive(atom) && !knowledge.latticeOf(group).rows.some(({ vector }) => vector.has(atom));
    return atoms.some((atom) => atom.ground && [...subterms([atom])].some(isLater) && isOutOfReach(atom));
  });
}

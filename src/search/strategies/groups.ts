import { recogniseGroups } from "../../algebra/theories/recognition.js";
import { GroupSearch } from "../calculi/groups/search.js";
import type { Strategy } from "../core/strategy.js";

export const groups: Strategy = {
  name: "groups",
  summary: "solves constraints modulo Abelian groups; finds attacks, and decides ground deduction",
  options: [],
  // It proves secrecy only where it has used every clause and every equation in full.
  supports: ["disjunctions", "xor", "equations", "disequalities"],
  certifies: false,
  decidesClasses: false,
  start(task) {
    const recognised = recogniseGroups(task.problem);
    if (recognised) return new GroupSearch(task, recognised);
    const value = "the strategy groups needs the laws of an Abelian group, or of a homomorphism of xor";
    return { steps: { next: () => ({ done: true, value }) }, statistics: { made: 0, kept: 0 } };
  },
};

import { ModelFinder } from "../calculi/model/finder.js";
import type { Strategy } from "../core/strategy.js";

export const model: Strategy = {
  name: "model",
  summary: "looks for a finite model with a SAT solver; proves secrecy under any equations, and never finds an attack",
  options: [
    { name: "elements", summary: "the largest domain to try", default: 64 },
    { name: "megabytes", summary: "about how much memory the propositional clauses may take", default: 256 },
    {
      name: "groups",
      summary: "whether to take the first Abelian group to be cyclic, or to search for its table",
      default: "any",
      choices: ["any", "cyclic"],
    },
  ],
  supports: ["disjunctions", "xor", "equations", "disequalities"],
  certifies: true,
  decidesClasses: false,
  start: (task) => new ModelFinder(task),
};

import { featuresOf } from "../../logic/features.js";
import { ForwardCalculus } from "../calculi/forward/calculus.js";
import { localAttacks } from "../calculi/forward/local.js";
import { XorCalculus } from "../calculi/xor/calculus.js";
import type { Finding, Strategy } from "../core/strategy.js";
import { loopOptions, SaturationSearch } from "../saturation/search.js";

export const forward: Strategy = {
  name: "forward",
  summary: "fair forward search from the facts, smallest terms first; finds short attacks, also modulo xor",
  options: loopOptions,
  supports: ["disjunctions", "xor"],
  certifies: false,
  decidesClasses: false,
  start(task) {
    const hasXor = featuresOf(task.problem).has("xor");
    const search = new SaturationSearch(task, (saturation, inputs) =>
      hasXor
        ? new XorCalculus(saturation, inputs, task.problem.signature, "forward")
        : new ForwardCalculus(saturation, inputs),
    );
    function* steps(): Generator<Finding | undefined, string | undefined> {
      yield* localAttacks(task);
      return yield* search.steps;
    }
    return { steps: steps(), statistics: search.statistics, explain: () => search.explain() };
  },
};

import { featuresOf } from "../../logic/features.js";
import { FreeCalculus } from "../calculi/ordered/calculus.js";
import { XorCalculus } from "../calculi/xor/calculus.js";
import type { Search, Strategy, Task } from "../core/strategy.js";
import { loopOptions, SaturationSearch } from "../saturation/search.js";

export const ordered: Strategy = {
  name: "ordered",
  summary: "ordered resolution with splitting; with its default options it decides the three classes",
  options: [
    {
      name: "selection",
      summary: "select a hypothesis that has every variable at its deepest, or leave all to the ordering (no xor)",
      default: "deepest",
      choices: ["deepest", "none"],
    },
    ...loopOptions,
  ],
  supports: ["disjunctions", "xor"],
  certifies: false,
  decidesClasses: true,

  start(task: Task): Search {
    const { problem, options } = task;
    const hasXor = featuresOf(problem).has("xor");
    return new SaturationSearch(task, (saturation, inputs) =>
      hasXor
        ? new XorCalculus(saturation, inputs, problem.signature)
        : new FreeCalculus(saturation, inputs, options.selection !== "none"),
    );
  },
};

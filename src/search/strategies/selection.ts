import { SelectionCalculus } from "../calculi/selection/calculus.js";
import type { Strategy } from "../core/strategy.js";
import { loopOptions, SaturationSearch } from "../saturation/search.js";

export const selection: Strategy = {
  name: "selection",
  summary: "resolution with free selection, as in Blanchet's work; strong on ordinary protocols",
  options: [
    { name: "selection", summary: "which hypothesis to select", default: "largest", choices: ["largest", "smallest"] },
    ...loopOptions,
  ],
  supports: [],
  start(task) {
    const prefers = task.options.selection === "smallest" ? "smallest" : "largest";
    return new SaturationSearch(task, (saturation, inputs) => new SelectionCalculus(saturation, inputs, prefers));
  },
};

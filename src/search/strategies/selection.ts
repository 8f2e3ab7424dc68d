import { CONSTRAINTS } from "../../logic/features.js";
import type { Strategy } from "../core/strategy.js";
import { HornSearch } from "../horn/search.js";
import { loopOptions } from "../saturation/search.js";

export const selection: Strategy = {
  name: "selection",
  summary: "resolution with free selection, as in Blanchet's work; strong on ordinary protocols",
  options: [
    { name: "selection", summary: "which hypothesis to select", default: "largest", choices: ["largest", "smallest"] },
    ...loopOptions.map((option) =>
      option.name === "splitting" ? { ...option, summary: "has no effect: this strategy never splits" } : option,
    ),
  ],
  supports: CONSTRAINTS,
  certifies: true,
  decidesClasses: false,
  start: (task) =>
    new HornSearch(task, {
      prefers: task.options.selection === "smallest" ? "smallest" : "largest",
      ratio: Number(task.options.ratio),
      subsumption: task.options.subsumption === "forward" ? "forward" : "both",
    }),
};

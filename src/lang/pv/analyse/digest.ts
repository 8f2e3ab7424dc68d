import { sha256 } from "../../../check/digest.js";
import type { ProcessModel } from "../../../model/process.js";
import { partsOfModel } from "./parts.js";

/** What the reader keeps of the layout, the wording and the advice, none of which changes a verdict. */
const IGNORED = new Set(["span", "text", "label", "reason", "variables", "hints"]);

/** Identifies a model by its meaning: the declarations, the expanded process, the queries and the assumptions. */
export function digestOfModel(model: ProcessModel): Promise<string> {
  return sha256(JSON.stringify(partsOfModel(model, IGNORED)));
}

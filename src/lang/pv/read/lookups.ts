/* A `get` tries its condition on any number of entries, but the analyses take each step to run once in a session. */
import { walk } from "../../../model/process-walk.js";
import type { Expression } from "../../../model/process.js";
import type { Findings } from "./findings.js";

export function checkLookup(condition: Expression, findings: Findings): void {
  walk(condition, ({ kind, span }) => {
    if (kind === "event" || kind === "insert") findings.error(span, `${kind} cannot stand in the condition of a get`);
  });
}

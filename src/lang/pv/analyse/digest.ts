import { checkpoint } from "../../../base/limits.js";
import { sha256 } from "../../../check/digest.js";
import { Sym, Term } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";

/** What the reader keeps of the layout, the wording and the advice, none of which changes a verdict. */
const IGNORED = new Set(["span", "text", "label", "reason", "variables", "signature", "hints"]);

/**
 * Identifies a model by its meaning: the declarations, the expanded process, the queries and the assumptions. Each
 * part is written once, with its fields in alphabetical order, and is named by its number from then on.
 */
export function digestOfModel(model: ProcessModel): Promise<string> {
  const numbers = new Map<object, number>([[model, 0]]);
  const show = (value: unknown): string => {
    if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  const lines: string[] = [];
  for (const part of numbers.keys()) {
    checkpoint(10);
    lines.push(fieldsOf(part).map(show).join(" "));
  }
  return sha256(lines.join("\n"));
}

function fieldsOf(part: object): unknown[] {
  if (part instanceof Sym) return [part.kind, part.name, part.arity];
  if (part instanceof Term) return part.variable >= 0 ? [part.variable] : [part.symbol, ...part.args];
  if (part instanceof Map) return [...part.values()];
  if (Array.isArray(part)) return part;
  return Object.entries(part)
    .filter(([key, value]) => !IGNORED.has(key) && value !== undefined)
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .flat();
}

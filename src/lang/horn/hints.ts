import { InputError } from "../../base/diagnostic.js";
import type { SelectionHint } from "../../logic/problem.js";
import type { HornSymbols } from "./symbols.js";
import type { SelectionNode, TermNode } from "./syntax.js";

/** The weights that ProVerif's manual gives a declaration without one. */
const AVOIDED = -6000;
const PREFERRED = 3000;
/** A number with enough digits reads as infinite, which the JSON for other threads cannot hold. */
const MAX_WEIGHT = Number.MAX_SAFE_INTEGER;

/** A hint changes no verdict, so one that names something unknown is passed over. */
export function selectionHint(node: SelectionNode, symbols: HornSymbols): SelectionHint | undefined {
  const { word, fact, weight } = node;
  const variables: string[] = [];
  try {
    const pattern = symbols.atom(fact, node, variables);
    const wildcards = fact.args.flatMap(wildcardsIn).map((name) => variables.indexOf(name));
    const [sign, usual] = word === "select" ? [1, PREFERRED] : [-1, AVOIDED];
    const signed = weight === undefined ? usual : sign * weight;
    return { pattern, wildcards, weight: Math.max(-MAX_WEIGHT, Math.min(signed, MAX_WEIGHT)), on: "hypothesis" };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function wildcardsIn(node: TermNode): string[] {
  if (node.kind !== "identifier") return node.args.flatMap(wildcardsIn);
  return node.isWildcard ? [node.name.name] : [];
}

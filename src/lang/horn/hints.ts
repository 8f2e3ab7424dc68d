import { InputError } from "../../base/diagnostic.js";
import type { SelectionHint } from "../../logic/problem.js";
import type { HornSymbols } from "./symbols.js";
import type { SelectionNode, TermNode } from "./syntax.js";

/** The weights that ProVerif's manual gives a declaration without one. */
const AVOIDED = -6000;
const PREFERRED = 3000;

/** A hint changes no verdict, so one that names something unknown is passed over. */
export function selectionHint(node: SelectionNode, symbols: HornSymbols): SelectionHint | undefined {
  const { word, fact, weight } = node;
  const variables: string[] = [];
  try {
    const pattern = symbols.atom(fact, node, variables);
    const wildcards = fact.args.flatMap(wildcardsIn).map((name) => variables.indexOf(name));
    const [sign, usual] = word === "select" ? [1, PREFERRED] : [-1, AVOIDED];
    return { pattern, wildcards, weight: weight === undefined ? usual : sign * weight, on: "hypothesis" };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function wildcardsIn(node: TermNode): string[] {
  if (node.kind !== "identifier") return node.args.flatMap(wildcardsIn);
  return node.isWildcard ? [node.name.name] : [];
}

import type { Clause } from "./problem.js";
import type { Term } from "./term.js";

/** Replaces a subterm by a name, or leaves it be by returning nothing. */
export type Abbreviator = (term: Term) => string | undefined;

const LETTERS = ["X", "Y", "Z", "U", "V", "W"];

export function variableName(index: number, names: readonly string[] = []): string {
  return names[index] ?? LETTERS[index] ?? `X${index + 1}`;
}

/** A term or atom in the notation of clause files. */
export function showTerm(term: Term, names?: readonly string[], abbreviate?: Abbreviator): string {
  const part = (inner: Term): string => abbreviate?.(inner) ?? showTerm(inner, names, abbreviate);
  const { symbol, args } = term;
  if (term.variable >= 0) return variableName(term.variable, names);
  if (symbol.kind === "xor") return args.length === 0 ? "0" : args.map(part).join(" + ");
  if (symbol === symbol.signature.equals || symbol === symbol.signature.differs)
    return args.map(part).join(` ${symbol.name} `);
  const enclosed = (inner: Term, isLoose: boolean): string =>
    abbreviate?.(inner) ?? (isLoose ? `(${part(inner)})` : part(inner));
  if (isBinary(term, "*")) return args.map((arg) => enclosed(arg, isSum(arg))).join(" * ");
  if (isPower(term)) return enclosed(args[0], hasOperator(args[0]) || isBinary(args[0], "enc")) + symbol.name.slice(1);
  if (isBinary(term, "pair")) return `<${fieldsOf(term).map(part).join(", ")}>`;
  if (isBinary(term, "enc"))
    return `{${fieldsOf(args[0]).map(part).join(", ")}}${enclosed(args[1], hasOperator(args[1]))}`;
  // ProVerif's tuples and names.
  if (/^\(\)$|\[\]$/.test(symbol.name))
    return symbol.name.slice(0, -1) + args.map(part).join(", ") + symbol.name.at(-1);
  return args.length === 0 ? symbol.name : `${symbol.name}(${args.map(part).join(", ")})`;
}

export function showClause({ hypotheses, conclusions }: Clause, names?: readonly string[]): string {
  const conclusion = conclusions.map((atom) => showTerm(atom, names)).join(" | ") || "false";
  return hypotheses.length === 0
    ? conclusion
    : `${hypotheses.map((atom) => showTerm(atom, names)).join(", ")} -> ${conclusion}`;
}

/** The fields of a tuple; any other term is its one field. */
export function fieldsOf(term: Term): Term[] {
  const fields: Term[] = [];
  for (; isBinary(term, "pair"); term = term.args[1]) fields.push(term.args[0]);
  return [...fields, term];
}

function isSum({ symbol, args }: Term): boolean {
  return symbol.kind === "xor" && args.length > 0;
}

function isPower({ symbol }: Term): boolean {
  return symbol.arity === 1 && symbol.name.startsWith("*^");
}

function hasOperator(term: Term): boolean {
  return isSum(term) || isBinary(term, "*") || isPower(term);
}

function isBinary({ symbol }: Term, name: string): boolean {
  return symbol.name === name && symbol.arity === 2 && symbol.kind === "function";
}

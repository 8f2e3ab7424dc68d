/* Finds, in a model read as it is written, the functions that are to be real xor. */
import { recogniseXor, type XorNames as XorSymbols } from "../../../algebra/xor-laws.js";
import { type Diagnostic, diagnostic, UsageError } from "../../../base/diagnostic.js";
import type { Span } from "../../../base/source.js";
import { suggestion } from "../../../base/wording.js";
import type { Equation } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import { apply, type Sym, sum, type Term } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";
import type { XorNames } from "./xor.js";

type Law = readonly [Term, Term];

/** The function that the flag names, or else the one whose four laws the file states. */
export function xorNamesOf(
  model: ProcessModel,
  flag: string | undefined,
  binaryNames: readonly string[],
): XorNames | undefined {
  if (flag !== undefined) return model.xor?.name === flag ? undefined : chosenXor(model, flag, binaryNames);
  const found = recogniseXor(model.equations);
  return found && !departureFromXor(model, found) ? { sums: [found.sum.name], zeros: [found.zero.name] } : undefined;
}

/** What else the file says of a function with the four laws, and real xor would not honour. */
function departureFromXor({ constructors, equations }: ProcessModel, { sum, zero }: XorSymbols): string | undefined {
  const { isPublic = true, isData = false } = constructors.get(sum) ?? {};
  if (!isPublic || isData) return isData ? "is data" : "is private";
  const isFalse = ({ left, right }: Equation): boolean =>
    [...subterms([left, right])].every(({ symbol, variable }) => variable >= 0 || symbol === sum || symbol === zero) &&
    readAsXor(left, [sum, zero]) !== readAsXor(right, [sum, zero]);
  return equations.some(isFalse) ? "has a law that xor lacks" : undefined;
}

/** A function is taken for a stand-in if it is called xor, or if an equation makes it undo itself. */
export function warnOfFakeXor(model: ProcessModel, binary: ReadonlyMap<string, Span>): Diagnostic[] {
  const { xor, equations } = model;
  if (xor) return [];
  const stated = recogniseXor(equations);
  const span = stated && binary.get(stated.sum.name);
  if (span) {
    const { name } = stated.sum;
    const message = `${name} ${departureFromXor(model, stated)}, so it is not read as real xor; --xor ${name} reads it so`;
    return [diagnostic("warning", span, message, "fake-xor")];
  }
  const undoesItself = ({ left: { symbol, args }, right }: Equation): boolean =>
    args.length === 2 &&
    args.some(
      (inner, i) =>
        inner.symbol === symbol &&
        inner.args.includes(right) &&
        inner.args.includes(args[1 - i]) &&
        right !== args[1 - i],
    );
  const called = [...binary.keys()].filter((name) => /(?<![a-z])(?:e?xor|Xor|XOR|oplus)|[a-z]Xor|XOR/.test(name));
  const name =
    called.sort((left, right) => left.length - right.length)[0] ?? equations.find(undoesItself)?.left.symbol.name;
  if (name === undefined) return [];
  const message = `${name} lacks laws of real exclusive or, so these verdicts may miss attacks; --xor ${name} adds them`;
  return [diagnostic("warning", binary.get(name)!, message, "fake-xor")];
}

/**
 * The function that `--xor` names, with what only undoes it and what its equations make its unit: the symbols that
 * must be read as xor or zero for a law about it to be one of xor's.
 */
function chosenXor(model: ProcessModel, name: string, binaryNames: readonly string[]): XorNames {
  if (!binaryNames.includes(name))
    throw new UsageError(
      `--xor ${name}: the model has no such function of two arguments${suggestion(name, binaryNames)}`,
    );
  const [sums, zeros] = [new Set([name]), new Set<string>()];
  const groups: Law[][] = model.equations.map(({ left, right }) => [[left, right]]);
  for (const { name: head, rules, argumentTypes } of model.destructors) {
    if (argumentTypes.length !== 2 || rules.some(({ args, result }) => [...args, result].includes("fail"))) continue;
    const symbol = model.signature.function(head, 2);
    groups.push(rules.map(({ args, result }) => [apply(symbol, args as Term[]), result as Term]));
  }
  for (const laws of groups) {
    const symbols = new Set([...subterms(laws.flat())].flatMap((term) => (term.variable < 0 ? [term.symbol] : [])));
    const others = [...symbols].filter((symbol) => symbol.name !== name);
    if (others.length === symbols.size || others.some(({ arity }) => arity !== 0 && arity !== 2)) continue;
    const own = [...symbols].filter((symbol) => symbol.name === name);
    const holds = (read: readonly Sym[]): boolean =>
      laws.every(([left, right]) => readAsXor(left, [...own, ...read]) === readAsXor(right, [...own, ...read]));
    if (!holds(others)) continue;
    const needed = others.filter((candidate) => !holds(others.filter((other) => other !== candidate)));
    // A comparison, or a cipher with its inverse, also obeys laws of xor when read as xor, and is something else.
    const functions = needed.filter(({ arity }) => arity === 2);
    const givesBack = laws.flat().some(({ variable }) => variable >= 0);
    if (functions.length > (givesBack ? 1 : 0)) continue;
    // A law fixes the meaning of one symbol at most: `xor(a, b) = c` makes none of the three zero.
    if (needed.filter((symbol) => !sums.has(symbol.name) && !zeros.has(symbol.name)).length > 1) continue;
    if (!functions.every((symbol) => coversAllArguments(symbol, laws, [...own, ...others]))) continue;
    for (const symbol of needed) (symbol.arity === 0 ? zeros : sums).add(symbol.name);
  }
  return { sums: [...sums], zeros: [...zeros] };
}

/**
 * Whether the laws apply the function to any two messages: to two different sums of variables, give or take constants.
 * Elsewhere it would be stuck or fail, which xor never does.
 */
function coversAllArguments(head: Sym, laws: readonly Law[], read: readonly Sym[]): boolean {
  return [...subterms(laws.flat())].some(({ symbol, args }) => {
    if (symbol !== head) return false;
    const [first, second] = args.map((arg) => readAsXor(arg, read));
    return first !== second && !first.ground && !second.ground;
  });
}

/** The term, with these functions read as xor and these constants as zero. */
function readAsXor(term: Term, read: readonly Sym[]): Term {
  if (term.variable >= 0) return term;
  const args = term.args.map((arg) => readAsXor(arg, read));
  return read.includes(term.symbol) ? sum(term.symbol.signature, args) : apply(term.symbol, args);
}

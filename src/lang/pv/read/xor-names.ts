/* Finds, in a model read as it is written, the functions that are to be real xor. */
import { recogniseXor } from "../../../algebra/xor-laws.js";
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
  return found && { sums: [found.sum.name], zeros: [found.zero.name] };
}

/** A function is taken for a stand-in if it is called xor, or if an equation makes it undo itself. */
export function warnOfFakeXor({ xor, equations }: ProcessModel, binary: ReadonlyMap<string, Span>): Diagnostic[] {
  if (xor) return [];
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
    const holds = (read: readonly Sym[]): boolean => {
      const asXor = (term: Term): Term => {
        if (term.variable >= 0) return term;
        const args = term.args.map(asXor);
        return term.symbol.name === name || read.includes(term.symbol)
          ? sum(model.signature, args)
          : apply(term.symbol, args);
      };
      return laws.every(([left, right]) => asXor(left) === asXor(right));
    };
    if (!holds(others)) continue;
    const needed = others.filter((candidate) => !holds(others.filter((other) => other !== candidate)));
    // A comparison, or a cipher with its inverse, also obeys laws of xor when read as xor, and is something else.
    const functions = needed.filter(({ arity }) => arity === 2).length;
    const givesBack = laws.flat().some(({ variable }) => variable >= 0);
    if (functions > (givesBack ? 1 : 0)) continue;
    for (const symbol of needed) (symbol.arity === 0 ? zeros : sums).add(symbol.name);
  }
  return { sums: [...sums], zeros: [...zeros] };
}

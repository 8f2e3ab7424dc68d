import { variableName } from "../../../logic/print.js";
import type { Term } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";
import type { Translation } from "../translate/translation.js";

const MAX_SYMBOLS = 30;

/** A clause's term in the model's notation, as deep as there is room for. A variable without a name is `_`. */
export function showMessage(message: Term, { model, vocabulary }: Translation, names: readonly string[] = []): string {
  const isName = ({ symbol, args }: Term): boolean =>
    args.length === 0 || vocabulary.names.has(symbol) || symbol === vocabulary.attackerName;
  let depth = 0;
  for (let level = [message], count = 0; level.length > 0 && count + level.length <= MAX_SYMBOLS; depth++) {
    count += level.length;
    level = level.flatMap((term) => (isName(term) ? [] : term.args));
  }
  const text = (term: Term, room: number): string => {
    const { symbol, args } = term;
    if (term.variable >= 0)
      return names[term.variable] === variableName(term.variable) ? "_" : (names[term.variable] ?? "_");
    if (isName(term))
      return symbol === vocabulary.attackerName ? "_" : (vocabulary.names.get(symbol)?.binder.name ?? symbol.name);
    const inside = room > 1 ? args.map((arg) => text(arg, room - 1)).join(", ") : "...";
    if (symbol === model.builtIn.successor) return `${inside} + 1`;
    return `${model.constructors.get(symbol)?.kind === "tuple" ? "" : symbol.name}(${inside})`;
  };
  return text(message, depth);
}

/** For the variables of an event, what a clause that concludes it calls them. */
export function namesIn(event: Term, { problem, runs }: Translation): string[] {
  const names: string[] = [];
  for (const { conclusions, variables } of problem.clauses) {
    const values: Term[] = [];
    if (conclusions[0].symbol !== runs.end || !match(conclusions[0].args[0], event, values)) continue;
    values.forEach((value, i) => {
      if (value.variable >= 0 && variables[i] !== variableName(i)) names[value.variable] ??= variables[i];
    });
  }
  return names;
}

import type { Span } from "../../../base/source.js";
import type { InputClause, Problem } from "../../../logic/problem.js";
import { outlineOf } from "../../../logic/rows/rows.js";
import { occursIn, subterms, variablesOf } from "../../../logic/subterms.js";
import { isConstant, Term } from "../../../logic/term.js";
import type { Warn } from "./warn.js";

/**
 * A variable that no hypothesis binds stands for every message. That is meant in `I(n(i, X))`, but hardly in `I(Kab)`.
 */
export function accidentalVariables(problem: Problem, warn: Warn): void {
  const unboundIn = ({ hypotheses, conclusions }: InputClause): number[] => {
    const bound = variablesOf(hypotheses);
    return variablesOf(conclusions).filter((index) => !bound.includes(index));
  };
  const { signature, clauses, queries } = outlineOf(
    problem,
    (form) => !form.choices?.length && unboundIn(form).length > 0,
  );
  const seen = new Set<Span>();
  let constants: Set<string> | undefined;
  for (const { variables, span } of queries) {
    for (const name of variables.filter((candidate) => /^\p{L}{2}/u.test(candidate))) {
      warn(
        span,
        name,
        `${name} is a variable, so any message answers the query; a constant starts with a small letter`,
      );
    }
  }
  for (const clause of clauses) {
    const { conclusions, variables, span } = clause;
    if (variables.length === 0 || conclusions.length !== 1 || seen.has(span)) continue;
    seen.add(span);
    for (const index of unboundIn(clause)) {
      const name = variables[index];
      if (name.startsWith("_")) continue;
      constants ??= new Set(signature.symbols.filter(isConstant).map((symbol) => symbol.name));
      const isWholeArgument = conclusions[0].args.length === 1 && conclusions[0].args[0].variable === index;
      if (!isWholeArgument && !constants.has(name.toLowerCase()) && !/^\p{L}{2}/u.test(name)) continue;
      const constant = name[0].toLowerCase() + name.slice(1);
      warn(
        span,
        name,
        `${name} is a variable, so this holds for every message; write ${constant} for a constant, or _${name} if that is meant`,
      );
    }
  }
}

/** In `I(x) -> I(h(x))` the `x` is a constant. If nothing else ever concludes it, a variable was surely meant. */
export function accidentalConstants(problem: Problem, warn: Warn): void {
  const looksVariable = ({ symbol }: Term): boolean => isConstant(symbol) && /^(?:[u-z]\d?'?|m|msg)$/.test(symbol.name);
  const has = (atoms: readonly Term[], constant: Term): boolean => atoms.some((atom) => occursIn(constant, atom));
  const seen = new Set(subterms(problem.queries.flatMap(({ atoms }) => atoms ?? [])));
  for (const { hypotheses, conclusions, span, choices } of outlineOf(problem).clauses) {
    if (hypotheses.length === 0 || choices?.length) continue;
    for (const constant of [...subterms(hypotheses)].filter(looksVariable)) {
      if (seen.has(constant) || !has(conclusions, constant)) continue;
      seen.add(constant);
      if (problem.clauses.some((clause) => has(clause.conclusions, constant) && !has(clause.hypotheses, constant)))
        continue;
      const { name } = constant.symbol;
      warn(
        span,
        name,
        `${name} is a constant that no fact provides; write ${name.toUpperCase()} if any message is meant`,
      );
    }
  }
}

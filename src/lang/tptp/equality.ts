import { recogniseGroups } from "../../algebra/theories/recognition.js";
import { recogniseXor, type XorNames } from "../../algebra/xor-laws.js";
import { fail } from "../../base/diagnostic.js";
import type { Span } from "../../base/source.js";
import { mapSymbols } from "../../logic/homomorphism.js";
import { variableName } from "../../logic/print.js";
import { atomsOf, clausesAndQueries, type InputClause, type Problem } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { occursIn, subterms } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";

const MAX_LITERALS = 1000;
const [X, Y, Z] = variablesFrom(0, 3);

/**
 * Gives `=` its meaning. Unit equalities become the problem's equations. If nothing else concludes an equality, `s = t`
 * holds when its sides are equal under them, which reflexivity alone says. Otherwise all its axioms are added.
 */
export function withEquality(given: Problem): { problem: Problem; xor?: XorNames } {
  const { equals } = given.signature;
  const mentions = (clause: InputClause): boolean => atomsOf(clause).some(({ symbol }) => symbol === equals);
  const first = clausesAndQueries(given).find(mentions);
  if (!first) return { problem: given };
  const axiom = (label: string, count: number, hypotheses: Term[], conclusions: Term[]): InputClause => {
    const variables = Array.from({ length: count }, (_, i) => variableName(i));
    return {
      label,
      hypotheses,
      conclusions,
      variables,
      span: { ...first.span, end: first.span.start },
      provenance: { kind: label === "distinct" ? "distinctness" : "equality" },
    };
  };
  const equal = (left: Term, right: Term): Term => apply(equals, [left, right]);
  const symbols = [...new Set([...subterms(clausesAndQueries(given).flatMap(atomsOf))].map(({ symbol }) => symbol))];
  const literals = symbols
    .filter(({ name, kind }) => kind === "function" && /^[-+\d"]/.test(name))
    .map((symbol) => apply(symbol, []));
  if (literals.length > MAX_LITERALS)
    fail(first.span, `equality with more than ${MAX_LITERALS} numbers or distinct objects is not supported`);
  const spelling = literals.find(({ symbol }) => !/^(?:"|0$|-?[1-9]\d*$)/.test(symbol.name));
  if (spelling)
    fail(
      first.span,
      `equality is not supported together with the number ${spelling.symbol.name}; only plain integers are`,
    );
  const distinctness = literals.flatMap((left) =>
    literals.filter((right) => left.id < right.id).map((right) => axiom("distinct", 0, [equal(left, right)], [])),
  );
  const clauses = [...given.clauses, ...distinctness];
  const reflexivity = axiom("reflexivity", 1, [], [equal(X, X)]);

  const concluding = clauses.filter(({ conclusions }) => conclusions.some(({ symbol }) => symbol === equals));
  const units = new Set(
    concluding.filter((clause) => atomsOf(clause).length === 1 && !collapses(clause.conclusions[0])),
  );
  if (units.size < concluding.length) {
    clauses.push(
      axiom("symmetry", 2, [equal(X, Y)], [equal(Y, X)]),
      axiom("transitivity", 3, [equal(X, Y), equal(Y, Z)], [equal(X, Z)]),
    );
    for (const symbol of symbols.filter((candidate) => candidate !== equals)) {
      const [args, other] = [variablesFrom(0, symbol.arity), variable(Math.max(0, symbol.arity))];
      args.forEach((arg, i) => {
        const [before, after] = [apply(symbol, args), apply(symbol, args.with(i, other))];
        const isPredicate = symbol.kind === "predicate";
        clauses.push(
          axiom(
            "congruence",
            args.length + 1,
            [equal(arg, other), ...(isPredicate ? [before] : [])],
            [isPredicate ? after : equal(before, after)],
          ),
        );
      });
    }
  }

  const equations = [...units].map(({ conclusions: [{ args }], label, variables, span }) => ({
    left: args[0],
    right: args[1],
    label,
    variables,
    span,
  }));
  const problem = { ...given, equations, clauses: clauses.filter((clause) => !units.has(clause)) };
  if (clausesAndQueries(problem).some(mentions)) problem.clauses.push(reflexivity);
  refuseNamesOfPowers(problem, symbols, first.span);
  const xor = recogniseXor(equations);
  if (!xor) return { problem };
  return {
    problem: mapSymbols(problem, (symbol, args) =>
      apply(symbol === xor.sum || symbol === xor.zero ? given.signature.xor : symbol, args),
    ),
    xor,
  };
}

/** Beside a group with the product `m`, a symbol `'m^2'` would be taken for the square that normal forms write so. */
function refuseNamesOfPowers(problem: Problem, symbols: readonly Sym[], span: Span): void {
  for (const symbol of symbols.filter(({ name }) => name.includes("^"))) {
    const group = recogniseGroups(problem)?.algebra.groups.find((each) => each.interprets(symbol));
    if (group && symbol.arity === 1 && symbol !== group.inverse)
      fail(span, `the name ${symbol.name} is reserved for a power of the group of ${group.times.name}; rename it`);
  }
}

/** `X = t` without `X` in `t` makes all terms equal, which no rewriting can follow. */
function collapses({ args }: Term): boolean {
  return args.some((side, i) => side.variable >= 0 && !occursIn(side, args[1 - i]));
}

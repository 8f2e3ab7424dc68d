import { mapSymbols } from "../../logic/homomorphism.js";
import { atomsOf, clausesAndQueries, type Equation, type InputClause, type Problem } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { occursIn, subterms } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import { match } from "../../logic/unification.js";
import { variableName } from "../clauses/print.js";
import { fail } from "../diagnostic.js";

/** The symbols that a problem's own axioms make into exclusive or. */
export interface XorNames {
  readonly sum: Sym;
  readonly zero: Sym;
}

const MOST_LITERALS = 1000;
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
      isEqualityAxiom: true,
    };
  };
  const equal = (left: Term, right: Term): Term => apply(equals, [left, right]);
  const symbols = [...new Set([...subterms(clausesAndQueries(given).flatMap(atomsOf))].map(({ symbol }) => symbol))];
  const literals = symbols
    .filter(({ name, kind }) => kind === "function" && /^[-+\d"]/.test(name))
    .map((symbol) => apply(symbol, []));
  if (literals.length > MOST_LITERALS)
    fail(first.span, `equality with more than ${MOST_LITERALS} numbers or distinct objects is not supported`);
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
  const xor = recogniseXor(equations);
  if (!xor) return { problem };
  return {
    problem: mapSymbols(problem, (symbol, args) =>
      apply(symbol === xor.sum || symbol === xor.zero ? given.signature.xor : symbol, args),
    ),
    xor,
  };
}

/** `X = t` without `X` in `t` makes all terms equal, which no rewriting can follow. */
function collapses({ args }: Term): boolean {
  return args.some((side, i) => side.variable >= 0 && !occursIn(side, args[1 - i]));
}

export function xorAxioms({ sum, zero }: XorNames): [label: string, left: Term, right: Term][] {
  const plus = (left: Term, right: Term): Term => apply(sum, [left, right]);
  return [
    ["xor_commutative", plus(X, Y), plus(Y, X)],
    ["xor_associative", plus(plus(X, Y), Z), plus(X, plus(Y, Z))],
    ["xor_unit", plus(X, apply(zero, [])), X],
    ["xor_nilpotent", plus(X, X), apply(zero, [])],
  ];
}

function recogniseXor(equations: readonly Equation[]): XorNames | undefined {
  const sides = equations.flatMap(({ left, right }) => [
    [left, right],
    [right, left],
  ]);
  const isGiven = (left: Term, right: Term): boolean =>
    sides.some(([first, second]) => {
      const values: Term[] = [];
      return match(first, left, values) && match(second, right, values);
    });
  // Given commutativity, a law counts with the arguments of its left side either way round.
  const holds = ([, left, right]: [string, Term, Term]): boolean =>
    isGiven(left, right) || (right.variable >= 0 && isGiven(apply(left.symbol, left.args.toReversed()), right));
  return sides
    .filter(
      ([left, right]) =>
        left.args.length === 2 &&
        left.args[0] === left.args[1] &&
        right.symbol.kind === "function" &&
        right.args.length === 0,
    )
    .map(([left, right]) => ({ sum: left.symbol, zero: right.symbol }))
    .find((names) => xorAxioms(names).every(holds));
}

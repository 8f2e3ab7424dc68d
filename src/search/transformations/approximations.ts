/*
 * Over-approximations. In each, a model of the new clauses gives a model of the old, so secrecy carries over.
 * None applies to equations or disequalities, which are compiled away first.
 */
import { mapSymbols } from "../../logic/homomorphism.js";
import { atomsOf, type InputClause } from "../../logic/problem.js";
import { subterms, variablesOf } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import type { Transformation, Transformed } from "./transformation.js";

/** What a problem knows of its own facts, such as its lemmas, may be false of an approximation's, and is left out. */
export function approximation(approximate: Transformation["apply"]): Transformation {
  return {
    supports: ["disjunctions", "xor"],
    preserves: ["secure"],
    certifies: false,
    apply: (problem) =>
      approximate(
        problem.lemmas || problem.compiled ? { ...problem, lemmas: undefined, compiled: undefined } : problem,
      ),
  };
}

/**
 * A nonce is a symbol that no clause takes apart or builds for the intruder. It keeps only its always ground arguments.
 */
export const dropNonceArguments: Transformation = approximation(function* (problem) {
  const { signature, clauses } = problem;
  const terms = [...subterms(clauses.flatMap(atomsOf))].filter(
    ({ symbol, ground }) => symbol.kind === "function" && !ground,
  );
  const primitives = new Set<Sym>();
  for (const { args } of clauses.flatMap(atomsOf)) for (const arg of args) primitives.add(arg.symbol);
  const composed = new Set(
    clauses
      .filter(({ hypotheses }) => hypotheses.length > 0)
      .flatMap(({ conclusions }) => conclusions.map(({ args }) => args.at(-1)?.symbol)),
  );
  const dropped = new Map<Sym, Set<number>>();
  for (const { symbol, args } of terms) {
    if (composed.has(symbol) || (primitives.has(symbol) && symbol.arity === 1)) continue;
    const positions = dropped.get(symbol) ?? new Set();
    dropped.set(symbol, positions);
    args.forEach((arg, i) => arg.ground || positions.add(i));
  }
  yield;
  if (dropped.size === 0) return undefined;
  const image = (symbol: Sym, args: readonly Term[]): Term =>
    apply(
      symbol,
      args.map((arg, i) => (dropped.get(symbol)?.has(i) ? signature.zero : arg)),
    );
  return { problem: mapSymbols(problem, image), note: "proved with nonces that forget what was received before them" };
});

/** Replaces what lies below `depth` in each conclusion by fresh variables, so the clause concludes more. */
export function cutDepth(depth: number): Transformation {
  return approximation(function* (problem) {
    const clauses = problem.clauses.map((clause) => {
      const variables = [...clause.variables];
      const cut = (term: Term, room: number): Term => {
        if (term.depth <= room || term.ground) return term;
        if (room === 0) return variable(variables.push("_") - 1);
        return apply(
          term.symbol,
          term.args.map((arg) => cut(arg, term.symbol.kind === "xor" ? room : room - 1)),
        );
      };
      return { ...clause, conclusions: clause.conclusions.map((atom) => cut(atom, depth + 1)), variables };
    });
    yield;
    if (clauses.every(({ variables }, i) => variables.length === problem.clauses[i].variables.length)) return undefined;
    return { problem: { ...problem, clauses }, note: `proved with conclusions cut at depth ${depth}` };
  });
}

/**
 * Flattens Horn clauses into the class H1 of Nielson, Nielson and Seidl, which describes regular sets of terms: each
 * conclusion becomes one symbol over distinct variables, with a new predicate for each of its arguments.
 */
export const flatten: Transformation = approximation(function* (problem) {
  const { signature } = problem;
  const clauses: InputClause[] = [];
  for (const clause of problem.clauses) {
    if (clause.conclusions.length > 1 || atomsOf(clause).some((atom) => atom.hasSum)) return undefined;
    const [conclusion] = clause.conclusions;
    const conclude = (predicate: Sym, head: Term | undefined, args: readonly Term[]): void => {
      const parts = args.map((_, i) => variable(i));
      const hypotheses = args.map((arg, i) => apply(describe(arg), [parts[i]]));
      const conclusions = [apply(predicate, head ? [apply(head.symbol, parts)] : parts)];
      clauses.push({ ...clause, hypotheses, conclusions, variables: parts.map(() => "_") });
    };
    const describe = (term: Term): Sym => {
      const predicate = signature.fresh("predicate", "part", 1);
      if (term.ground || term.variable >= 0) clauses.push({ ...clause, conclusions: [apply(predicate, [term])] });
      else conclude(predicate, term, term.args);
      return predicate;
    };
    if (!conclusion || isFlat(conclusion)) clauses.push(clause);
    else if (conclusion.args.length === 1) conclude(conclusion.symbol, conclusion.args[0], conclusion.args[0].args);
    else conclude(conclusion.symbol, undefined, conclusion.args);
    yield;
  }
  const reduction: Transformed = {
    problem: { ...problem, clauses },
    note: "proved with conclusions flattened to regular sets",
  };
  return clauses.length > problem.clauses.length ? reduction : undefined;
});

function isFlat(atom: Term): boolean {
  const { args } = atom.args.length === 1 ? atom.args[0] : atom;
  return atom.ground || (args.every((arg) => arg.variable >= 0) && variablesOf(args).length === args.length);
}

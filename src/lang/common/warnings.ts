/* Mistakes that read as valid clauses and would fake a proof, or an attack. */
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { type Span, spanOfName } from "../../base/source.js";
import { counted, suggestion } from "../../base/wording.js";
import { featuresOf } from "../../logic/features.js";
import { atomsOf, clausesAndQueries, type InputClause, type Problem } from "../../logic/problem.js";
import { outlineOf, unmentioned } from "../../logic/rows/rows.js";
import { subterms, variablesOf } from "../../logic/subterms.js";
import { isConstant, type Sym, type Term } from "../../logic/term.js";

type Warn = (span: Span, name: string, message: string) => void;

const MAX_WARNINGS = 20;

export function warningsFor(problem: Problem): Diagnostic[] {
  return collect(problem, [
    strangersInQueries,
    twoArities,
    accidentalVariables,
    unconcludedHypotheses,
    nothingAsked,
    idleIntruder,
  ]);
}

/** For formats with declarations, which rule out the other mistakes. */
export function warningsAboutQueries(problem: Problem): Diagnostic[] {
  return collect(problem, [strangersInQueries, unconcludedHypotheses]);
}

function collect(problem: Problem, checks: readonly ((problem: Problem, warn: Warn) => void)[]): Diagnostic[] {
  const warnings = new Map<string, Diagnostic>();
  const warn: Warn = (span, name, message) => {
    const key = `${span.source.name}:${span.start}:${name}`;
    if (warnings.has(key) || warnings.size >= MAX_WARNINGS) return;
    warnings.set(key, diagnostic("warning", spanOfName(span, name.replace("[]", "")), message, "slip"));
  };
  for (const check of checks) check(problem, warn);
  return [...warnings.values()].sort((left, right) => left.line - right.line || left.column - right.column);
}

function twoArities(problem: Problem, warn: Warn): void {
  const { signature } = problem;
  const firstOf = new Map<Sym, Sym>();
  for (const symbol of signature.operators) {
    const [first, ...others] = signature.namesakes(symbol.kind, symbol.name);
    for (const later of others) firstOf.set(later, first);
  }
  for (const [later, earlier] of [...firstOf].slice(0, MAX_WARNINGS)) {
    const uses = (atoms: Term[]): boolean => [...subterms(atoms)].some((term) => term.symbol === later);
    const statement =
      clausesAndQueries(problem).find((clause) => uses(atomsOf(clause))) ??
      problem.equations.find(({ left, right }) => uses([left, right]));
    const message = `${later.name} has ${counted(later.arity, "argument")} here but ${earlier.arity} before; the two are unrelated`;
    if (statement) warn(statement.span, later.name, message);
  }
}

/**
 * A variable that no hypothesis binds stands for every message. That is meant in `I(n(i, X))`, but hardly in `I(Kab)`.
 */
function accidentalVariables(problem: Problem, warn: Warn): void {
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

function unconcludedHypotheses(whole: Problem, warn: Warn): void {
  const problem = outlineOf(whole);
  const concluded = new Set<Sym>([problem.signature.differs]);
  const conclude = ({ symbol }: Term): unknown => concluded.add(symbol);
  problem.clauses.forEach(({ conclusions }) => conclusions.forEach(conclude));
  const reported = new Set<Sym>();
  const inspect = ({ hypotheses, span }: InputClause): void => {
    for (let i = 0; i < hypotheses.length; i++) {
      const { symbol } = hypotheses[i];
      if (concluded.has(symbol) || reported.has(symbol) || reported.add(symbol).size > MAX_WARNINGS) continue;
      const hint = suggestion(
        symbol.name,
        [...concluded].slice(1).map(({ name }) => name),
      );
      warn(span, symbol.name, `nothing concludes ${symbol.name}, so this can never hold${hint}`);
    }
  };
  clausesAndQueries(problem).forEach(inspect);
}

function nothingAsked(problem: Problem, warn: Warn): void {
  const { clauses, queries } = outlineOf(problem);
  if (queries.some(({ atoms }) => atoms) || clauses.some(({ conclusions }) => conclusions.length === 0)) return;
  warn(
    queries[0].span,
    "query",
    "nothing is asked: there is no query and no clause concludes false, so the file is trivially secure",
  );
}

/** Abilities that the user may believe the intruder has, though the file does not give them. */
function idleIntruder(problem: Problem, warn: Warn): void {
  const { signature, clauses } = outlineOf(problem);
  const isKnowledge = ({ symbol }: Term): boolean => symbol.name === "I" && symbol.arity === 1;
  const own = clauses.filter(({ span }) => !span.source.isBuiltIn);
  if (own.length > 0 && own.length < clauses.length && !own.some(({ conclusions }) => conclusions.some(isKnowledge))) {
    warn(own[0].span, "I", "the theories in use speak of the predicate I, but no clause of this file concludes it");
  }
  const adds = ({ conclusions, variables }: InputClause): boolean =>
    variables.length > 1 && conclusions.some(({ hasSum }) => hasSum);
  if (featuresOf(problem).has("xor") && !clauses.some(adds)) {
    const summing = own.find(({ conclusions }) => conclusions.some((atom) => atom.hasSum && isKnowledge(atom)));
    if (summing) warn(summing.span, "+", 'the intruder cannot add messages; "use xor." lets it');
  }
  const lookalike = signature.namesakes("function", "xor")[0];
  const mentions = (clause: InputClause): boolean =>
    !clause.span.source.isBuiltIn && [...subterms(atomsOf(clause))].some(({ symbol }) => symbol === lookalike);
  const user = lookalike && problem.clauses.find(mentions);
  if (user) warn(user.span, "xor", "xor is an ordinary symbol here; exclusive or is written t + u");
}

function strangersInQueries(problem: Problem, warn: Warn): void {
  const { signature, equations, queries } = problem;
  const symbolsOf = (terms: readonly Term[]): Sym[] =>
    [...subterms(terms)].map(({ symbol }) => symbol).filter(({ kind }) => kind === "function" || kind === "predicate");
  const strangers = unmentioned(problem, symbolsOf(queries.flatMap(({ atoms }) => atoms ?? [])));
  for (const symbol of symbolsOf(equations.flatMap(({ left, right }) => [left, right]))) strangers.delete(symbol);
  if (strangers.size === 0) return;
  const absent = unmentioned(problem, signature.symbols);
  let left = MAX_WARNINGS;
  for (const { atoms, span } of queries) {
    for (const symbol of symbolsOf(atoms ?? []).filter((candidate) => strangers.has(candidate))) {
      if (left-- === 0) return;
      const known = signature.symbols
        .filter((other) => !absent.has(other) && other.kind === symbol.kind)
        .map(({ name }) => name);
      if (known.includes(symbol.name)) continue;
      warn(span, symbol.name, `${symbol.name} occurs nowhere but in the query${suggestion(symbol.name, known)}`);
    }
  }
}

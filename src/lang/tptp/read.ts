import { ErrorList, fail } from "../../base/diagnostic.js";
import { type Source, type Span, spanAt } from "../../base/source.js";
import { suggestion } from "../../base/wording.js";
import { parse } from "../../generated/tptp.js";
import type { InputClause, Problem, Query } from "../../logic/problem.js";
import { Signature } from "../../logic/term.js";
import type { TptpFacts } from "../../report/tptp-printer.js";
import { Includes } from "../common/includes.js";
import type { Validated } from "../common/language.js";
import { runParser } from "../common/parser.js";
import { undecidabilityWarnings } from "../common/undecidable.js";
import { Clausifier, symbolName, variableNames } from "./clausify.js";
import { withEquality } from "./equality.js";
import { Numbers } from "./numbers.js";
import type { AnnotatedNode, FormulaNode, IncludeNode, TermNode } from "./syntax.js";

export interface Formula {
  readonly node: AnnotatedNode;
  readonly span: Span;
}

const ASSUMED = [
  "axiom",
  "hypothesis",
  "definition",
  "assumption",
  "lemma",
  "theorem",
  "corollary",
  "negated_conjecture",
  "plain",
  "unknown",
  "fi_domain",
  "fi_functors",
  "fi_predicates",
  "interpretation",
];
const CONJECTURED = ["conjecture", "question"];
/** Conjectures with this prefix, as `convert` writes them, are separate queries. Any others are one conjunction. */
export const QUERY_PREFIX = "query_";

export function readTptp(formulas: readonly Formula[], source: Source): Validated<TptpFacts & { problem: Problem }> {
  if (formulas.length === 0) fail(spanAt(source, 0), "there are no formulas in this file");
  const signature = new Signature();
  // Skolem functions and definitions must not take a name that a later formula uses.
  if (formulas.some(({ node }) => !isClause(node.formula) || CONJECTURED.includes(node.role)))
    for (const { node } of formulas) declare(node.formula, signature);

  const errors = new ErrorList();
  const numbers = new Numbers();
  const clausify = ({ node, span }: Formula, isPositive: boolean): InputClause[] => {
    try {
      return new Clausifier(signature, numbers, span).clausify(node.formula, isPositive, node.name);
    } catch (error) {
      errors.add(error);
      return [];
    }
  };
  const conjectures = formulas.filter(({ node }) => CONJECTURED.includes(node.role));
  const clauses = formulas.flatMap((formula) =>
    CONJECTURED.includes(formula.node.role) ? [] : clausify(formula, true),
  );
  const denials = conjectures.map((conjecture) => clausify(conjecture, false));
  const areQueries =
    denials.every((denial) => denial.length === 0 || (denial.length === 1 && denial[0].conclusions.length === 0)) &&
    (conjectures.length === 1 || conjectures.every(({ node }) => node.name.startsWith(QUERY_PREFIX)));
  const queries = (areQueries ? conjectures : []).map(({ node, span }, i): Query => {
    const denial = denials[i].at(0);
    return { text: node.name, atoms: denial?.hypotheses ?? null, variables: denial?.variables ?? [], span };
  });
  if (conjectures.length > 0 && !areQueries) {
    const closed = conjectures.map(({ node }): FormulaNode => ({
      kind: "!",
      variables: freeNames(node),
      args: [node.formula],
    }));
    const [{ node, span }] = conjectures;
    for (const clause of clausify({ node: { ...node, formula: { kind: "&", args: closed } }, span }, false))
      clauses.push(clause);
  }
  errors.raise();
  const text = conjectures.map(({ node }) => node.name).join(" & ") || "false";
  if (queries.length === 0) queries.push({ text, atoms: null, variables: [], span: spanAt(source, 0, 0) });
  const { problem, xor } = withEquality({ signature, clauses, equations: [], queries });
  const written = new Map(formulas.map(({ node, span }) => [span, node.spelling]));
  const negated = conjectures.map(({ span }) => span);
  return {
    model: { problem, formulas: written, conjectures: negated, areQueries, xor },
    warnings: undecidabilityWarnings(problem),
  };
}

/** The formulas of the file and of those that it includes. */
export function gather(source: Source, includes: Includes): Formula[] {
  return runParser<(AnnotatedNode | IncludeNode)[]>(parse, source, { formOf }).flatMap((node): Formula[] => {
    const span = { source, start: node.start, end: node.end };
    if (node.kind !== "include") {
      const roles = [...ASSUMED, ...CONJECTURED];
      if (!roles.includes(node.role))
        fail(span, `the role ${node.role} is neither an assumption nor a conjecture${suggestion(node.role, roles)}`);
      return [{ node, span }];
    }
    let included: Formula[] = [];
    includes.read(node.path, span, (file) => (included = gather(file, includes)));
    const missing = node.only?.find((name) => !included.some((formula) => formula.node.name === name));
    if (missing) fail(span, `${node.path} has no formula ${missing}`);
    return included.filter((formula) => node.only?.includes(formula.node.name) ?? true);
  });
}

function termsOf(formula: FormulaNode): TermNode[] {
  return formula.kind === "atom"
    ? [formula.term]
    : formula.kind === "="
      ? [formula.left, formula.right]
      : formula.args.flatMap(termsOf);
}

/** Binding a name again that the formula binds itself does no harm. */
function freeNames({ formula }: AnnotatedNode): string[] {
  return [...new Set(termsOf(formula).flatMap(variableNames))];
}

function declare(formula: FormulaNode, signature: Signature): void {
  const declareTerm = (term: TermNode): void => {
    if (term.kind === "function") signature.function(symbolName(term), term.args?.length ?? 0);
    term.args?.forEach(declareTerm);
  };
  if (formula.kind === "=") [formula.left, formula.right].forEach(declareTerm);
  else if (formula.kind !== "atom") for (const arg of formula.args) declare(arg, signature);
  else {
    signature.predicate(formula.term.name, formula.term.args?.length ?? 0);
    formula.term.args?.forEach(declareTerm);
  }
}

function isClause(formula: FormulaNode): boolean {
  if (formula.kind === "|") return formula.args.every(isClause);
  const atom = formula.kind === "~" ? formula.args[0] : formula;
  return atom.kind === "atom" || atom.kind === "=";
}

function formOf(statement: string): string {
  if (statement.startsWith("include")) return "a file is included as in `include('Axioms/SET001.ax').`";
  if (statement.startsWith("cnf")) return "a clause has the form `cnf(name, axiom, ~p(X) | q(f(X))).`";
  return "a formula has the form `fof(name, axiom, ![X]: (p(X) => (q(X) & r))).`, with brackets between different connectives";
}

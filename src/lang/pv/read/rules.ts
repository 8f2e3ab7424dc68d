/* Rewrite rules and equations. */
import { exactTheory } from "../../../algebra/equations/theory.js";
import { Bindings } from "../../../attacker/symbolic/bindings.js";
import { Unifier } from "../../../attacker/symbolic/unifier.js";
import { checkpoint } from "../../../base/limits.js";
import { placeOf, type Span } from "../../../base/source.js";
import type { Equation } from "../../../logic/problem.js";
import { substituteAll, variablesFrom } from "../../../logic/substitution.js";
import { occursIn, subterms } from "../../../logic/subterms.js";
import { apply, type Term } from "../../../logic/term.js";
import { unify } from "../../../logic/unification.js";
import type { Destructor, RewriteRule } from "../../../model/process.js";
import { UNKNOWN } from "./findings.js";
import type { Globals, Namespace } from "./globals.js";
import { NO_BINDINGS, StatementReader } from "./statement.js";
import type { Declared, Identifier, RuleNode, TermNode } from "./syntax.js";

interface DestructorParts {
  readonly name: Identifier;
  readonly argumentTypes: readonly string[];
  readonly type: string;
}

/** Without `fun`, the first rule gives the destructor its name and its types. */
export function readDestructor(
  { declared, rules: nodes }: Declared<"reduc">,
  globals: Globals,
  namespace: Namespace,
): (DestructorParts & { readonly rules: RewriteRule[] }) | undefined {
  const { findings } = globals;
  let head: DestructorParts | undefined = declared && {
    name: declared.name,
    argumentTypes: declared.types.map((type) => globals.type(type, namespace)),
    type: globals.type(declared.type, namespace),
  };
  const rules: RewriteRule[] = [];
  for (const { variables, body, arrow, isOtherwise, span } of nodes) {
    const reader = new StatementReader(globals, namespace, variables, "a rewrite rule");
    const [rule, bindings] = reader.withoutLets(body, NO_BINDINGS);
    if (arrow || rule.kind !== "infix" || rule.operator !== "=" || rule.left.kind !== "name") {
      findings.error(span, "a rewrite rule has the form NAME(TERM, ...) = TERM");
      continue;
    }
    const side = (node: TermNode): { term: Term | "fail"; type: string } => {
      if (node.kind !== "fail") return reader.term(node, bindings);
      if (!head) findings.error(node.span, "fail needs the destructor's types: fun NAME(TYPE, ...): TYPE reduc ...");
      return { term: "fail", type: UNKNOWN };
    };
    const { name, args: written = [] } = rule.left;
    const args = written.map(side);
    const onLeft = reader.variables.length;
    const result = side(rule.right);
    head ??= { name, argumentTypes: args.map(({ type }) => type), type: result.type };
    if (name.name !== head.name.name)
      findings.error(name.span, `these rules define ${head.name.name}; ${name.name} needs a declaration of its own`);
    else if (findings.expectArguments(name, written, args, head.argumentTypes))
      findings.expectType(rule.right.span, `the result of ${name.name}`, result.type, head.type);
    const read = { args: args.map(({ term }) => term), result: result.term, isOtherwise, span };
    rules.push({ ...read, variables: reader.variables, mayFail: reader.mayFail });
    checkVariables(rules.at(-1)!, onLeft, rule.right.span, globals);
  }
  return head && { ...head, rules };
}

function checkVariables(rule: RewriteRule, onLeft: number, right: Span, { findings }: Globals): void {
  const { args, result, variables, mayFail, span } = rule;
  const messages = (sides: readonly (Term | "fail")[]): Term[] => sides.filter((side) => side !== "fail");
  const left = new Set(subterms(messages(args)));
  const loose = [...subterms(messages([result]))].find((term) => term.variable >= 0 && !left.has(term));
  if (loose && (loose.variable >= onLeft || !findings.hasErrors))
    findings.error(right, `${variables[loose.variable]} is in the result of this rule, but not in its arguments`);
  const inner = [...subterms(messages([...args, result]).flatMap((term) => term.args))];
  const misplaced = inner.find((term) => mayFail.includes(term.variable));
  if (misplaced)
    findings.error(span, `${variables[misplaced.variable]} may fail, so it cannot stand under a constructor`);
}

/**
 * Refuses two rules of a destructor that can give two results for the same arguments. Results that an equation might
 * make equal pass: the translation follows both rules.
 */
export function checkDeterminism(
  destructors: readonly Destructor[],
  equations: readonly Equation[],
  { findings, signature }: Globals,
): void {
  const rewritten = new Set(
    [...subterms(equations.flatMap(({ left, right }) => [left, right]))].map(({ symbol }) => symbol),
  );
  const isFree = (terms: readonly Term[]): boolean =>
    [...subterms(terms)].every((term) => !term.hasSum && (term.variable >= 0 || !rewritten.has(term.symbol)));
  for (const { name, rules } of destructors) {
    const plain = rules.filter(({ args, result }) => ![...args, result].includes("fail"));
    for (const [i, later] of plain.entries()) {
      if (later.isOtherwise || findings.hasErrors) continue;
      const renaming = variablesFrom(
        Math.max(...plain.map(({ variables }) => variables.length)),
        later.variables.length,
      );
      const [result, ...args] = substituteAll([later.result, ...later.args] as Term[], renaming);
      const together = signature.function("arguments of a rule", args.length);
      const clash = plain.slice(0, i).find((earlier) => {
        checkpoint();
        const [given, ...patterns] = [earlier.result, ...earlier.args] as Term[];
        if ([...args, ...patterns].some(({ hasSum }) => hasSum)) return false;
        const unifier = unify(apply(together, patterns), apply(together, args));
        const results = unifier && substituteAll([given, result], unifier);
        return results !== undefined && results[0] !== results[1] && isFree(results);
      });
      if (clash) {
        const message = `this rule and the one at line ${placeOf(clash.span).line} give ${name} two results for the same arguments`;
        findings.error(
          later.span,
          `${message}; to try rules in order, declare ${name} with fun and join them by otherwise`,
        );
      }
    }
  }
}

/** A test that gives `false` is never taken to give `true` as well, so the equations must keep the two apart. */
export function checkConsistency(equations: readonly Equation[], { findings, signature, builtIn }: Globals): void {
  const [about, other] = [builtIn.true, builtIn.false].map((truth) =>
    equations.findLast(({ left, right }) => occursIn(truth, left) || occursIn(truth, right)),
  );
  if (!about || !other || findings.hasErrors) return;
  const theory = exactTheory(equations);
  if ("why" in theory) return;
  if (new Unifier(signature, theory).unify([builtIn.true], [builtIn.false], new Bindings()).length > 0)
    findings.error(
      other.span,
      "the equations make true equal to false; to try cases in order, use reduc and otherwise",
    );
}

/** `M` alone means `M = true`. `M <> N` only states what holds anyway, and gives no equation. */
export function readEquation(node: RuleNode, globals: Globals, namespace: Namespace): Equation | undefined {
  const { findings, builtIn } = globals;
  const reader = new StatementReader(globals, namespace, node.variables, "an equation");
  const [body, bindings] = reader.withoutLets(node.body, NO_BINDINGS);
  if (node.arrow) return findings.error(node.span, "an equation has the form TERM = TERM");
  const isComparison = body.kind === "infix" && (body.operator === "=" || body.operator === "<>");
  const left = reader.term(isComparison ? body.left : body, bindings);
  const right = isComparison ? reader.term(body.right, bindings) : { term: builtIn.true, type: "bool" };
  if (isComparison) findings.expectType(body.right.span, "like the left side, the right", right.type, left.type);
  else findings.expectType(body.span, "an equation without =", left.type, "bool");
  if (isComparison && body.operator === "<>") return undefined;
  // Comparisons are decided in the natural numbers, which an equation must leave as they are.
  if (left.type === "nat" && left.term !== right.term)
    return findings.error(body.span, "an equation cannot make two natural numbers equal");
  const isNumber = ({ term }: { term: Term }): boolean => term === builtIn.zero || term.symbol === builtIn.successor;
  if ([left, right].some(isNumber) && left.term !== right.term)
    return findings.error(body.span, "a side of an equation cannot be a natural number, even under a type converter");
  return { left: left.term, right: right.term, variables: reader.variables, span: node.span };
}

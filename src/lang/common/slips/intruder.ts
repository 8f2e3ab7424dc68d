import { featuresOf } from "../../../logic/features.js";
import { atomsOf, type InputClause, type Problem } from "../../../logic/problem.js";
import { outlineOf } from "../../../logic/rows/rows.js";
import { occursIn, subterms } from "../../../logic/subterms.js";
import { Sym, Term } from "../../../logic/term.js";
import type { Warn } from "./warn.js";

/** Abilities that the user may believe the intruder has, though the file does not give them. */
export function idleIntruder(problem: Problem, warn: Warn): void {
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

const CIPHER = /^(?:[sa]|pk|pub|a?sym)?_?(?:enc|(?:en)?crypt)$/i;

/** A message that nothing takes apart keeps its contents secret whoever has the key. */
export function unopenedMessages(problem: Problem, warn: Warn): void {
  const { clauses, equations } = outlineOf(problem);
  const isContainer = ({ name, arity, kind }: Sym): boolean =>
    kind === "function" && (name === "pair" ? arity === 2 : arity >= 2 && CIPHER.test(name));
  const sealed = new Set(problem.signature.operators.filter(isContainer));
  for (const { symbol } of subterms(equations.flatMap(({ left, right }) => [left, right]))) sealed.delete(symbol);
  for (const { hypotheses, conclusions } of clauses) {
    const results = conclusions.flatMap(({ args }) => args);
    for (const { symbol, args } of sealed.size > 0 ? subterms(hypotheses) : [])
      if (sealed.has(symbol) && results.some((result) => args.some((arg) => occursIn(result, arg))))
        sealed.delete(symbol);
  }
  for (const { conclusions, span } of clauses) {
    if (span.source.isBuiltIn) continue;
    for (const { symbol } of sealed.size > 0 ? subterms(conclusions) : [])
      if (sealed.delete(symbol)) warn(span, symbol.name, cureFor(symbol));
  }
}

function cureFor({ name, arity }: Sym): string {
  if (name === "pair")
    return 'no clause takes tuples apart, so their fields stay secret; "use dolev_yao." lets the intruder';
  const fault = "so the intruder cannot decrypt even with the key";
  if (name === "enc" && arity === 2) return `no clause opens {M}K, ${fault}; "use dolev_yao." lets it`;
  if (name === "aenc" && arity === 2) return `no clause opens aenc, ${fault}; "use public_key." lets it`;
  return `no clause opens ${name}, ${fault}; write {M}K, or add a clause such as I(${name}(X, K)), I(K) -> I(X)`;
}

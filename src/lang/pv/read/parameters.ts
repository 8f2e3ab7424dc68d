/*
 * ProVerif binds the parameters of a `letfun` before it evaluates the term around the call. Where the call lies in a
 * branch that is not taken, or its argument fails, a parameter gets a public stand-in, so `secret x` fails there
 * although no run gives `x` a value. Neither verdict would be safe for such a parameter.
 */
import { checkpoint } from "../../../base/limits.js";
import { partsOf, walk } from "../../../model/process-walk.js";
import type { Binder, Expression, Process } from "../../../model/process.js";

/** The variables of terms that may be left without a value when the process evaluates the whole term. */
export function skippableBinders(process: Process): Set<Binder> {
  const skippable = new Set<Binder>();
  const failing = new Set<Binder>();
  const inTerms = new Set<Process | Expression>();

  /** Says whether the term may fail. */
  const visit = (term: Expression, isSkippable: boolean): boolean => {
    checkpoint();
    // A number is a long chain of successors.
    while (term.kind === "construct" && term.args.length === 1) term = term.args[0];
    if (term.kind === "variable") return failing.has(term.binder);
    const isPattern = term.kind === "bind" ? precedesMatch(term) : term.kind === "get";
    const failures = (partsOf(term) as Expression[]).map((part, i) =>
      visit(part, isSkippable || isPattern || (term.kind === "let" && i > 0)),
    );
    const hasFailingPart = failures.includes(true);
    switch (term.kind) {
      case "construct":
      case "predicate":
        return hasFailingPart;
      case "operator":
        return hasFailingPart || term.operator === ">" || term.operator === ">=";
      case "bind":
        if (hasFailingPart) failing.add(term.binder);
        return visit(term.next, isSkippable);
      case "new":
      case "event":
      case "insert":
        return visit(term.next, isSkippable) || hasFailingPart;
      case "let": {
        const mayMiss = hasFailingPart || term.pattern.kind !== "variable";
        if (term.pattern.kind === "variable" && (isSkippable || mayMiss)) skippable.add(term.pattern.binder);
        const [next, otherwise] = [visit(term.next, isSkippable || mayMiss), visit(term.otherwise, true)];
        return next || (mayMiss && otherwise);
      }
      case "if":
      case "get":
      case "suchthat":
        if (term.kind === "get" && term.condition) visit(term.condition, true);
        return [visit(term.next, true), visit(term.otherwise, true), hasFailingPart].includes(true);
      default:
        return true;
    }
  };

  const enter = (term: Expression, isSkippable: boolean): boolean => {
    walk(term, (point) => void inTerms.add(point));
    return visit(term, isSkippable);
  };
  walk(process, (point) => {
    if (inTerms.has(point) || point.kind === "parallel") return;
    if (point.kind === "get" && point.condition) enter(point.condition, true);
    for (const part of partsOf(point) as Expression[])
      if (enter(part, false) && point.kind === "bind") failing.add(point.binder);
  });
  return skippable;
}

/** Whether it may hold an operand of a pattern, which has been put in front of its step. */
function precedesMatch(step: Expression): boolean {
  while (step.kind === "bind") step = step.next;
  return step.kind === "get" || (step.kind === "let" && step.pattern.kind !== "variable");
}

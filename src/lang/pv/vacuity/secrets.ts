/* Secrets that are kept only because the process has nothing to do with them. */
import { type Diagnostic, diagnostic } from "../../../base/diagnostic.js";
import { listAt } from "../../../base/lists.js";
import { atomsOf, nameOfStatement } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import type { Sym, Term } from "../../../logic/term.js";
import type { ProcessQuery } from "../../../model/process-query.js";
import { bindersOf, walk } from "../../../model/process-walk.js";
import type { Binder, ProcessModel } from "../../../model/process.js";

interface Uses {
  /** Those in the process, and those that a rule, an equation or a clause could bring into it. */
  readonly symbols: ReadonlySet<Sym>;
  readonly variables: ReadonlySet<Binder>;
  readonly bindersByName: ReadonlyMap<string, readonly Binder[]>;
}

export function secretWarnings(model: ProcessModel): Diagnostic[] {
  const uses = usesIn(model);
  const warnings = model.queries.flatMap((query) => [
    ...freeSecretsOf(query, model).flatMap((name) => freeNameWarning(name, query, model, uses) ?? []),
    ...freshSecretsOf(query, model).flatMap((binders) =>
      binders.some((binder) => uses.variables.has(binder))
        ? []
        : diagnostic(
            "warning",
            binders[0].span,
            `the process makes ${binders[0].name} but never uses it, so the query on ${nameOfStatement({ span: query.span })} proves nothing`,
            "unused-secret",
          ),
    ),
  ]);
  return [...new Map(warnings.map((warning) => [`${warning.line} ${warning.message}`, warning])).values()];
}

/** A `let` or an input may pass the free name on under its own name. Only a `new` is sure to make another. */
function freeNameWarning(symbol: Sym, query: ProcessQuery, model: ProcessModel, uses: Uses): Diagnostic | undefined {
  const { name } = symbol;
  const namesakes = uses.bindersByName.get(name) ?? [];
  const fresh = namesakes.find((binder) => model.restrictions.some((restriction) => restriction.binder === binder));
  const isUsed = uses.symbols.has(symbol);
  const shadow = isUsed ? fresh : (fresh ?? namesakes[0]);
  if (!shadow) {
    const message = `the process never uses ${name}, so this query proves nothing`;
    return isUsed ? undefined : diagnostic("warning", query.span, message, "unused-secret");
  }
  const about = `this ${name} shadows the free name that the query on ${nameOfStatement({ span: query.span })} asks about`;
  const effect = isUsed ? "so the query says nothing of this one" : "and the process never uses that one";
  const remedy = fresh ? `attacker(new ${name})` : `secret ${name}`;
  return diagnostic(
    "warning",
    shadow.span,
    `${about}, ${effect}; to ask about it, write query ${remedy}`,
    "shadowed-secret",
  );
}

function knownTermsOf(query: ProcessQuery): Term[] {
  return query.kind === "correspondence"
    ? query.premises.flatMap((fact) => (fact.kind === "attacker" ? fact.message : []))
    : [];
}

/** The private names in what the attacker is to know. An equation might cancel one that lies below its symbol. */
function freeSecretsOf(query: ProcessQuery, { constructors, equations }: ProcessModel): Sym[] {
  const terms = knownTermsOf(query);
  const candidates = equations.length > 0 || terms.some(({ hasSum }) => hasSum) ? terms : [...subterms(terms)];
  return candidates
    .map(({ symbol }) => symbol)
    .filter((symbol) => symbol.arity === 0 && constructors.get(symbol)?.isPublic === false);
}

/** For each `attacker(new n)`, or `secret n` that is about fresh names only, the binders of those names. */
function freshSecretsOf(query: ProcessQuery, { restrictions }: ProcessModel): (readonly Binder[])[] {
  if (query.kind === "secret") {
    const areFresh = query.binders.every((binder) => restrictions.some((restriction) => restriction.binder === binder));
    return areFresh && query.binders.length > 0 ? [query.binders] : [];
  }
  const asked = knownTermsOf(query).map((term) => term.variable);
  return (query.kind === "correspondence" ? query.names : [])
    .filter((name) => asked.includes(name.variable) && name.restrictions.length > 0)
    .map((name) => name.restrictions.map(({ binder }) => binder));
}

function usesIn({ process, destructors, equations, clauses }: ProcessModel): Uses {
  const stated = [
    ...destructors.flatMap(({ rules }) => rules.flatMap(({ args, result }) => [...args, result])),
    ...equations.flatMap(({ left, right }) => [left, right]),
    ...clauses.flatMap(atomsOf),
  ];
  const symbols = new Set([...subterms(stated.filter((term) => term !== "fail"))].map(({ symbol }) => symbol));
  const variables = new Set<Binder>();
  const bindersByName = new Map<string, Binder[]>();
  walk(process, (point) => {
    if (point.kind === "construct") symbols.add(point.symbol);
    if (point.kind === "variable") variables.add(point.binder);
    for (const binder of bindersOf(point)) listAt(bindersByName, binder.name).push(binder);
  });
  return { symbols, variables, bindersByName };
}

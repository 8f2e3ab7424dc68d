import { placeOf, type Span } from "../base/source.js";
import type { Signature, Term } from "./term.js";

/** If all hypotheses hold, one of the conclusions does. No conclusion means `false`. */
export interface Clause {
  readonly hypotheses: readonly Term[];
  readonly conclusions: readonly Term[];
}

/** Something that the user wrote. Variable `n` in its terms is called `variables[n]`. */
export interface Statement {
  readonly label?: string;
  readonly variables: readonly string[];
  readonly span: Span;
}

/** The value that a loop gave its variable. */
export interface Choice {
  readonly name: string;
  readonly value: Term;
}

export interface InputClause extends Clause, Statement {
  /** Which copy of a repeated statement this is. */
  readonly choices?: readonly Choice[];
  /** Absent if the user wrote the clause. */
  readonly provenance?: Provenance;
}

/** Why a reader or a translation made a clause. It is plain data, so it crosses threads. */
export type Provenance =
  /** It gives `=` its meaning. */
  | { readonly kind: "equality" }
  /** It says that two numbers or distinct objects differ. */
  | { readonly kind: "distinctness" }
  /** It is a send or a claim of a protocol's role. */
  | { readonly kind: "role"; readonly role: string };

export interface Equation extends Statement {
  readonly left: Term;
  readonly right: Term;
}

export interface Query extends Statement {
  /** The query as written, without keyword or label. */
  readonly text: string;
  /** Asks for one instance of all these atoms. Null is the query `false`: are the clauses contradictory? */
  readonly atoms: readonly Term[] | null;
}

export interface Problem {
  readonly signature: Signature;
  readonly clauses: readonly InputClause[];
  readonly equations: readonly Equation[];
  readonly queries: readonly Query[];
}

export function atomsOf(clause: Clause): Term[] {
  return clause.hypotheses.concat(clause.conclusions);
}

/** The clause that denies the query; none for the query `false`. */
export function negation(query: Query): InputClause | undefined {
  const { atoms, label, variables, span } = query;
  return atoms ? { hypotheses: atoms, conclusions: [], label, variables, span } : undefined;
}

/** The problem's clauses, then the negations of its queries. */
export function clausesAndQueries(problem: Problem): InputClause[] {
  return problem.clauses.concat(problem.queries.flatMap((query) => negation(query) ?? []));
}

/** Its label, or else where it stands. */
export function nameOfStatement({ label, span }: Pick<Statement, "label" | "span">): string {
  return label ?? `${span.source.isIncluded ? `${span.source.name} ` : ""}line ${placeOf(span).line}`;
}

export function isEqualityAxiom({ provenance }: Pick<InputClause, "provenance">): boolean {
  return provenance?.kind === "equality" || provenance?.kind === "distinctness";
}

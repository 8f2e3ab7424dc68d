import { placeOf, type Span } from "../base/source.js";
import type { Signature, Sym, Term } from "./term.js";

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
  /**
   * Constants that stand for universal variables, in hypotheses `s <> t` and nowhere else. Such a hypothesis holds if
   * no values for them make the two sides equal. Each hypothesis binds its own.
   */
  readonly universals?: readonly Sym[];
  readonly naturals?: Naturals;
  /** Predicates that no clause concludes and that may hold of anything, such as the events that have happened. */
  readonly blocking?: readonly Sym[];
  /** Equations that a translation has compiled into the clauses. `equations` is then empty. */
  readonly compiled?: CompiledTheory;
  readonly lemmas?: readonly Lemma[];
  readonly hints?: Hints;
}

/** The natural numbers as terms, and three predicates on them that no clause concludes. */
export interface Naturals {
  readonly zero: Sym;
  /** `x + 2` is `successor(successor(x))`. */
  readonly successor: Sym;
  readonly isNatural: Sym;
  readonly isNotNatural: Sym;
  /** Holds of two natural numbers if the first is at least the second, and of nothing else. */
  readonly atLeast: Sym;
}

export interface RewriteRule {
  readonly left: Term;
  readonly right: Term;
}

/** Clauses are unified as they are written. Only `<>` and a lemma's equalities are meant modulo these equations. */
export interface CompiledTheory {
  /**
   * For each symbol `f` that heads an equation, all its rules `f(M1, ..., Mn) -> N`, the identity among them: any two
   * equal terms evaluate to a common one, from the inside out and with one rule for each such symbol.
   */
  readonly variants: readonly RewriteRule[];
  /** No fact that matters holds an instance of one of these terms, since it would not be in normal form. */
  readonly reducible: readonly Term[];
}

/**
 * What is known of every run that matters: whenever facts that match the premises hold, so does one of the cases.
 * A search may use it or not, so a derivation may break it.
 */
export interface Lemma {
  readonly premises: readonly Term[];
  /**
   * Each is a conjunction of blocking atoms, constraints and equalities (`signature.equals`). A variable that is in no
   * premise is existential. With no case, the premises never hold.
   */
  readonly cases: readonly (readonly Term[])[];
  /** Whether a premise may match a clause's conclusion too. It must not if the lemma is being proved by induction. */
  readonly matchesConclusion: boolean;
}

/** Advice to the search. It changes no verdict. */
export interface Hints {
  readonly selection: readonly SelectionHint[];
  /** Atoms of which no instance is said to be derivable. That counts only once the search has proved it. */
  readonly underivable: readonly Term[];
}

/** ProVerif's `nounif` and `select`. */
export interface SelectionHint {
  readonly pattern: Term;
  /** The pattern's variables that match any term. The others match only variables. */
  readonly wildcards: readonly number[];
  /** Below zero: avoid resolving on such an atom, the more the lower. Above: prefer it. */
  readonly weight: number;
  readonly on: "hypothesis" | "conclusion";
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

/** `<>` and the predicates of arithmetic. */
export function constraintPredicates({ signature, naturals }: Problem): Sym[] {
  return [signature.differs, ...(naturals ? [naturals.isNatural, naturals.isNotNatural, naturals.atLeast] : [])];
}

/** Its label, or else where it stands. */
export function nameOfStatement({ label, span }: Pick<Statement, "label" | "span">): string {
  return label ?? `${span.source.isIncluded ? `${span.source.name} ` : ""}line ${placeOf(span).line}`;
}

/** A lemma on facts that clauses conclude holds only in runs, so each derivation must keep to the facts of its run. */
export function keepsToRuns({ lemmas = [], blocking = [] }: Problem): boolean {
  return lemmas.some(({ premises }) => premises.some(({ symbol }) => !blocking.includes(symbol)));
}

/**
 * Whether a search may rewrite facts by the clause, as when it replaces data by its parts. A role's clause says only
 * what may happen, so its conclusion need not be a fact of the run.
 */
export function mayRewriteBy({ provenance }: InputClause, problem: Problem): boolean {
  return provenance?.kind !== "role" || !keepsToRuns(problem);
}

export function isEqualityAxiom({ provenance }: Pick<InputClause, "provenance">): boolean {
  return provenance?.kind === "equality" || provenance?.kind === "distinctness";
}

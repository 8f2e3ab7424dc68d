/* What a process model asks and assumes. Variable `n` in a statement's terms is called `variables[n]`. */
import type { Statement } from "../logic/problem.js";
import { variablesOf } from "../logic/subterms.js";
import type { Term } from "../logic/term.js";
import type { Binder, Restriction } from "./process.js";

export type ProcessQuery = Statement & {
  /** The query as written. */
  readonly text: string;
  /** A lemma is reported like a query, and once it is proved it may be used for the others. */
  readonly isLemma: boolean;
} & (
    | ({ readonly kind: "correspondence" } & Correspondence)
    /** `secret x`: the attacker has no value that one of these binders takes. */
    | { readonly kind: "secret"; readonly binders: readonly Binder[] }
    | { readonly kind: "unchecked"; readonly reason: string }
  );

/** Only the runs in which it holds count. It is not proved. */
export interface ProcessAssumption extends Statement, Correspondence {
  readonly kind: "axiom" | "restriction";
  readonly text: string;
  /** Whether it is a restriction that a fact after its last premise may satisfy, as in ProVerif 2.05. */
  readonly looksAhead?: true;
}

/** Whenever all premises hold, the conclusion does. Secrecy and reachability have the conclusion `false`. */
export interface Correspondence {
  readonly premises: readonly Fact[];
  readonly conclusion: Conclusion;
  /** By variable. */
  readonly types: readonly string[];
  readonly names: readonly BoundName[];
}

/** `new n[x = M, !1 = i]`: the variable stands for a name that one of the restrictions makes. */
export interface BoundName {
  readonly variable: number;
  readonly restrictions: readonly Restriction[];
  /** The variable that is meant at each restriction, or a replication above it, counted from the outermost as 1. */
  readonly bindings: readonly (readonly [of: ReadonlyMap<Restriction, Binder> | number, value: Term])[];
}

export type Fact = {
  /** The variable in `@i`. */
  readonly time?: number;
} & (
  | { readonly kind: "attacker"; readonly message: Term; readonly phase: number }
  | { readonly kind: "mess"; readonly channel: Term; readonly message: Term; readonly phase: number }
  | { readonly kind: "table"; readonly entry: Term; readonly phase: number }
  | { readonly kind: "event"; readonly event: Term; readonly isInjective: boolean }
  | { readonly kind: "predicate"; readonly atom: Term }
  | Comparison
);

export type Comparison =
  | { readonly kind: "=" | "<>" | ">=" | ">"; readonly left: Term; readonly right: Term }
  | { readonly kind: "is_nat"; readonly value: Term }
  /** Between the variables of two facts' times. */
  | {
      readonly kind: "times";
      readonly relation: "=" | "<>" | "<" | "<=";
      readonly left: number;
      readonly right: number;
    };

/** An empty `and` is true, and an empty `or` is false. */
export type Conclusion =
  | Fact
  | { readonly kind: "and" | "or"; readonly parts: readonly Conclusion[] }
  | { readonly kind: "nested"; readonly premise: Fact; readonly conclusion: Conclusion };

/** Advice for the search, which cannot change a verdict. `not` claims that the fact never holds. */
export interface Hint extends Statement, Pick<Correspondence, "names"> {
  readonly kind: "not" | "nounif" | "select";
  readonly fact: Fact;
  /** The variables written `*x`, which match any term. The others match variables only. */
  readonly wildcards: readonly number[];
  readonly weight?: number;
}

/** The variables at the restriction whose values the names are given by. */
export function askedBinders(names: readonly BoundName[], restriction: Restriction): Binder[] {
  const bindings = names.flatMap((name) => name.bindings);
  return [...new Set(bindings.flatMap(([of]) => (typeof of === "number" ? [] : (of.get(restriction) ?? []))))];
}

export function termsOf(fact: Fact): Term[] {
  switch (fact.kind) {
    case "attacker":
      return [fact.message];
    case "mess":
      return [fact.channel, fact.message];
    case "table":
      return [fact.entry];
    case "event":
      return [fact.event];
    case "predicate":
      return [fact.atom];
    case "is_nat":
      return [fact.value];
    case "times":
      return [];
    default:
      return [fact.left, fact.right];
  }
}

/** The names in the terms, and those in their bindings. */
export function reachedNames(terms: readonly Term[], names: readonly BoundName[]): BoundName[] {
  const variables = variablesOf(terms);
  const found = names.filter((name) => variables.includes(name.variable));
  if (found.length === 0) return [];
  const rest = names.filter((name) => !found.includes(name));
  return [
    ...found,
    ...reachedNames(
      found.flatMap(({ bindings }) => bindings.map(([, value]) => value)),
      rest,
    ),
  ];
}

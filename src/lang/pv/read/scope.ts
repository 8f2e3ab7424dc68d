import type { Binder } from "../../../model/process.js";
import type { Namespace } from "./globals.js";

interface Variable {
  /** Its name in the whole file. ProVerif expands a `def` by renaming, so a variable captures whatever gets that name. */
  readonly name: string;
  readonly binder: Binder;
  readonly outer?: Variable;
}

/** What surrounds a place in the process. */
export interface Scope {
  readonly namespace: Namespace;
  /** The innermost variable. A macro's body sees its parameters, and none of its caller's variables. */
  readonly variables?: Variable;
  readonly phase: number;
  /** The level of the last `sync` above. */
  readonly barrier: number;
  readonly replications: number;
  /** Goes before the tags of synchronisations. */
  readonly tagPrefix: string;
  readonly isInTerm: boolean;
  /** Whether this is the copy of a replicated process whose names the attacker learns. */
  readonly isCompromised: boolean;
}

export function outermost(namespace: Namespace): Scope {
  return { namespace, phase: 0, barrier: 0, replications: 0, tagPrefix: "", isInTerm: false, isCompromised: false };
}

export function withBinders(scope: Scope, binders: readonly Binder[]): Scope {
  let { variables } = scope;
  for (const binder of binders) variables = { name: scope.namespace(binder.name), binder, outer: variables };
  return variables === scope.variables ? scope : { ...scope, variables };
}

/** `name` is one in the whole file. */
export function binderNamed({ variables }: Scope, name: string): Binder | undefined {
  while (variables && variables.name !== name) variables = variables.outer;
  return variables?.binder;
}

export function* namesIn({ variables }: Scope): Iterable<string> {
  for (; variables; variables = variables.outer) yield variables.binder.name;
}

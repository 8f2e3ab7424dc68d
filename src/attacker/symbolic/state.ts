/* What symbolic evaluation knows at one point of one branch. It is a value, so branches share what they have in common. */
import type { Sym, Term } from "../../logic/term.js";
import type { Binder, Expression, Process } from "../../model/process.js";
import { Bindings } from "./bindings.js";
import { PersistentArray } from "./persistent-array.js";

export type Value = Term | "fail";

/** Terms here are read under `bindings`, and modulo the equations. */
export interface State<Extra> {
  readonly bindings: Bindings;
  /** By the binder's id. */
  readonly scope: PersistentArray<Value>;
  readonly constraints: readonly Constraint[];
  /** What the effects keep. */
  readonly extra: Extra;
}

export type Constraint =
  /** No values for the variables in the range make all pairs equal. Those variables occur nowhere else. */
  | {
      readonly kind: "differs";
      readonly lefts: readonly Term[];
      readonly rights: readonly Term[];
      readonly universals: readonly [from: number, to: number];
    }
  | { readonly kind: "isNatural" | "isNotNatural"; readonly args: readonly [Term] }
  /** Both are natural numbers, and the first is at least the second. */
  | { readonly kind: "atLeast"; readonly args: readonly [Term, Term] };

export type At<Kind> = Extract<Process | Expression, { readonly kind: Kind }>;

/** The steps whose meaning depends on the rest of the run. Each returns the states in which evaluation goes on. */
export interface Effects<Extra> {
  name(point: At<"new">, state: State<Extra>): [name: Term, state: State<Extra>];
  event(point: At<"event">, event: Term, state: State<Extra>): State<Extra>[];
  insert(point: At<"insert">, entry: Term, state: State<Extra>): State<Extra>[];
  /** The entry, whose arguments are new variables, is in the table. Patterns and condition are tested afterwards. */
  get(point: At<"get">, entry: Term, state: State<Extra>): State<Extra>[];
  /** For `suchthat`, the binders are in scope already, with new variables as values. */
  holds(point: At<"suchthat" | "predicate">, atom: Term, state: State<Extra>): State<Extra>[];
  /** No entry fits, or the predicate does not hold. For `suchthat`, of no values for the binders in the atom. */
  absent(point: At<"get" | "suchthat" | "predicate">, state: State<Extra>, atom?: Term): State<Extra>[];
  /** The binder has just got a message as its value. */
  bound(binder: Binder, value: Term, state: State<Extra>): State<Extra>[];
}

export function initialState<Extra>(extra: Extra): State<Extra> {
  return { bindings: new Bindings(), scope: PersistentArray.empty(), constraints: [], extra };
}

export function constrained<Extra>(state: State<Extra>, constraint: Constraint): State<Extra> {
  return { ...state, constraints: [...state.constraints, constraint] };
}

/** How many successors lie around the term, and what lies inside them. */
export function splitNumber(term: Term, successor: Sym, bindings: Bindings): [count: number, base: Term] {
  let [count, base] = [0, bindings.follow(term)];
  for (; base.symbol === successor; count++) base = bindings.follow(base.args[0]);
  return [count, base];
}

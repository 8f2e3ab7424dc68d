/* The results of symbolic evaluation, and how they are put together. */
import { apply, Term } from "../../logic/term.js";
import type { Expression } from "../../model/process.js";
import type { State, Value } from "./state.js";

export interface Outcome<Extra> {
  readonly state: State<Extra>;
  readonly value: Value;
}

/** The states in which a test holds, and those in which it does not. */
export interface Split<Extra> {
  readonly yes: State<Extra>[];
  readonly no: State<Extra>[];
}

export interface Ways<Extra> extends Split<Extra> {
  readonly failed?: State<Extra>[];
}

export function joined<Item, Extra>(
  items: readonly Item[],
  waysOf: (item: Item) => Ways<Extra>,
): Required<Ways<Extra>> {
  const all: Required<Ways<Extra>> = { yes: [], no: [], failed: [] };
  for (const item of items) {
    const { yes, no, failed = [] } = waysOf(item);
    all.yes.push(...yes);
    all.no.push(...no);
    all.failed.push(...failed);
  }
  return all;
}

export function valued<Extra>(states: readonly State<Extra>[], value: Value): Outcome<Extra>[] {
  return states.map((state) => ({ state, value }));
}

export function areMessages(values: readonly Value[]): values is readonly Term[] {
  return !values.includes("fail");
}

/** The value of an expression of constructors and bound variables; nothing for any other. */
export function plainValue<Extra>(expression: Expression, state: State<Extra>): Value | undefined {
  if (expression.kind === "variable") return state.scope.get(expression.binder.id);
  if (expression.kind === "fail") return "fail";
  if (expression.kind !== "construct") return undefined;
  const args: Value[] = [];
  for (const arg of expression.args) {
    const value = plainValue(arg, state);
    if (!value) return undefined;
    args.push(value);
  }
  return areMessages(args) ? apply(expression.symbol, args) : "fail";
}

import type { TermRow } from "./term-table.js";

/**
 * A run of a process that violates a query. A step's position is its time, and names what the attacker learns by it.
 * Thread 0 is the main process, and the others are numbered as they start. Between its steps a thread runs `new`,
 * `let` and `if` by itself. In `terms`, the constant `#3` is the third name that anyone has made in the run.
 */
export interface ProcessRun {
  readonly kind: "process-run";
  readonly terms: readonly TermRow[];
  readonly steps: readonly RunStep[];
  /** One instance of the premises that lacks its conclusion, or several that cannot each have their own. */
  readonly violation: readonly PremiseInstance[];
}

export interface PremiseInstance {
  /** For each premise the step at which it holds, or null for a constraint. `secret x` has the attacker's step. */
  readonly steps: readonly (number | null)[];
  /** For each variable of the query the row of its value, or null if the premises give it none. */
  readonly values: readonly (number | null)[];
}

export type RunStep = ThreadStep | Computation | { readonly kind: "phase"; readonly phase: number };

/** A `channel` or a `message` is the earlier step by which the attacker learnt it. */
export type ThreadStep = { readonly thread: number } & (
  | { readonly kind: "fork" | "copy" | "event" | "insert" | "sync" }
  | { readonly kind: "out"; readonly channel: number }
  | { readonly kind: "in"; readonly channel: number; readonly message: number }
  /** An output goes straight to another thread's input. With the `channel`, the attacker overhears it. */
  | { readonly kind: "pass"; readonly receiver: number; readonly channel: number | null }
  /** `entry` is the step that inserted it, or null for `else`. */
  | { readonly kind: "get"; readonly entry: number | null }
  /** The rows of the values that `suchthat` binds, or null for `else`. A test of a predicate binds none. */
  | { readonly kind: "suchthat"; readonly values: readonly number[] | null }
);

/** A step of the attacker's recipes. Arguments are earlier steps. */
export type Computation =
  | { readonly kind: "new"; readonly type: string }
  /** A null argument is `fail`. */
  | { readonly kind: "construct" | "destruct"; readonly name: string; readonly args: readonly (number | null)[] }
  | { readonly kind: "xor"; readonly args: readonly number[] }
  /** Takes an argument out of a tuple or another data constructor. */
  | { readonly kind: "project"; readonly from: number; readonly index: number };

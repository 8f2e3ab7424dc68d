import type { TermRow } from "./term-table.js";

/**
 * A run of a process that violates a query. A step's position is its time, and names what the attacker learns by it.
 * Between its steps a thread runs `new`, `let`, `if` and `|` by itself. In `terms`, the constant `#12.3` is the name
 * that the binder 12 gets in session 3, and `@2:key` is the attacker's second name, of type `key`.
 */
export interface ProcessRun {
  readonly kind: "process-run";
  readonly terms: readonly TermRow[];
  readonly steps: readonly RunStep[];
  /** One instance of the premises that lacks its conclusion, or several that cannot each have their own. */
  readonly violation: readonly PremiseSteps[];
}

/** For each premise the step at which it holds, or null for a constraint. `secret x` has the attacker's one step. */
export type PremiseSteps = readonly (number | null)[];

/** The point at which a thread waits, and its session: that of the nearest replication above it, or else 0. */
export type Address = readonly [point: number, session: number];

export type RunStep =
  | ThreadStep
  | Computation
  | { readonly kind: "phase"; readonly phase: number }
  /** All threads pass the next barrier. */
  | { readonly kind: "sync" }
  /** The attacker sends a message to itself, which only `mess` can see. */
  | { readonly kind: "send"; readonly channel: number; readonly message: number };

/** A `channel` or a `message` is the earlier step by which the attacker learnt it. */
export type ThreadStep = { readonly at: Address } & (
  | { readonly kind: "event" | "insert" }
  /** A replication starts a copy, under a number that no other session has. */
  | { readonly kind: "copy"; readonly session: number }
  | { readonly kind: "out"; readonly channel: number }
  | { readonly kind: "in"; readonly channel: number; readonly message: number }
  /** An output goes straight to another thread's input. With the `channel`, the attacker overhears it. */
  | { readonly kind: "pass"; readonly to: Address; readonly channel: number | null }
  /** `entry` is the step that inserted it, or null for `else`. */
  | { readonly kind: "get"; readonly entry: number | null }
  /** The rows of the values that `suchthat` binds, or null for `else`. A test of a predicate binds none. */
  | { readonly kind: "suchthat"; readonly values: readonly number[] | null }
);

/** A step of the attacker's recipes. Arguments are earlier steps. */
export type Computation =
  | { readonly kind: "name"; readonly number: number; readonly type: string }
  /** A null argument is `fail`. */
  | { readonly kind: "construct" | "destruct"; readonly name: string; readonly args: readonly (number | null)[] }
  | { readonly kind: "xor"; readonly args: readonly number[] }
  /** Takes an argument out of a tuple or another data constructor. */
  | { readonly kind: "project"; readonly from: number; readonly index: number };

import type { TermRow } from "./term-table.js";

/**
 * A run of a protocol that breaks a goal. Messages are given by their rows in `terms`.
 * The constant `NA#2` is the value that the second session makes for `NA`, and `NA#i` and `NA#i2` are the intruder's.
 */
export interface Run {
  readonly kind: "run";
  readonly terms: readonly TermRow[];
  /** The honest agents that take part, besides those that the protocol names. */
  readonly agents: readonly string[];
  /** For each session, its role's name and a value for each of the role's variables. */
  readonly sessions: readonly { readonly role: string; readonly values: readonly number[] }[];
  /** A number lets the session at that position take its next step. */
  readonly steps: readonly (number | Inference)[];
  /** The position of the session that relies on the goal. */
  readonly victim: number;
  /** What it is wrong about, unless its secret is out. */
  readonly breaks?: "agreement" | "uniqueness" | "freshness" | "keys";
  /** For `uniqueness`: the other session that has accepted the same. */
  readonly earlier?: number;
  /** For `keys`, which has no victim: the hidden keys at fault. In a circle or against an order, each encrypts the next. */
  readonly keys?: readonly number[];
  /** The time of each step that a session takes, like `61/2`. The constant `@61/2` is that time as a message. */
  readonly times?: readonly string[];
}

export type IntruderRule = "initial" | "build" | "split" | "decrypt" | "root" | "cut" | "unblind" | "xor" | "guess";

/**
 * The intruder gets a message from others that it has. A key comes after what it opens, and a guess is from
 * the message that confirms it and the parts that it takes to build that, or its key, again.
 */
export interface Inference {
  readonly rule: IntruderRule;
  readonly message: number;
  readonly from: readonly number[];
}

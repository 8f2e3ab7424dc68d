import type { TermRow } from "./term-table.js";

/**
 * A run of a protocol in which the intruder learns a secret. Messages are given by their rows in `terms`.
 * The constant `NA#2` is the value that the second session makes for `NA`, and `NA#i` is one that the intruder makes.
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
  /** The position of the session whose secret is out at the end. */
  readonly victim: number;
}

export type IntruderRule = "initial" | "build" | "split" | "decrypt" | "root" | "cut" | "unblind" | "xor";

/** The intruder gets a message from others that it has. A key comes after what it opens. */
export interface Inference {
  readonly rule: IntruderRule;
  readonly message: number;
  readonly from: readonly number[];
}

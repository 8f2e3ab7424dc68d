import type { Statement } from "../logic/problem.js";

export type DecidableClass = "one-copy" | "special" | "xor";

export interface Classification {
  readonly class: DecidableClass | null;
  /** Whether the `ordered` strategy is sure to end with a verdict, given time and memory. */
  readonly terminates: boolean;
  /** One sentence: the theorem that applies, or why none does. */
  readonly summary: string;
  /** What keeps the problem out of the nearest class. Copies of one `for` statement are listed once. */
  readonly obstacles: readonly Obstacle[];
}

export interface Obstacle {
  readonly statement: Pick<Statement, "label" | "span">;
  readonly reason: string;
}

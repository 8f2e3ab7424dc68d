/*
 * Limits for work that cannot pause. A loop whose length the input does not bound calls `checkpoint`; making a term
 * does so too. Inside `watched`, that throws once a limit is reached.
 */

/** What ended the work early. */
export interface Stop {
  readonly limit: "time" | "memory" | "interrupt";
  readonly reason: string;
}

export const INTERRUPTED: Stop = { limit: "interrupt", reason: "interrupted" };

export class LimitReached extends Error {
  override readonly name = "LimitReached";

  constructor(readonly stop: Stop) {
    super(stop.reason);
  }
}

/** A term or a clause has outgrown what one step can handle. It ends the search that made it, and no other. */
export class TermTooLarge extends Error {
  override readonly name = "TermTooLarge";
}

/** Reading the clock costs as much as some dozens of the cheapest steps. */
const STEPS_PER_READING = 4096;
let countdown = STEPS_PER_READING;
let exhausted: (() => Stop | undefined) | undefined;

/** `steps` is about how many term operations the caller has done since its last call. */
export function checkpoint(steps = 1): void {
  countdown -= steps;
  if (countdown > 0) return;
  countdown = STEPS_PER_READING;
  const stop = exhausted?.();
  if (stop) throw new LimitReached(stop);
}

/** Runs synchronous work, which throws a LimitReached once `test` names a limit. */
export function watched<Result>(test: () => Stop | undefined, work: () => Result): Result {
  const outer = exhausted;
  exhausted = test;
  try {
    return work();
  } finally {
    exhausted = outer;
  }
}

/** Engines report a full stack as a RangeError, like other faults, or in Firefox as an InternalError. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/.test(error.message);
}

/** Whether the error comes from a bound on size, ours or the runtime's, and so is no fault. */
export function isTooLarge(error: unknown): boolean {
  const isCapacity = error instanceof RangeError && /maximum size|string length|allocation failed/.test(error.message);
  return isCapacity || error instanceof TermTooLarge || isStackOverflow(error);
}

export function timeLimit(seconds: number): Stop {
  return { limit: "time", reason: `the time limit of ${seconds} s was reached` };
}

import type { Command } from "commander";
import { isTooLarge, LimitReached } from "../base/limits.js";
import { nodeHost } from "../node/host.js";
import { preemptibly } from "../node/preemption.js";
import { withinLimitsOf } from "../search/core/budget.js";
import { positiveNumber } from "./values.js";

export interface LimitFlags {
  readonly timeout?: number;
  readonly memory?: number;
}

/** A slow start must leave some time for the work. */
const MIN_SECONDS = 0.5;

/** A limit ended a phase that has no partial result. */
export class Unfinished extends Error {}

export function withLimits(command: Command, timeout?: number): Command {
  return command
    .option("--timeout <seconds>", "for the whole file", positiveNumber, timeout)
    .option("--memory <megabytes>", "for the whole process", positiveNumber);
}

/** What is left of so many seconds from the start of the process. */
export function secondsLeft(seconds: number): number {
  return Math.max(seconds - process.uptime(), Math.min(seconds / 2, MIN_SECONDS));
}

/** Runs one phase of a command, which may last until so many `seconds` after the start of the process. */
export function phase<Result>(
  name: string,
  flags: LimitFlags,
  work: () => Result,
  seconds = flags.timeout ?? Infinity,
  watchesMemory = true,
): Result {
  const limits = { timeout: flags.timeout, host: watchesMemory ? nodeHost(flags.memory, 1) : { preemptibly } };
  try {
    return withinLimitsOf(limits, performance.now() + 1000 * secondsLeft(seconds), work);
  } catch (error) {
    if (error instanceof LimitReached) throw new Unfinished(`${error.message} while ${name}`);
    throw isTooLarge(error) ? new Unfinished(`the terms grew too large while ${name}`) : error;
  }
}

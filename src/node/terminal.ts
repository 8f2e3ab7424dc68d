import { fstatSync, statSync, writeSync } from "node:fs";
import { type Diagnostic, UsageError } from "../base/diagnostic.js";
import { counted } from "../base/wording.js";
import { diagnosticLines } from "../report/diagnostics.js";
import { forTerminal, styleFor } from "../report/style.js";
import type { Progress } from "../search/core/budget.js";

export const STDOUT = 1;
export const STDERR = 2;
type Descriptor = typeof STDOUT | typeof STDERR;

/** Asks the file first, since setting up a stream takes as long as a small proof. */
function isTerminal(descriptor: Descriptor): boolean {
  const file = fstatSync(descriptor);
  if (!file.isCharacterDevice() || file.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev) return false;
  return (descriptor === STDOUT ? process.stdout : process.stderr).isTTY;
}

export function hasColour(descriptor: Descriptor): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
}

export function print(text: string, descriptor: Descriptor = STDOUT): void {
  const safe = forTerminal(text);
  if (isTerminal(descriptor)) return void (descriptor === STDOUT ? process.stdout : process.stderr).write(safe);
  const bytes = Buffer.from(safe);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A reader such as `head` may close the pipe early, which is no fault. Other lost output must not pass for
      // success.
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || (code !== "EAGAIN" && descriptor === STDERR)) return;
      if (code !== "EAGAIN") throw new UsageError(`cannot write the output: ${message}`);
    }
  }
}

export function printLines(lines: readonly string[], descriptor?: Descriptor): void {
  print(`${lines.join("\n")}\n`, descriptor);
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, undefined, 2)}\n`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const item of diagnostics) printLines(diagnosticLines(item, styleFor(hasColour(STDERR))), STDERR);
}

/** One line on a terminal's standard error that rewrites itself. */
export class StatusLine {
  private isShown = false;

  show(text: string): void {
    if (!isTerminal(STDERR)) return;
    process.stderr.write(`\r${forTerminal(text).slice(0, (process.stderr.columns || 80) - 1)}\x1B[K`);
    this.isShown = true;
  }

  readonly showProgress = ({ seconds, decided, queries, kept }: Progress): void => {
    if (seconds > 1)
      this.show(
        `${seconds.toFixed(0)} s, ${decided} of ${queries} decided, ${counted(kept, "clause")} kept (Ctrl-C stops)`,
      );
  };

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1B[K");
    this.isShown = false;
  }
}

import type { Diagnostic } from "../formats/diagnostic.js";
import { counted } from "../formats/wording.js";
import { diagnosticLines } from "../report/diagnostics.js";
import { styleFor } from "../report/style.js";
import type { Progress } from "../search/budget.js";
import { EXIT } from "./exit.js";

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && stream.isTTY === true;
}

/** Users' text must not steer the terminal, so control characters other than this program's colours are replaced. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  if (stream.listenerCount("error") === 0) stream.on("error", onWriteError);
  // oxlint-disable-next-line no-control-regex
  stream.write(text.replace(/[\0-\x08\x0B-\x1A\x1C-\x1F\x7F-\x9F]|\x1B(?!\[\d+m)/g, "\uFFFD"));
}

/** A reader such as `head` may close the pipe early, which is no fault. Any other lost output must not pass for success. */
function onWriteError({ code, message }: NodeJS.ErrnoException): void {
  if (code === "EPIPE") return;
  process.stderr.write(`hornbeam: cannot write the output: ${message}\n`);
  process.exit(EXIT.badInput);
}

export function printLines(lines: readonly string[], stream?: NodeJS.WriteStream): void {
  print(`${lines.join("\n")}\n`, stream);
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, undefined, 2)}\n`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const item of diagnostics) printLines(diagnosticLines(item, styleFor(hasColour(process.stderr))), process.stderr);
}

/** One line on a terminal's standard error that rewrites itself. */
export class StatusLine {
  private isShown = false;

  show(text: string): void {
    if (!process.stderr.isTTY) return;
    process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1B[K`);
    this.isShown = true;
  }

  readonly showProgress = ({ seconds, decided, queries, kept }: Progress): void => {
    if (seconds > 1) this.show(`${seconds.toFixed(0)} s, ${decided} of ${queries} decided, ${counted(kept, "clause")} kept (Ctrl-C stops)`);
  };

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1B[K");
    this.isShown = false;
  }
}

/** Ctrl-C, or a request to terminate, aborts the work; a second one ends the process. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.once("SIGINT", abort).once("SIGTERM", abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off("SIGINT", abort).off("SIGTERM", abort);
  }
}

import { type Place, placeOf, type Span } from "./source.js";

export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  /** The kind of fault, such as `syntax` or `limit`. Unlike the message, it stays the same between releases. */
  readonly code: string;
  readonly message: string;
  /** Where the range ends, just after its last character. */
  readonly end: Pick<Place, "line" | "column">;
  /** The line, or a part of a long one, and under it carets. */
  readonly excerpt: readonly [string, string];
}

/** The input cannot be read. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join("\n"));
  }
}

/** An option or argument makes no sense. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

const EXCERPT_REACH = 60;

export function diagnostic(severity: Diagnostic["severity"], span: Span, message: string, code: string): Diagnostic {
  const place = placeOf(span);
  const { text } = span.source;
  const lead = Math.min(place.column - 1, EXCERPT_REACH);
  const after = text.slice(span.start, span.start + EXCERPT_REACH).split("\n")[0];
  const line = (text.slice(span.start - lead, span.start) + after).replace(/\p{Cc}/gu, " ");
  const carets = "^".repeat(Math.max(1, Math.min(span.end - span.start, after.length)));
  const { line: endLine, column } = placeOf({ ...span, start: span.end });
  return {
    severity,
    code,
    message,
    ...place,
    end: { line: endLine, column },
    excerpt: [line, " ".repeat(lead) + carets],
  };
}

export function fail(span: Span, message: string, code = "invalid"): never {
  throw new InputError([diagnostic("error", span, message, code)]);
}

/** Gathers the errors of independent statements, so that one run reports several. */
export class ErrorList {
  private readonly diagnostics = new Map<string, Diagnostic>();

  /** Keeps an input error and rethrows any other. Reading stops at the tenth. */
  add(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    for (const item of error.diagnostics) this.diagnostics.set(`${item.file}:${item.line}:${item.column}`, item);
    if (this.diagnostics.size >= 10) this.raise();
  }

  raise(): void {
    if (this.diagnostics.size > 0) throw new InputError([...this.diagnostics.values()]);
  }
}

import { fail, UsageError } from "../../base/diagnostic.js";
import { makeSource, type Source, type Span } from "../../base/source.js";

/**
 * Finds the file that `path` names when the file called `from` includes it. The name that it returns must be the same
 * for every path to one file. It throws a UsageError that says why if it cannot.
 */
export type Includer = (path: string, from: string) => { readonly name: string; readonly text: string };

/** Follows includes, and refuses those that are missing or circular. */
export class Includes {
  private readonly open: string[] = [];
  private count = 0;

  constructor(private readonly includer: Includer | undefined) {}

  read(path: string, span: Span, visit: (source: Source) => void): void {
    if (!this.includer) fail(span, `cannot include ${path}: no way to read files was given`);
    if (++this.count > 10_000 || this.open.length > 100)
      fail(span, "too many includes; the limit is 10,000, nested 100 deep");
    let file;
    try {
      file = this.includer(path, span.source.name);
    } catch (error) {
      if (error instanceof UsageError) fail(span, `cannot include ${error.message}`);
      throw error;
    }
    const chain = [...this.open, span.source.name];
    if (chain.includes(file.name)) {
      fail(span, `circular include: ${[...chain.slice(chain.indexOf(file.name)), file.name].join(" includes ")}`);
    }
    this.open.push(span.source.name);
    try {
      visit({ ...makeSource(file.name, file.text), isIncluded: true });
    } finally {
      this.open.pop();
    }
  }
}

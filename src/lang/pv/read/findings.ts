import { type Diagnostic, diagnostic, ErrorList, InputError } from "../../../base/diagnostic.js";
import type { Span } from "../../../base/source.js";
import { counted } from "../../../base/wording.js";
import type { Identifier } from "./syntax.js";

/** The type of what had an error. It agrees with every type, so that one slip is reported once. */
export const UNKNOWN = "?";
/** In the declaration of a predicate, it stands for every type. */
export const ANY_TYPE = "any_type";

/** What the type checker has to say. It goes on after an error, so that one run reports several. */
export class Findings {
  readonly warnings: Diagnostic[] = [];
  /** Why no query of this model can be analysed. */
  obstacle: string | undefined;
  hasErrors = false;
  private readonly errors = new ErrorList();
  private readonly captured = new Set<Span>();

  error(span: Span, message: string, code = "invalid"): undefined {
    this.hasErrors = true;
    this.errors.add(new InputError([diagnostic("error", span, message, code)]));
  }

  warn(span: Span, message: string, code: string): void {
    this.warnings.push(diagnostic("warning", span, message, code));
  }

  /** A use of a variable. Only the arguments of an `expand` can make its name differ from the one that was bound. */
  warnOfCapture({ name, span }: Identifier, bound: string): void {
    if (name === bound || this.captured.has(span)) return;
    this.captured.add(span);
    const cause = `an expand gives ${name} and the variable ${bound} one name`;
    this.warn(span, `${cause}, so as in ProVerif this means that variable; rename it if it should not`, "capture");
  }

  unsupported(span: Span, what: string): void {
    if (this.obstacle) return;
    this.obstacle = `${what} is not supported`;
    this.warn(span, `${this.obstacle}, so no query is checked`, "unsupported");
  }

  expectType(span: Span, what: string, found: string, wanted: string): void {
    if (found !== wanted && found !== UNKNOWN && wanted !== UNKNOWN && wanted !== ANY_TYPE)
      this.error(span, `${what} must be of type ${wanted}, but this is of type ${found}`, "type");
  }

  expectCount({ name, span }: Identifier, found: number, wanted: readonly string[]): boolean {
    const types = wanted.length > 0 ? ` (${wanted.join(", ")})` : "";
    if (found !== wanted.length)
      this.error(span, `${name} takes ${counted(wanted.length, "argument")}${types}, but is given ${found}`, "arity");
    return found === wanted.length;
  }

  /** Whether there are as many as the function takes. */
  expectArguments(
    name: Identifier,
    nodes: readonly { readonly span: Span }[],
    found: readonly { readonly type: string }[],
    wanted: readonly string[],
  ): boolean {
    if (!this.expectCount(name, found.length, wanted)) return false;
    for (let i = 0; i < found.length; i++) {
      if (found[i].type !== wanted[i])
        this.expectType(nodes[i].span, `argument ${i + 1} of ${name.name}`, found[i].type, wanted[i]);
    }
    return true;
  }

  raise(): void {
    this.errors.raise();
  }
}

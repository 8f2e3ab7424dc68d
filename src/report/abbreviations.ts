import { showTerm } from "../logic/print.js";
import type { Term } from "../logic/term.js";

/** A term of more symbols than this is named if it is seen three times, and one of more than `HUGE` in any case. */
const LONG = 11;
const HUGE = 60;

/** Prints terms, naming the long subterms that recur. */
export class Abbreviations {
  private readonly uses = new Map<Term, number>();
  private readonly names = new Map<Term, string>();
  /** The texts of short terms, which hold no name and recur in every step. */
  private readonly texts = new Map<Term, string>();

  /** `terms` are all that will be shown. */
  constructor(terms: Iterable<Term>) {
    const pending = [...terms];
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (term.size <= LONG) continue;
      const count = this.uses.get(term) ?? 0;
      this.uses.set(term, count + 1);
      if (count === 0) for (const arg of term.args) pending.push(arg);
    }
  }

  /** The term itself is spelt out, unless it has a name already. */
  show(term: Term): string {
    if (term.size > LONG) return this.names.get(term) ?? showTerm(term, [], this.abbreviate);
    if (!this.texts.has(term)) this.texts.set(term, showTerm(term));
    return this.texts.get(term)!;
  }

  /** One line for each name used so far, and for each that these use. */
  definitions(): string[] {
    const lines: string[] = [];
    for (const [term, name] of this.names) lines.push(`${name} = ${showTerm(term, [], this.abbreviate)}`);
    return lines;
  }

  private readonly abbreviate = (term: Term): string | undefined => {
    if (term.size <= HUGE && (this.uses.get(term) ?? 0) < 3) return undefined;
    if (!this.names.has(term)) this.names.set(term, `#${this.names.size + 1}`);
    return this.names.get(term);
  };
}

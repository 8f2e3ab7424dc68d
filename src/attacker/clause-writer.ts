import type { Span } from "../base/source.js";
import type { Choice, Equation, InputClause, Provenance } from "../logic/problem.js";
import { renumbering, substituteAll } from "../logic/substitution.js";
import { variablesOf } from "../logic/subterms.js";
import { apply, type Signature, type Term, variable } from "../logic/term.js";

export interface ClauseHeading {
  readonly label: string;
  readonly span: Span;
  /** The names of the variables, by their numbers in the terms given. */
  readonly names: readonly string[];
  /** The types that variables must have, likewise. */
  readonly types?: readonly (string | undefined)[];
  /** Hypotheses that are not about what the intruder knows. */
  readonly conditions?: readonly Term[];
  readonly provenance?: Provenance;
  readonly choices?: readonly Choice[];
}

/** Gathers clauses about what the intruder knows, each once, with variables numbered as a reader would. */
export class ClauseWriter {
  readonly clauses: InputClause[] = [];
  readonly equations: Equation[] = [];
  private readonly seen = new Set<string>();

  constructor(readonly signature: Signature) {}

  knows(message: Term): Term {
    return apply(this.signature.predicate("I", 1), [message]);
  }

  hasType(type: string, value: Term): Term {
    return apply(this.signature.predicate(`Is${type}`, 1), [value]);
  }

  /** Whoever knows the messages makes the atom true. */
  add(
    messages: readonly Term[],
    conclusion: Term,
    { names, types = [], conditions = [], ...origin }: ClauseHeading,
  ): void {
    const premises = [...new Set(messages)].map((message) => this.knows(message)).concat(conditions);
    for (const index of variablesOf([...premises, conclusion]))
      if (types[index]) premises.push(this.hasType(types[index], variable(index)));
    if (premises.includes(conclusion)) return;
    const { terms, variables } = renumbered([...premises, conclusion], names);
    const key = terms.map(({ id }) => id).join();
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.clauses.push({ ...origin, variables, hypotheses: terms.slice(0, -1), conclusions: terms.slice(-1) });
  }

  equate(sides: readonly [Term, Term], { names, label, span }: ClauseHeading): void {
    const { terms, variables } = renumbered(sides, names);
    if (this.equations.some(({ left }) => left === terms[0])) return;
    this.equations.push({ label, span, variables, left: terms[0], right: terms[1] });
  }
}

function renumbered(terms: readonly Term[], names: readonly string[]): { terms: Term[]; variables: string[] } {
  const used = variablesOf(terms);
  const renaming = renumbering(used) ?? [];
  return { terms: substituteAll(terms, renaming), variables: used.map((index) => names[index] ?? `X${index}`) };
}

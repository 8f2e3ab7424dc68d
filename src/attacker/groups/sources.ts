/*
 * The parts of the messages that the intruder may get at. Variables are left out: in a system whose earlier goals are
 * solved, each stands for something that the intruder had before.
 */
import { Unification } from "../../algebra/theories/unifier.js";
import type { TermPair } from "../../algebra/xor-unification.js";
import { variablesFrom } from "../../logic/substitution.js";
import type { Term } from "../../logic/term.js";
import type { Intruder } from "./intruder.js";
import type { DeductionGoal, Schema, Use } from "./system.js";

export interface Source {
  readonly term: Term;
  /** Whether it is only a factor or a base, which has to be a goal of its own to be had. */
  readonly isBound: boolean;
  /** What must be derived, and what must be equal, to reach it. */
  readonly goals: readonly Pick<DeductionGoal, "term" | "not">[];
  readonly equations: readonly TermPair[];
  readonly use?: Use;
  /** The first variable that it does not use. */
  readonly unused: number;
}

export interface Parts {
  readonly sources: Source[];
  /** Whether an instance of the message has no other parts than instances of these, and parts of the variables. */
  isComplete: boolean;
}

export class Sources {
  private readonly ofMessages = new Map<Term, Parts>();
  private readonly ofSchemas = new Map<Schema, Parts[]>();

  constructor(private readonly intruder: Intruder) {}

  ofMessage(term: Term, unused: number): Parts {
    const known = this.ofMessages.get(term);
    if (known) return known;
    // Zero stands for the caller's own count, which holds as long as no opening needs variables.
    const parts = this.partsOf({ term, isBound: false, goals: [], equations: [], unused: 0 }, unused);
    if (parts.sources.every((source) => source.unused === 0)) this.ofMessages.set(term, parts);
    return parts;
  }

  ofSchema(schema: Schema, first: number): Parts {
    const copies = this.ofSchemas.get(schema) ?? [];
    this.ofSchemas.set(schema, copies);
    if (copies[first]) return copies[first];
    const renaming = variablesFrom(first, schema.variableCount);
    const [term, ...premises] = [schema.term, ...schema.premises].map((part) =>
      this.intruder.algebra.instance(part, renaming),
    );
    const unused = first + schema.variableCount;
    const goals = premises.map((premise) => ({ term: premise }));
    copies[first] = this.partsOf(
      { term, isBound: false, goals, equations: [], use: { schema, first }, unused },
      unused,
    );
    return copies[first];
  }

  private partsOf(whole: Source, firstFresh: number): Parts {
    const { algebra, groups, exponentiations, homomorphisms } = this.intruder;
    const parts: Parts = { sources: [], isComplete: true };
    const pending = [whole];
    for (const source of pending) {
      const { term } = source;
      if (term.variable >= 0) continue;
      parts.sources.push(source);
      const bound = (part: Term): Source => ({ ...source, term: part, isBound: true, goals: [], use: undefined });
      const theory = algebra.theoryOf(term.symbol);
      const group = groups.find((each) => each === theory);
      if (group) pending.push(...Array.from(group.vectorOf(term).keys(), bound));
      else if (exponentiations.some((each) => each === theory)) pending.push(bound(term.args[0]));
      else if (!theory) pending.push(...this.opened(source, Math.max(firstFresh, source.unused), parts));
      // What a private operation leaves of a variable's value may be any part of it.
      else if (!term.ground && !homomorphisms.some((each) => each === theory)) parts.isComplete = false;
    }
    return parts;
  }

  private *opened(source: Source, unused: number, parts: Parts): Generator<Source> {
    const { algebra, openings } = this.intruder;
    const { term } = source;
    const had = source.isBound ? [{ term, not: "compose" as const }] : source.goals;
    for (const opening of openings) {
      if (opening.message.symbol !== term.symbol) continue;
      const renaming = variablesFrom(unused, opening.variableCount);
      const pattern = algebra.instance(opening.message, renaming);
      const unification = new Unification(algebra, [[pattern, term]], unused + opening.variableCount);
      for (const solution of unification.solutions()) {
        const instance = (part: Term): Term => algebra.instance(algebra.instance(part, renaming), solution.values);
        const isMatch =
          solution.values.every((value, index) => !value || index >= unused) &&
          solution.unused === unused + opening.variableCount;
        const needsNoVariables = isMatch && renaming.every(({ variable }) => solution.values[variable]);
        yield {
          ...source,
          term: term.args[opening.message.args.indexOf(opening.result)],
          isBound: false,
          goals: [...had, ...opening.keys.map((key) => ({ term: instance(key) }))],
          ...(!needsNoVariables && {
            equations: [...source.equations, [instance(opening.message), term]],
            unused: solution.unused,
          }),
        };
      }
      parts.isComplete &&= unification.isComplete;
    }
  }
}

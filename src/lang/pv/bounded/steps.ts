/*
 * Builds the solver's steps while a process is evaluated. A step is made wherever a thread acts, and carries all that
 * the thread has assumed since its last step. The steps that can follow one point of a thread exclude each other.
 */
import {
  atLeast,
  both,
  type Disequation,
  type Effect,
  FIRST_VARIABLE,
  isNumber,
  mapTerms,
  type Step,
} from "../../../attacker/solver/program.js";
import type { Constraint, State } from "../../../attacker/symbolic/state.js";
import { subterms } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";
import type { Visit } from "../replay/schedule.js";
import type { Equations } from "./equations.js";

export type OpenStep = { -readonly [Key in keyof Step]: Step[Key] };

/** Where a thread is. */
export interface Place {
  readonly last?: Step;
  /** The choice among the steps that can follow. */
  readonly choice: number;
  /** The variables of the steps so far that had no value yet, and how many constraints those steps have. */
  readonly unknowns: readonly Term[];
  readonly constraints: number;
  readonly irreducible: readonly Disequation[];
  /** What it has received from the attacker, and from other threads. */
  readonly heard: readonly Term[];
  readonly read: readonly Term[];
  readonly sessions: readonly Term[];
  readonly phase: number;
  /** The id of the process point that is being evaluated. */
  readonly point: number;
}

export type Thread = State<Place>;

/** A new step, with the values that it has for the given terms, and the thread after it. */
export interface Made {
  readonly step: OpenStep;
  readonly terms: readonly Term[];
  readonly thread: Thread;
}

/** A step, and the event, entry or value that it is about. */
export interface Occurrence {
  readonly step: Step;
  readonly term: Term;
  readonly phase: number;
}

export class Steps {
  readonly all: OpenStep[] = [];
  readonly visits = new Map<Step, Visit>();
  /** The steps at which the phases from 1 on begin. */
  readonly phaseStarts: Step[] = [];
  /** No thread has used a variable from this one on. */
  variableLimit = FIRST_VARIABLE;
  private choices = 0;

  constructor(
    private readonly equations: Equations,
    lastPhase: number,
  ) {
    while (this.phaseStarts.length < lastPhase) this.phaseStarts.push(this.add(this.phaseStarts.at(-1)));
  }

  newChoice(): number {
    return this.choices++;
  }

  /** The thread, about to use variables that no other has. */
  apart(thread: Thread): Thread {
    return { ...thread, bindings: thread.bindings.extended(this.variableLimit - thread.bindings.limit) };
  }

  /** One step for each way in which the terms, and what the thread has assumed, may reduce. */
  make(start: Thread, terms: readonly Term[] = []): Made[] {
    return this.assumptions(start, terms).map(({ effect, terms, thread }) => ({ ...this.mark(thread, effect), terms }));
  }

  /** A step for a thread that has assumed nothing else since its last. */
  mark(thread: Thread, effect: Effect = {}): Made {
    const { last, choice, phase } = thread.extra;
    const step = this.add(last);
    const [begin, end] = [this.phaseStarts[phase - 1], this.phaseStarts[phase]];
    const order = [...(begin ? [[begin, step] as const] : []), ...(end ? [[step, end] as const] : [])];
    step.effect = both(effect, { decide: [[choice, step.id]], order });
    return { step, terms: [], thread: moved(thread, { last: step, choice: this.newChoice() }) };
  }

  /** What the thread has assumed since its last step, as effects. */
  assumptions(start: Thread, terms: readonly Term[]): (Omit<Made, "step"> & { effect: Effect })[] {
    const { unknowns, irreducible } = start.extra;
    const added = start.constraints.slice(start.extra.constraints);
    const numbers = added.flatMap((constraint) => (constraint.kind === "differs" ? [] : constraint.args));
    const cases = this.equations.cases([...terms, ...unknowns, ...numbers], { bindings: start.bindings, irreducible });
    return cases.map((reduction) => {
      const { bindings } = reduction;
      this.variableLimit = Math.max(this.variableLimit, bindings.limit);
      const [known, mentioned] = [new Map<Term, Term>(), [] as Term[]];
      const value = (term: Term): Term => {
        mentioned.push(this.equations.normal(bindings.resolve(term, known)));
        return mentioned.at(-1)!;
      };
      const conditions = [...added.map(effectOf), { differ: reduction.irreducible.slice(irreducible.length) }];
      const equal = unknowns
        .map((unknown) => [unknown, value(unknown)] as const)
        .filter(([left, right]) => left !== right);
      const effect = { ...mapTerms(conditions.reduce(both), value), equal };
      const values = terms.map(value);
      const place = {
        unknowns: [...subterms(mentioned)].filter(({ variable }) => variable >= FIRST_VARIABLE),
        constraints: start.constraints.length,
        irreducible: reduction.irreducible,
      };
      return { effect, terms: values, thread: moved({ ...start, bindings }, place) };
    });
  }

  /** Notes that the step passes the message on. */
  passOn({ step, thread }: Made, message: Term, isPublic: boolean): void {
    const values = (terms: readonly Term[]): Term[] => thread.bindings.resolveAll(terms).map(this.equations.normal);
    step.flow = { message, isPublic, heard: values(thread.extra.heard), read: values(thread.extra.read) };
  }

  visit({ step, thread }: Made, point: number, values?: readonly Term[]): void {
    this.visits.set(step, { point, sessions: thread.extra.sessions, values });
  }

  /** A step of no thread. */
  add(parent: Step | undefined): OpenStep {
    this.all.push({ id: this.all.length, parent, effect: {} });
    return this.all.at(-1)!;
  }
}

export function moved(thread: Thread, place: Partial<Place>): Thread {
  return { ...thread, extra: { ...thread.extra, ...place } };
}

function effectOf(constraint: Constraint): Effect {
  switch (constraint.kind) {
    case "differs":
      return { differ: [constraint] };
    case "isNatural":
      return { inequalities: [isNumber(constraint.args[0])] };
    case "isNotNatural":
      return { nonNumbers: constraint.args };
    case "atLeast":
      return { inequalities: [atLeast(...constraint.args)] };
  }
}

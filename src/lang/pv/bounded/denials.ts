/*
 * Constraints that say that no events of a run make some facts true. Where a fact cannot be stated, nothing is denied,
 * which allows more runs.
 */
import {
  atLeast,
  both,
  type Effect,
  MAX_FRESH,
  oneOf,
  type Step,
  type Task,
  type Watcher,
} from "../../../attacker/solver/program.js";
import type { TermPair } from "../../../attacker/symbolic/bindings.js";
import { choices } from "../../../base/lists.js";
import { variablesOf } from "../../../logic/subterms.js";
import { Term } from "../../../logic/term.js";
import { type Conclusion, type Correspondence, type Fact, termsOf } from "../../../model/process-query.js";
import type { Equations } from "./equations.js";
import { factCases, mapFact, timeCases } from "./premises.js";
import type { Unfolding } from "./unfolding.js";

export type EventFact = Extract<Fact, { kind: "event" }>;

/** A conjunction of facts. A nested conclusion's events come no later than the event of its premise. */
export type Disjunct = readonly { readonly fact: Fact; readonly under: readonly Fact[] }[];

/** The event that a time variable stands for. */
type StepAt = (time: number) => Step | undefined;

const COMPARISONS: readonly Fact["kind"][] = ["=", "<>", ">", ">=", "is_nat", "times"];

export class Denials {
  readonly eventAt: ReadonlyMap<Step, Term>;

  constructor(
    private readonly unfolding: Unfolding,
    private readonly equations: Equations,
  ) {
    this.eventAt = new Map(unfolding.events.map(({ step, term }) => [step, term]));
  }

  /**
   * An axiom or a restriction. Only one that compares the values of events is enforced, since every part of a run that
   * meets it does so too. The checker tests the others.
   */
  assumed(assumption: Correspondence): Effect {
    const { premises, conclusion, names } = assumption;
    const disjuncts = disjunctsOf(conclusion, []).map((disjunct) => disjunct.map(({ fact }) => fact));
    const isPlain =
      names.length === 0 &&
      premises.every(({ kind }) => kind === "event" || COMPARISONS.includes(kind)) &&
      disjuncts.flat().every((fact) => COMPARISONS.includes(fact.kind) && !this.equations.mayReduce(termsOf(fact)));
    const excuses = (stepAt: StepAt): Effect[] =>
      disjuncts
        .flatMap((facts) => choices(facts.map((fact) => factCases(fact, stepAt, this.unfolding))))
        .map((effects) => effects.reduce(both, {}));
    const facts = premises.map((fact) => ({ fact, under: [] }));
    return isPlain
      ? this.of(
          facts,
          assumption,
          (term) => term,
          () => undefined,
          excuses,
        )
      : {};
  }

  /**
   * No events, and no values for the statement's variables that `put` leaves, make the disjunct true, unless one of the
   * excuses holds. Those variables are an effect's own.
   */
  of(
    disjunct: Disjunct,
    { names, types }: Correspondence,
    put: (term: Term) => Term,
    outerStepAt: StepAt,
    excuses: (stepAt: StepAt) => Effect[] = () => [],
  ): Effect {
    const facts = disjunct.map(({ fact }) => mapFact(fact, put));
    const terms = facts.flatMap(termsOf);
    const hasName = names.some(({ variable }) => variablesOf(terms).includes(variable));
    if (hasName || types.length > MAX_FRESH || this.equations.mayReduce(terms)) return {};
    const events = facts.filter((fact) => fact.kind === "event");

    const task = (chosen: readonly Step[]): Task[] => {
      const stepOf = (fact: Fact | undefined): Step | undefined => chosen[events.indexOf(fact as EventFact)];
      const stepAt: StepAt = (time) => stepOf(facts.find((fact) => fact.time === time)) ?? outerStepAt(time);
      const failures = facts.map((fact) => this.failures(fact, stepAt));
      for (const [i, { under }] of disjunct.entries()) {
        for (const outer of under) {
          const [step, limit] = [stepOf(facts[i]), stepOf(facts[disjunct.findIndex(({ fact }) => fact === outer)])];
          if (facts[i].kind === "attacker" || !limit) return [];
          if (step && step !== limit) failures.push([{ order: [[limit, step]] }]);
        }
      }
      if (failures.includes(undefined)) return [];
      const equal = [
        ...events.map(({ event }, i): TermPair => [this.eventAt.get(chosen[i])!, event]),
        ...facts.flatMap((fact): TermPair[] => (fact.kind === "=" ? [[fact.left, fact.right]] : [])),
      ];
      const matched = [...failures.flat(), ...excuses(stepAt)].map((it) => both({ fresh: types.length, equal }, it!));
      return [oneOf([unmatched(equal, types.length), ...matched])];
    };
    if (events.length === 0) return { tasks: task([]) };
    const watcher: Watcher = (step, earlier) => {
      if (!this.eventAt.has(step)) return [];
      const fitting = events.map(({ event }) =>
        [...earlier, step].filter((it) => this.eventAt.get(it)?.symbol === event.symbol),
      );
      return choices(fitting).flatMap((chosen) => (chosen.includes(step) ? task(chosen) : []));
    };
    return { watchers: [watcher] };
  }

  /** The ways for a fact to fail although events and equalities match; nothing if that cannot be stated. */
  private failures(fact: Fact, stepAt: StepAt): Effect[] | undefined {
    switch (fact.kind) {
      case "event":
      case "=":
        return [];
      case "<>":
        return [{ equal: [[fact.left, fact.right]] }];
      case ">":
      case ">=":
        return [
          { inequalities: [atLeast(fact.right, fact.left, 0n, fact.kind === ">=")] },
          { nonNumbers: [fact.left] },
          { nonNumbers: [fact.right] },
        ];
      case "is_nat":
        return [{ nonNumbers: [fact.value] }];
      case "times":
        return timeCases({ ...fact, relation: OPPOSITE[fact.relation], left: fact.right, right: fact.left }, stepAt);
      case "attacker":
        return fact.phase === this.unfolding.steps.phaseStarts.length ? [{ withheld: [fact.message] }] : undefined;
      default:
        return undefined;
    }
  }
}

/** With its sides exchanged, it holds exactly when the first does not. */
const OPPOSITE = { "=": "<>", "<>": "=", "<": "<=", "<=": "<" } as const;

/** No values for the first so many variables make the pairs equal. */
export function unmatched(pairs: readonly TermPair[], variables: number): Effect {
  const [lefts, rights] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  return { differ: [{ lefts, rights, universals: [0, variables] }] };
}

export function disjunctsOf(conclusion: Conclusion, under: readonly Fact[]): Disjunct[] {
  switch (conclusion.kind) {
    case "or":
      return conclusion.parts.flatMap((part) => disjunctsOf(part, under));
    case "and":
      return choices(conclusion.parts.map((part) => disjunctsOf(part, under))).map((parts) => parts.flat());
    case "nested":
      return disjunctsOf(conclusion.conclusion, [...under, conclusion.premise]).map((inner) => [
        { fact: conclusion.premise, under },
        ...inner,
      ]);
    case "predicate":
      return [[{ fact: { kind: "event", event: conclusion.atom, isInjective: false }, under }]];
    default:
      return [[{ fact: conclusion, under }]];
  }
}

/*
 * A query's violation, as constraints. The solver takes only the steps that must come before the premises, so the
 * conclusion fails if no events among them meet it. A part of the conclusion that cannot be stated counts as false,
 * which allows more runs.
 */
import {
  atLeast,
  both,
  type Effect,
  oneOf,
  type Step,
  type Task,
  type Watcher,
} from "../../../attacker/solver/program.js";
import type { TermPair } from "../../../attacker/symbolic/bindings.js";
import { choices } from "../../../base/lists.js";
import { substitute, variablesFrom } from "../../../logic/substitution.js";
import { subterms, variablesOf } from "../../../logic/subterms.js";
import { type Term, variable } from "../../../logic/term.js";
import {
  type BoundName,
  type Conclusion,
  type Correspondence,
  type Fact,
  termsOf,
} from "../../../model/process-query.js";
import type { Equations } from "./equations.js";
import { mapFact, type Premises, timeCases, waysToMeet } from "./premises.js";
import type { Unfolding } from "./unfolding.js";

type EventFact = Extract<Fact, { kind: "event" }>;

/** A conjunction of facts. A nested conclusion's events come no later than the event of its premise. */
type Disjunct = readonly { readonly fact: Fact; readonly under: readonly Fact[] }[];

export class Violations {
  private readonly disjuncts: readonly Disjunct[];
  private readonly stated: ReadonlySet<number>;
  private readonly eventAt: ReadonlyMap<Step, Term>;

  constructor(
    private readonly query: Correspondence,
    private readonly unfolding: Unfolding,
    private readonly equations: Equations,
  ) {
    this.disjuncts = disjunctsOf(query.conclusion, []);
    this.stated = new Set(variablesOf(query.premises.flatMap(termsOf)));
    this.eventAt = new Map(unfolding.events.map(({ step, term }) => [step, term]));
  }

  /** Every run that violates the query has a part that meets one of these. */
  cases(): Effect[] {
    const { values, ways } = this.instance();
    const unmatched = ways.map((way) =>
      this.disjuncts.map((it) => this.denial(it, values, way)).reduce(both, way.effect),
    );
    const injective = this.disjuncts
      .flat()
      .flatMap(({ fact }) => (fact.kind === "event" && fact.isInjective ? fact : []));
    return [...unmatched, ...[...new Set(injective)].flatMap((fact) => this.sharing(fact))];
  }

  /** The query with variables of its own. */
  private instance(): { values: Term[]; ways: Premises[] } {
    const { steps } = this.unfolding;
    const values = variablesFrom(steps.variableLimit, this.query.types.length);
    steps.variableLimit += values.length;
    return { values, ways: waysToMeet(this.query, values, this.unfolding) };
  }

  /** Puts the values in for the premises' variables. The others keep their numbers, which are an effect's own. */
  private withValues(values: readonly Term[]): (term: Term) => Term {
    const fixed = values.map((value, index) => (this.stated.has(index) ? value : variable(index)));
    return (term) => substitute(term, fixed);
  }

  /** No choice of events, and of values for the conclusion's own variables, makes the disjunct true. */
  private denial(disjunct: Disjunct, values: readonly Term[], premises: Premises): Effect {
    const facts = disjunct.map(({ fact }) => mapFact(fact, this.withValues(values)));
    const terms = facts.flatMap(termsOf);
    const isOwn = ({ variable: index }: BoundName): boolean => variablesOf(terms).includes(index);
    if (this.equations.mayReduce(terms) || this.query.names.some(isOwn)) return {};
    const events = facts.filter((fact) => fact.kind === "event");

    const task = (chosen: readonly Step[]): Task[] => {
      const stepOf = (fact: Fact | undefined): Step | undefined => chosen[events.indexOf(fact as EventFact)];
      const stepAt = (time: number): Step | undefined =>
        stepOf(facts.find((fact) => fact.time === time)) ??
        premises.events[this.query.premises.findIndex((fact) => fact.time === time)];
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
      const matched = failures.flat().map((failure) => both({ fresh: values.length, equal }, failure!));
      return [oneOf([unmatched(equal, values.length), ...matched])];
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
  private failures(fact: Fact, stepAt: (time: number) => Step | undefined): Effect[] | undefined {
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

  /**
   * Several instances of the premises that want the same event. For `inj-event(..) ==> inj-event(..)` that is exact: by
   * Hall's theorem some n of them have fewer than n events to share. Otherwise any two are passed on to the checker.
   */
  private sharing(wanted: EventFact): Effect[] {
    const { query, equations } = this;
    const isFree = ![...subterms([wanted.event])].some(({ symbol }) => equations.unifier.theory.variants.has(symbol));
    const isCounted =
      isFree && query.premises.length === 1 && this.disjuncts.flat().length === 1 && query.names.length === 0;
    const first = this.instance();
    const most = isCounted ? new Set(first.ways.map(({ events }) => events[0])).size : 2;
    const others = Array.from({ length: most - 1 }, () => this.instance());
    const shared = isFree ? variablesOf([wanted.event]).filter((index) => this.stated.has(index)) : [];
    const isInjective = query.premises.map((fact) => fact.kind === "event" && fact.isInjective);
    const areApart = (one: Premises, other: Premises): boolean =>
      one.events.some((step, i) => isInjective[i] && step !== other.events[i]);

    const more = (chosen: readonly Premises[], count: number): Task[] => {
      if (chosen.length === count) return [];
      const { values, ways } = others[chosen.length - 1];
      const equal = shared.map((index): TermPair => [values[index], first.values[index]]);
      const task: Task = () =>
        ways
          .filter((way) => chosen.every((other) => areApart(way, other)))
          .map((way) => both(way.effect, { equal, tasks: more([...chosen, way], count) }));
      return [task];
    };
    return others.flatMap((_, i) => {
      const watchers = isCounted ? [this.atMost(i + 1, this.withValues(first.values)(wanted.event))] : [];
      return first.ways.map((way) => both(way.effect, { tasks: more([way], i + 2), watchers }));
    });
  }

  /** Each event that matches uses up one of so many choices. */
  private atMost(count: number, pattern: Term): Watcher {
    const slots = Array.from({ length: count }, () => this.unfolding.steps.newChoice());
    const fresh = this.query.types.length;
    return (step) => {
      const event = this.eventAt.get(step);
      if (event?.symbol !== pattern.symbol) return [];
      const equal: TermPair[] = [[event, pattern]];
      const task: Task = (system) => {
        const free = slots.filter((slot) => system.decisionOn(slot) === undefined).slice(0, 1);
        return [unmatched(equal, fresh), ...free.map((slot): Effect => ({ fresh, equal, decide: [[slot, step.id]] }))];
      };
      return [task];
    };
  }
}

/** With its sides exchanged, it holds exactly when the first does not. */
const OPPOSITE = { "=": "<>", "<>": "=", "<": "<=", "<=": "<" } as const;

/** No values for the first so many variables make the pairs equal. */
function unmatched(pairs: readonly TermPair[], variables: number): Effect {
  const [lefts, rights] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  return { differ: [{ lefts, rights, universals: [0, variables] }] };
}

function disjunctsOf(conclusion: Conclusion, under: readonly Fact[]): Disjunct[] {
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
    default:
      return [[{ fact: conclusion, under }]];
  }
}

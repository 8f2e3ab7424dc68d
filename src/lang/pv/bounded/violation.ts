/*
 * A query's violation, as constraints. The solver takes only the steps that must come before the premises, so the
 * conclusion fails if no events among them meet it.
 */
import { both, type Effect, type Step, type Task, type Watcher } from "../../../attacker/solver/program.js";
import type { TermPair } from "../../../attacker/symbolic/bindings.js";
import { substitute, variablesFrom } from "../../../logic/substitution.js";
import { subterms, variablesOf } from "../../../logic/subterms.js";
import { type Term, variable } from "../../../logic/term.js";
import { type Correspondence, termsOf } from "../../../model/process-query.js";
import { Denials, type Disjunct, disjunctsOf, type EventFact, unmatched } from "./denials.js";
import type { Equations } from "./equations.js";
import { type Premises, premiseTerms, waysToMeet } from "./premises.js";
import type { Unfolding } from "./unfolding.js";

export class Violations {
  private readonly disjuncts: readonly Disjunct[];
  private readonly stated: ReadonlySet<number>;

  constructor(
    private readonly query: Correspondence,
    private readonly unfolding: Unfolding,
    private readonly equations: Equations,
    private readonly denials: Denials,
  ) {
    this.disjuncts = disjunctsOf(query.conclusion, []);
    this.stated = new Set(variablesOf(premiseTerms(query)));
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

  private denial(disjunct: Disjunct, values: readonly Term[], { events }: Premises): Effect {
    const stepAt = (time: number): Step | undefined => events[this.query.premises.findIndex((it) => it.time === time)];
    return this.denials.of(disjunct, this.query, this.withValues(values), stepAt);
  }

  /**
   * Several instances of the premises that want the same event. With one premise that is mostly exact: by
   * Hall's theorem some n of them have fewer than n events to share. Otherwise any two are passed on to the checker.
   */
  private sharing(wanted: EventFact): Effect[] {
    const { query, equations } = this;
    // Only under free symbols does one event fix the values of its variables.
    const { variants } = equations.unifier.theory;
    const isFree = !wanted.event.hasSum && ![...subterms([wanted.event])].some(({ symbol }) => variants.has(symbol));
    const isCounted = isFree && query.premises.length === 1 && query.names.length === 0 && this.standsAlone(wanted);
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

  /** Whether the conclusion needs the event in any case, and leaves it free which of the fitting ones serves. */
  private standsAlone(wanted: EventFact): boolean {
    const own = variablesOf([wanted.event]).filter((index) => !this.stated.has(index));
    const isUnrelated = ({ fact, under }: Disjunct[0]): boolean =>
      under.length === 0 &&
      fact.kind !== "times" &&
      (fact === wanted || !variablesOf(termsOf(fact)).some((index) => own.includes(index)));
    return this.disjuncts.length === 1 && this.disjuncts[0].every(isUnrelated);
  }

  /** Each event that matches uses up one of so many choices. */
  private atMost(count: number, pattern: Term): Watcher {
    const slots = Array.from({ length: count }, () => this.unfolding.steps.newChoice());
    const fresh = this.query.types.length;
    return (step) => {
      const event = this.denials.eventAt.get(step);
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

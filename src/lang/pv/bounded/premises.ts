/* The ways in which a run can meet the premises of a query. What cannot be stated is left out, which allows more runs. */
import { atLeast, both, differing, type Effect, isNumber, oneOf, type Step } from "../../../attacker/solver/program.js";
import type { TermPair } from "../../../attacker/symbolic/bindings.js";
import { choices } from "../../../base/lists.js";
import { substitute } from "../../../logic/substitution.js";
import { Term } from "../../../logic/term.js";
import {
  type BoundName,
  type Comparison,
  type Correspondence,
  type Fact,
  reachedNames,
  termsOf,
} from "../../../model/process-query.js";
import { moved, type Occurrence } from "./steps.js";
import type { Unfolding } from "./unfolding.js";

/** One way to meet the premises. */
export interface Premises {
  readonly effect: Effect;
  /** For each premise that is an event, its step. */
  readonly events: readonly (Step | undefined)[];
}

/** `values` stand for the query's variables. */
export function waysToMeet(query: Correspondence, values: readonly Term[], unfolding: Unfolding): Premises[] {
  const { steps } = unfolding;
  const facts = query.premises.map((fact) => mapFact(fact, (term) => substitute(term, values)));
  const names = reachedNames(query.premises.flatMap(termsOf), query.names);
  const start = moved(unfolding.start, { unknowns: values });
  const written = facts.flatMap(termsOf);
  return steps.assumptions(start, written).flatMap(({ effect, terms }) => {
    const reduced = facts.map((fact) => mapFact(fact, (term) => terms[written.indexOf(term)]));
    const occurrences = reduced.map((fact) =>
      fact.kind === "event" ? unfolding.events.filter(({ term }) => term.symbol === fact.event.symbol) : [undefined],
    );
    return choices<Occurrence | undefined>(occurrences).map((chosen) => {
      const events = chosen.map((occurrence) => occurrence?.step);
      const stepAt = (time: number): Step | undefined => events[facts.findIndex((fact) => fact.time === time)];
      const tasks = [
        ...names.map((name) => nameCases(name, values, unfolding)),
        ...reduced.map((fact) => factCases(fact, stepAt, unfolding)),
      ].map(oneOf);
      const met = chosen.flatMap((occurrence, i) => (occurrence ? taking(occurrence, termsOf(reduced[i])[0]) : []));
      return { effect: [effect, { tasks }, ...met].reduce(both), events };
    });
  });
}

function taking({ step, term }: Occurrence, pattern: Term): Effect {
  return { take: [step], equal: [[term, pattern]] };
}

/** The terms whose variables stand for any value: those of the premises, and of the bindings of their names. */
export function premiseTerms({ premises, names }: Correspondence): Term[] {
  const terms = premises.flatMap(termsOf);
  return [...terms, ...reachedNames(terms, names).flatMap(({ bindings }) => bindings.map(([, value]) => value))];
}

/** A binding is tested if it is that of a variable, and has no symbol that reduces. */
function nameCases(name: BoundName, values: readonly Term[], { made, equations }: Unfolding): Effect[] {
  return made.flatMap(({ step, binder, term, around }): Effect[] => {
    const restriction = name.restrictions.find((one) => one.binder === binder);
    if (!restriction) return [];
    const bindings = name.bindings.flatMap(([of, pattern]): TermPair[] => {
      const value = typeof of !== "number" && !equations.mayReduce([pattern]) && around.get(of.get(restriction)!);
      return value ? [[value, substitute(pattern, values)]] : [];
    });
    return [{ take: [step], equal: [[values[name.variable], term], ...bindings] }];
  });
}

/** The ways for a fact to hold, given the events that it may speak of. */
export function factCases(
  fact: Fact,
  stepAt: (time: number) => Step | undefined,
  { steps, exchanges }: Unfolding,
): Effect[] {
  switch (fact.kind) {
    case "attacker":
      return [{ needs: [fact.message], before: steps.phaseStarts[fact.phase] }];
    case "mess":
      return [
        { needs: [fact.channel, fact.message], before: steps.phaseStarts[fact.phase] },
        ...exchanges.outputs
          .filter(({ phase }) => phase === fact.phase)
          .map(({ step, channel, message }): Effect => ({
            take: [step],
            equal: [
              [channel, fact.channel],
              [message, fact.message],
            ],
          })),
      ];
    case "table":
      return exchanges.entries.filter(({ phase }) => phase <= fact.phase).map((entry) => taking(entry, fact.entry));
    case "=":
      return [{ equal: [[fact.left, fact.right]] }];
    case "<>":
      return [{ differ: [differing([fact.left], [fact.right])] }];
    case ">":
    case ">=":
      return [{ inequalities: [atLeast(fact.left, fact.right, 0n, fact.kind === ">")] }];
    case "is_nat":
      return [{ inequalities: [isNumber(fact.value)] }];
    case "times":
      return timeCases(fact, stepAt) ?? [{}];
    case "event":
    case "predicate":
      return [{}];
  }
}

/** The orders in which the comparison holds; nothing unless both times are those of events. */
export function timeCases(
  { relation, left, right }: Extract<Comparison, { kind: "times" }>,
  stepAt: (time: number) => Step | undefined,
): Effect[] | undefined {
  const [first, second] = [stepAt(left), stepAt(right)];
  if (!first || !second) return undefined;
  if (first === second) return relation === "=" || relation === "<=" ? [{}] : [];
  if (relation === "=") return [];
  return [{ order: [[first, second]] }, ...(relation === "<>" ? [{ order: [[second, first] as const] }] : [])];
}

export function mapFact(fact: Fact, map: (term: Term) => Term): Fact {
  const entries = Object.entries(fact).map(([key, value]) => [key, value instanceof Term ? map(value) : value]);
  return Object.fromEntries(entries) as Fact;
}

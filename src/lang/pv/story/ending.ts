/* The sentence that says how a run violates its query. */
import { listed } from "../../../base/wording.js";
import type { Machine } from "../../../check/process/machine.js";
import { type Instance, Judge } from "../../../check/process/query.js";
import { bindingOf } from "../../../check/process/run.js";
import type { Thread } from "../../../check/process/thread.js";
import { headOf } from "../../../check/terms.js";
import type { PremiseSteps } from "../../../evidence/process-run.js";
import type { Term } from "../../../logic/term.js";
import type { Conclusion, Fact, ProcessQuery } from "../../../model/process-query.js";
import { factsIn } from "../translate/symbols.js";
import type { Participant } from "./cast.js";
import type { Show } from "./printer.js";

export interface Telling {
  readonly machine: Machine;
  readonly cast: ReadonlyMap<Thread, Participant>;
  /** By time, the number of each step in the listing. */
  readonly numbers: ReadonlyMap<number, number>;
  readonly show: Show;
}

type Query = Extract<ProcessQuery, { kind: "correspondence" }>;

const MAX_NEAR_MISSES = 3;
const MAX_EVENT_LENGTH = 50;

export function endingOf(telling: Telling, query: ProcessQuery, violation: readonly PremiseSteps[]): string {
  const { machine, cast, show } = telling;
  if (query.kind === "correspondence") return new Ending(telling, query).sentence(violation);
  const value = machine.moments[violation[0][0]!].learnt!;
  const { scope, thread } = bindingOf(machine, query.kind === "secret" ? query.binders : [], value)!;
  const holder = cast.has(thread) ? ` in ${cast.get(thread)!.name}` : "";
  return `the attacker knows ${show.part(value)}, the value of ${scope.binder.name}${holder}`;
}

class Ending {
  constructor(
    private readonly telling: Telling,
    private readonly query: Query,
  ) {}

  sentence(violation: readonly PremiseSteps[]): string {
    const judge = new Judge(this.telling.machine, this.query);
    const instances = violation.flatMap((steps) => [...judge.instances(steps)]);
    const lacking = instances.find((instance) => judge.lacksConclusion(instance));
    if (!lacking) return this.tooFew(instances);
    const { conclusion } = this.query;
    const premises = this.premises(lacking);
    if (conclusion.kind === "or" && conclusion.parts.length === 0) return premises;
    const events = conclusion.kind === "or" ? conclusion.parts : [conclusion];
    if (events.every((part) => part.kind === "event")) {
      const missing = listed(
        events.map(({ event }) => this.term(event, lacking)),
        "or",
      );
      const others = this.occurrences(events);
      const only = others.length > 0 && others.length <= MAX_NEAR_MISSES ? `, only ${listed(others)}` : "";
      return `${premises}, but there has been no event ${missing}${only}`;
    }
    if (conclusion.kind === "attacker")
      return `${premises}, but the attacker cannot know ${this.term(conclusion.message, lacking)} by then`;
    return `${premises}, but by then it is not true that ${this.formula(conclusion, lacking)}`;
  }

  private tooFew(instances: readonly Instance[]): string {
    const injective = factsIn(this.query.conclusion).filter((fact) => fact.kind === "event" && fact.isInjective);
    const occurrences = this.occurrences(injective);
    const shared =
      occurrences.length === 1
        ? `there is only one ${occurrences[0]}`
        : `they cannot each have their own of ${listed(occurrences)}`;
    return `${listed([...new Set(instances.map((instance) => this.premises(instance)))])}, but ${shared}`;
  }

  /** The run's events that have the symbols of these. */
  private occurrences(facts: readonly Fact[]): string[] {
    const heads = new Set(facts.flatMap((fact) => (fact.kind === "event" ? headOf(fact.event.symbol) : [])));
    return this.telling.machine.moments.flatMap(({ event }, time) =>
      event && heads.has(event.head) ? this.shownEvent(time) : [],
    );
  }

  /** The listing has it in full. */
  private shownEvent(time: number): string {
    const { machine, numbers, show } = this.telling;
    const text = show.whole(machine.moments[time].event!);
    return `${text.length > MAX_EVENT_LENGTH ? text.replace(/\(.*/, "(...)") : text} (step ${numbers.get(time)})`;
  }

  private premises(instance: Instance): string {
    const { machine, cast, numbers } = this.telling;
    const sentences = this.query.premises.map((fact, i) => {
      const step = instance.steps[i];
      if (step === null) return this.formula(fact, instance);
      if (fact.kind === "attacker") return `the attacker knows ${this.term(fact.message, instance)}`;
      const [actor] = machine.moments[step].actors;
      const who = actor && machine.moments[step].step.kind !== "in" ? cast.get(actor.thread)!.name : "the attacker";
      const where = numbers.has(step) ? ` (step ${numbers.get(step)})` : "";
      if (fact.kind === "mess")
        return `${who} sends ${this.term(fact.message, instance)} on ${this.term(fact.channel, instance)}${where}`;
      if (fact.kind === "table") return `${who} inserts ${this.term(fact.entry, instance)}${where}`;
      return `${who} executes ${this.shownEvent(step)}`;
    });
    return listed(sentences);
  }

  /** As in the query, with the instance's values. */
  private formula(formula: Conclusion, instance: Instance): string {
    const term = (each: Term): string => this.term(each, instance);
    const inner = (part: Conclusion): string =>
      "parts" in part || part.kind === "nested" ? `(${this.formula(part, instance)})` : this.formula(part, instance);
    const { variables } = this.query;
    const at = "time" in formula && formula.time !== undefined ? `@${variables[formula.time]}` : "";
    switch (formula.kind) {
      case "and":
      case "or":
        return (
          formula.parts.map(inner).join(formula.kind === "and" ? " && " : " || ") || String(formula.kind === "and")
        );
      case "nested":
        return `${inner(formula.premise)} ==> ${inner(formula.conclusion)}`;
      case "event":
        return `event(${term(formula.event)})${at}`;
      case "attacker":
        return `attacker(${term(formula.message)})${at}`;
      case "mess":
        return `mess(${term(formula.channel)}, ${term(formula.message)})${at}`;
      case "table":
        return `table(${term(formula.entry)})${at}`;
      case "predicate":
        return term(formula.atom);
      case "is_nat":
        return `is_nat(${term(formula.value)})`;
      case "times":
        return `${variables[formula.left]} ${formula.relation} ${variables[formula.right]}`;
      default:
        return `${term(formula.left)} ${formula.kind} ${term(formula.right)}`;
    }
  }

  private term(term: Term, { bindings }: Instance): string {
    const { algebra } = this.telling.machine;
    return this.telling.show.part(algebra.resolve(algebra.term(term), bindings));
  }
}

import { variantTable } from "../../algebra/equations/table.js";
import type { Translator } from "../../check/goal.js";
import type { Problem } from "../../logic/problem.js";
import type { Protocol } from "../../model/protocol.js";
import { settingOf } from "../../search/correspondence/lemmas.js";
import { abstractionNamed, fits, translate, WITH_EVENTS } from "./translate/abstractions.js";
import { type EventClauses, eventClauses } from "./translate/events.js";
import { type Abstraction, secrecyGoals } from "./translate/translation.js";

/** A protocol's translations, each made when it is first needed. */
export class Translations implements Translator {
  readonly compile = variantTable;
  private readonly made = new Map<Abstraction, Problem>();
  private readonly madeWithEvents = new Map<Abstraction, EventClauses | string>();

  constructor(private readonly protocol: Protocol) {}

  problem(abstraction: Abstraction): Problem {
    if (!this.made.has(abstraction)) this.made.set(abstraction, translate(this.protocol, abstraction));
    return this.made.get(abstraction)!;
  }

  withEvents(abstraction: Abstraction): EventClauses | string {
    if (!this.madeWithEvents.has(abstraction))
      this.madeWithEvents.set(abstraction, eventClauses(this.protocol, abstraction));
    return this.madeWithEvents.get(abstraction)!;
  }

  events(name: unknown): ReturnType<Translator["events"]> {
    const abstraction = WITH_EVENTS.find((candidate) => candidate.name === name);
    const clauses = abstraction && this.withEvents(abstraction);
    if (typeof clauses !== "object") return undefined;
    return { setting: settingOf(clauses.problem, clauses.vocabulary, []), correspondence: clauses.correspondence };
  }

  secrecy(name: unknown, goal: number): Problem | undefined {
    const abstraction = abstractionNamed(name);
    if (!abstraction || !fits(this.protocol, abstraction)) return undefined;
    const problem = this.problem(abstraction);
    return { ...problem, queries: [problem.queries[secrecyGoals(this.protocol).indexOf(goal)]] };
  }
}

const byProtocol = new WeakMap<Protocol, Translations>();

export function translationsOf(protocol: Protocol): Translations {
  if (!byProtocol.has(protocol)) byProtocol.set(protocol, new Translations(protocol));
  return byProtocol.get(protocol)!;
}

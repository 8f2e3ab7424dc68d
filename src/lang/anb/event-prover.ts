import type { Property } from "../../model/protocol.js";
import type { Budget } from "../../search/core/budget.js";
import type { Argument } from "../../search/correspondence/certificate.js";
import {
  CorrespondenceProver,
  type CorrespondenceSearch,
  type CorrespondenceOutcome,
} from "../../search/correspondence/prover.js";
import { premisesFirst } from "../../search/horn/ground.js";
import type { Finding, Proved, Prover } from "./prover.js";
import type { EventClauses } from "./translate/events.js";
import type { Abstraction } from "./translate/translation.js";
import type { Translations } from "./translations.js";

interface Started {
  readonly clauses: EventClauses;
  readonly prover: CorrespondenceProver;
  readonly searches: Map<Property, CorrespondenceSearch>;
}

/** Judges properties as correspondences, on one saturation of a translation with events. */
export class EventProver implements Prover {
  /** A string says why the clauses cannot be used. */
  private started: Started | string | undefined;
  private readonly arguments = new Map<Property, Argument>();

  constructor(
    private readonly abstraction: Abstraction,
    readonly properties: readonly Property[],
    private readonly translations: Translations,
    private readonly budget: Budget,
  ) {}

  async resume(wanted: readonly Property[], part: Budget): Promise<Finding[]> {
    this.started ??= this.budget.guard(() => this.start());
    const { started } = this;
    if (!started) return [];
    if (typeof started === "string")
      return wanted.map((property) => ({ kind: "open", property, reason: started, notes: [] }));
    const { clauses, prover, searches } = started;
    for (const [property, search] of searches) if (!wanted.includes(property)) search.close();
    const findings: Finding[] = [];
    // The searches share a saturation, so the first gets most of the time and the rest profit from it.
    for (const [position, property] of wanted.entries()) {
      if (!searches.has(property)) searches.set(property, prover.search(clauses.correspondence(property)));
      const outcome = await part.part(position + 1 < wanted.length ? 0.5 : 1).run(searches.get(property)!.next());
      findings.push(this.finding(property, outcome, started));
    }
    return findings;
  }

  async certify(asked: readonly Property[], part: Budget): Promise<Finding[]> {
    const properties = asked.filter((property) => this.arguments.has(property));
    if (typeof this.started !== "object" || properties.length === 0) return [];
    const proofs = await part.run(
      this.started.prover.certificate(properties.map((property) => this.arguments.get(property)!)),
    );
    if (!proofs) return [];
    const proof = { correspondences: [{ abstraction: this.abstraction.name, properties, proofs }] };
    return properties.map((property) => ({ ...this.proved(property), proof }));
  }

  close(): void {
    if (typeof this.started !== "object") return;
    const { made, kept } = this.started.prover.engine.statistics;
    this.budget.statistics.made += made;
    this.budget.statistics.kept += kept;
  }

  private start(): Started | string {
    const clauses = this.translations.withEvents(this.abstraction);
    if (typeof clauses === "string") return clauses;
    return { clauses, prover: new CorrespondenceProver(clauses.problem, clauses.vocabulary), searches: new Map() };
  }

  private proved(property: Property): Proved {
    return { kind: "proved", property, abstraction: this.abstraction, strategy: "selection" };
  }

  private finding(
    property: Property,
    outcome: CorrespondenceOutcome | undefined,
    { clauses, prover }: Started,
  ): Finding {
    if (outcome?.kind === "holds") {
      this.arguments.set(property, outcome.argument);
      return this.proved(property);
    }
    if (outcome?.kind === "violation") {
      const steps = premisesFirst(outcome.derivations).flatMap(({ step }) => step ?? []);
      return { kind: "derived", property, clauses: steps.map(({ clause }) => clauses.problem.clauses[clause]) };
    }
    if (outcome)
      return { kind: "open", property, reason: "reason" in outcome ? outcome.reason : "the search ended", notes: [] };
    return { kind: "open", property, notes: prover.engine.explain() };
  }
}

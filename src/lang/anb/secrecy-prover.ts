import type { Evidence } from "../../evidence/evidence.js";
import type { QueryResult } from "../../evidence/result.js";
import type { Problem } from "../../logic/problem.js";
import type { Property } from "../../model/protocol.js";
import type { Budget } from "../../search/core/budget.js";
import { decide, Decision, type Request } from "../../search/portfolio/decide.js";
import type { Finding, Prover } from "./prover.js";
import type { Abstraction } from "./translate/translation.js";

/** Decides the queries of one translation with the portfolio. */
export class SecrecyProver implements Prover {
  private started: { readonly problem: Problem; readonly decision: Decision } | undefined;

  /** The translation has a query for each of the properties, in their order. */
  constructor(
    private readonly abstraction: Abstraction,
    readonly properties: readonly Property[],
    private readonly translate: () => Problem,
    private readonly request: Omit<Request, "certify">,
    private readonly budget: Budget,
  ) {}

  async resume(wanted: readonly Property[], part: Budget): Promise<Finding[]> {
    this.started ??= this.budget.guard(() => {
      const problem = this.translate();
      return { problem, decision: new Decision(problem, { ...this.request, certify: false }, this.budget) };
    });
    if (!this.started) return [];
    const { problem, decision } = this.started;
    for (const [query, property] of this.properties.entries()) if (!wanted.includes(property)) decision.drop(query);
    const results = await decision.resume(part);
    return wanted.map((property) => {
      const query = this.properties.indexOf(property);
      return this.finding(property, results[query], problem, query);
    });
  }

  async certify(wanted: readonly Property[], part: Budget): Promise<Finding[]> {
    const whole = part.guard(this.translate);
    if (!whole) return [];
    const problem = { ...whole, queries: wanted.map((property) => whole.queries[this.properties.indexOf(property)]) };
    const results = await decide(problem, { strategy: this.request.strategy, certify: true }, part);
    return wanted.map((property, query) => this.finding(property, results[query], problem, query));
  }

  close(): void {
    this.started?.decision.close();
  }

  private finding(property: Property, result: QueryResult, problem: Problem, query: number): Finding {
    const { abstraction } = this;
    const { verdict, strategy, evidence, reason, limit, notes } = result;
    if (verdict === "secure") {
      const proof = evidence && { abstraction: abstraction.name, proof: evidence as Evidence };
      return { kind: "proved", property, abstraction, strategy, proof };
    }
    if (evidence?.kind !== "derivation") return { kind: "open", property, reason: limit ? undefined : reason, notes };
    const clauses = evidence.cases
      .flatMap(({ steps }) => steps)
      .flatMap((step) => ("clause" in step && step.clause !== "query" ? problem.clauses[step.clause] : []));
    return { kind: "derived", property, clauses, candidate: { problem, query, derivation: evidence } };
  }
}

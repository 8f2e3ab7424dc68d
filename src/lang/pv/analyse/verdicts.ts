/* What is known of each query so far. Searches report here, and only a checked run is taken for an attack. */
import type { Stop } from "../../../base/limits.js";
import type { Checked, ProtocolEvidence } from "../../../evidence/evidence.js";
import type { Stage } from "../../../evidence/process-proof.js";
import type { ProcessRun } from "../../../evidence/process-run.js";
import type { QueryResult, Ruling } from "../../../evidence/result.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Budget } from "../../../search/core/budget.js";

export interface Secure {
  readonly strategy: string;
  readonly notes: readonly string[];
  /** Whether the premises never hold together. */
  readonly isVacuous?: boolean;
  /** Queries that were proved together share one. */
  readonly certifier?: Certifier;
}

/** Writes the evidence, if it can. */
export type Certifier = (budget: Budget) => Promise<Stage | undefined>;

/** A derivation that no run follows. */
export interface Doubt {
  readonly reason: string;
  readonly notes: readonly string[];
}

export class Verdicts {
  readonly open: Set<number>;
  readonly proofs = new Map<number, Secure>();
  readonly doubts = new Map<number, Doubt>();
  /** By query: why a search could not go on. */
  readonly obstacles = new Map<number, string>();
  /** By query: the most copies of every replication among which there is no attack. */
  readonly searched = new Map<number, number>();
  /** By query: why a search for runs was incomplete. */
  readonly gaps = new Map<number, string>();
  private readonly settled = new Map<number, QueryResult>();

  constructor(
    private readonly model: ProcessModel,
    private readonly budget: Budget,
    private readonly onResult?: (query: number, result: QueryResult) => void,
  ) {
    this.open = new Set(model.queries.flatMap(({ kind }, position) => (kind === "unchecked" ? [] : position)));
  }

  secure(query: number, proof: Secure): void {
    if (this.settle(query, { verdict: "secure", strategy: proof.strategy, notes: proof.notes, checked: false }))
      this.proofs.set(query, proof);
  }

  attack(query: number, strategy: string, evidence: Checked<ProcessRun>): void {
    this.settle(query, { verdict: "attack", strategy, notes: [], checked: true, evidence });
  }

  certified(query: number, evidence: Checked<ProtocolEvidence>): void {
    this.settled.set(query, { ...this.settled.get(query)!, checked: true, evidence });
  }

  noAttackWithin(query: number, copies: number): void {
    this.searched.set(query, Math.max(copies, this.searched.get(query) ?? 0));
  }

  /** `stop` is the limit that ended the searches, and `lessons` what they had learnt by then. */
  result(position: number, strategy: string, stop: Stop | undefined, lessons: readonly string[]): QueryResult {
    const query = this.model.queries[position];
    const copies = this.searched.get(position);
    const heading = { ...this.heading(position), strategy, checked: false, noAttackWithin: copies };
    if (query.kind === "unchecked")
      return { ...heading, verdict: "unchecked", strategy: "none", seconds: 0, reason: query.reason, notes: [] };
    const settled = this.settled.get(position);
    if (settled) return settled;
    const searched = copies
      ? [`no attack with ${copies} ${copies > 1 ? "copies" : "copy"} of each replicated process`]
      : [];
    if (this.gaps.has(position)) searched.push(`a search for runs was incomplete: ${this.gaps.get(position)}`);
    const doubt = this.doubts.get(position);
    if (doubt)
      return { ...heading, verdict: "possible-attack", reason: doubt.reason, notes: [...doubt.notes, ...searched] };
    // What stopped one search matters less than a limit that cut off another.
    const isCutOff = lessons.length > 0 || (strategy === "bounded" && !this.gaps.has(position));
    const obstacle = stop && isCutOff ? undefined : this.obstacles.get(position);
    const reason = obstacle ?? stop?.reason ?? "every search ended without a verdict";
    return {
      ...heading,
      verdict: "unknown",
      reason,
      limit: obstacle ? undefined : stop?.limit,
      notes: [...lessons, ...searched],
    };
  }

  private settle(query: number, result: Ruling): boolean {
    const earlier = this.settled.get(query);
    if (earlier && earlier.verdict !== result.verdict)
      throw new Error(`${earlier.strategy} and ${result.strategy} disagree on query ${query + 1}`);
    if (earlier) return false;
    this.settled.set(query, { ...this.heading(query), ...result });
    this.onResult?.(query, this.settled.get(query)!);
    return this.open.delete(query);
  }

  private heading(position: number): Pick<QueryResult, "query" | "label" | "seconds"> {
    const { text, label } = this.model.queries[position];
    return { query: text, label, seconds: this.budget.seconds };
  }
}

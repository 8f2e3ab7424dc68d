import { FORMAT, VERSION } from "../check/certificate.js";
import { digestOf } from "../check/digest.js";
import type { Problem } from "../logic/problem.js";
import type { Evidence as ClauseEvidence } from "./evidence.js";
import type { ProtocolEvidence } from "./run.js";

type Evidence = ClauseEvidence | ProtocolEvidence;

/** The verdicts on one problem with their evidence, as plain JSON. */
export interface Certificate {
  readonly format: typeof FORMAT;
  readonly version: typeof VERSION;
  /** A digest of the problem's logical content. */
  readonly problem: string;
  /** One for each of the problem's queries or the protocol's goals, in order. */
  readonly queries: readonly Claim[];
  readonly evidence: readonly Evidence[];
}

export interface Claim {
  /** For people to read: the checker takes the query from the problem. */
  readonly query: string;
  readonly verdict: string;
  /** A position in the certificate's `evidence`. Without one, the verdict is not certified. */
  readonly evidence?: number;
}

/** What a certificate needs of a report. */
export interface Verdicts {
  readonly queries: readonly { readonly query: string; readonly verdict: string; readonly evidence?: Evidence }[];
}

/** The certificate for a report on the problem. Evidence that serves several queries is stored once. */
export async function makeCertificate(problem: Problem, report: Verdicts): Promise<Certificate> {
  const pool: Evidence[] = [];
  const positions = new Map<string, number>();
  const store = (evidence: Evidence): number => {
    const text = JSON.stringify(evidence);
    if (!positions.has(text)) positions.set(text, pool.push(evidence) - 1);
    return positions.get(text)!;
  };
  const queries = report.queries.map(({ query, verdict, evidence }): Claim =>
    evidence ? { query, verdict, evidence: store(evidence) } : { query, verdict },
  );
  return { format: FORMAT, version: VERSION, problem: await digestOf(problem), queries, evidence: pool };
}

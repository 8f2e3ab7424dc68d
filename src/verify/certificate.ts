import { type CertificateCheck, checkCertificate, type Claims, FORMAT, VERSION } from "../check/certificate.js";
import type { Certificate, Claim } from "../evidence/certificate.js";
import type { AnyEvidence } from "../evidence/evidence.js";
import type { Report } from "../evidence/result.js";
import type { Input } from "./parse.js";

/** What a certificate needs of a report. */
export interface Verdicts {
  readonly queries: readonly { readonly query: string; readonly verdict: string; readonly evidence?: AnyEvidence }[];
}

/** The certificate for a report on the problem. Evidence that serves several queries is stored once. */
export async function makeCertificate(file: Claims, report: Verdicts): Promise<Certificate> {
  const pool: AnyEvidence[] = [];
  const positions = new Map<string, number>();
  const store = (evidence: AnyEvidence): number => {
    const text = JSON.stringify(evidence);
    if (!positions.has(text)) positions.set(text, pool.push(evidence) - 1);
    return positions.get(text)!;
  };
  const queries = report.queries.map(({ query, verdict, evidence }): Claim =>
    evidence ? { query, verdict, evidence: store(evidence) } : { query, verdict },
  );
  const version = file.versionFor?.(pool) ?? VERSION;
  return { format: FORMAT, version, problem: await file.digest(version), queries, evidence: pool };
}

/** The report's evidence as JSON that can be stored. Prove with `certify` to get evidence for as much as possible. */
export function certificate(input: Input, report: Report): Promise<Certificate> {
  return makeCertificate(input.language.claims(input), report);
}

/** Checks a certificate, which may be any parsed JSON, without searching. */
export function check(input: Input, stored: unknown): Promise<CertificateCheck> {
  return checkCertificate(input.language.claims(input), stored);
}

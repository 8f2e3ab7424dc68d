import type { Certificate, Claim } from "../evidence/certificate.js";
import type { AnyEvidence } from "../evidence/evidence.js";
import type { Problem } from "../logic/problem.js";
import { checkEvidence, type CheckResult } from "./check.js";
import { digestOf } from "./digest.js";
import type { Compiler } from "./saturation/secrecy.js";
import type { Untrusted } from "./untrusted.js";

export const FORMAT = "hornbeam-certificate";
/** The latest version. All up to it are read. */
export const VERSION = 2;

export interface CertificateCheck {
  /**
   * `valid`: every query's evidence holds. `incomplete`: none is wrong, but some query has none.
   * `refused`: some is wrong, or the certificate is another problem's. `unreadable`: not a version that can be checked.
   */
  readonly outcome: "valid" | "incomplete" | "refused" | "unreadable";
  /** What is wrong with the certificate as a whole. No query is listed then. */
  readonly reason?: string;
  readonly queries: readonly QueryCheck[];
}

export type QueryCheck =
  | {
      readonly query: string;
      readonly evidence: "holds";
      readonly verdict: "attack" | "secure";
      readonly trusts?: string;
    }
  | { readonly query: string; readonly evidence: "wrong"; readonly reason: string }
  | { readonly query: string; readonly evidence: "missing" };

/** What a file asks, and how evidence for it is judged. */
export interface Claims {
  readonly queries: readonly { readonly text: string; readonly label?: string }[];
  /** Names the flags that are part of the digest, if any are. */
  readonly flags?: string;
  /** The version to write for this evidence, if an earlier one than the latest may do. */
  versionFor?(evidence: readonly AnyEvidence[]): number;
  digest(version: number): Promise<string>;
  check(query: number, verdict: "attack" | "secure", evidence: unknown, version: number): CheckResult<AnyEvidence>;
}

export function claimsOf(problem: Problem, compile: Compiler): Claims {
  return {
    queries: problem.queries,
    versionFor: (evidence) => (evidence.some((item) => item.kind === "saturation" || "modulo" in item) ? 2 : 1),
    digest: () => digestOf(problem),
    check: (query, verdict, evidence) => checkEvidence(problem, query, verdict, evidence, compile),
  };
}

/** Runs a step of the check under the limits of the caller, and throws if one is reached. */
export type Watch = <Result>(work: () => Result) => Result;

/** Checks a certificate, which may be any parsed JSON. */
export async function checkCertificate(
  file: Claims,
  certificate: unknown,
  watch: Watch = (work) => work(),
): Promise<CertificateCheck> {
  const asked = file.queries;
  const { format, version, problem: digest, queries: claims, evidence }: Untrusted<Certificate> = Object(certificate);
  if (format !== FORMAT) return whole("unreadable", "this is not a hornbeam certificate");
  if (version !== 1 && version !== VERSION)
    return whole("unreadable", `this hornbeam reads only certificates of version 1 and ${VERSION}`);
  if (digest !== (await watch(() => file.digest(version)))) {
    return whole(
      "refused",
      `the certificate belongs to another problem${file.flags ? `, or was made with other ${file.flags} flags` : ""}`,
    );
  }
  if (!Array.isArray(claims) || claims.length !== asked.length || !Array.isArray(evidence)) {
    return whole("refused", "the certificate must have a list of evidence, and one entry for each query");
  }

  const queries = asked.map(({ text }, i) =>
    checkClaim(text, Object(claims[i]), evidence, (verdict, item) =>
      watch(() => file.check(i, verdict, item, version)),
    ),
  );
  const states = new Set(queries.map((query) => query.evidence));
  if (states.has("wrong")) return { outcome: "refused", queries };
  return { outcome: states.has("holds") && !states.has("missing") ? "valid" : "incomplete", queries };
}

function whole(outcome: "refused" | "unreadable", reason: string): CertificateCheck {
  return { outcome, reason, queries: [] };
}

type Check = (verdict: "attack" | "secure", evidence: unknown) => CheckResult<AnyEvidence>;

function checkClaim(query: string, claim: Untrusted<Claim>, pool: readonly unknown[], check: Check): QueryCheck {
  const { verdict, evidence } = claim;
  if (evidence === undefined) return { query, evidence: "missing" };
  if (verdict !== "attack" && verdict !== "secure") {
    return { query, evidence: "wrong", reason: 'evidence can back only "attack" or "secure"' };
  }
  const result = check(verdict, typeof evidence === "number" ? pool[evidence] : undefined);
  if (!result.ok) return { query, evidence: "wrong", reason: result.reason };
  const trusts = trustedBy(result.evidence);
  return { query, evidence: "holds", verdict, ...(trusts && { trusts }) };
}

/** What the checker takes from code outside it to accept this evidence, besides the reading of the file. */
export function trustedBy(evidence: AnyEvidence): string | undefined {
  if (evidence.kind === "process-proof") return "the translation to clauses";
  const proof = evidence.kind === "translation" ? evidence.proof : evidence;
  return proof?.kind === "saturation" && proof.variantGoal !== undefined
    ? "the table of the equations' variants"
    : undefined;
}

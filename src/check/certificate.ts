import type { Certificate, Claim } from "../evidence/certificate.js";
import type { Problem } from "../logic/problem.js";
import type { Protocol } from "../protocol/protocol.js";
import { checkEvidence, checkGoal, type Translator } from "./check.js";
import { digestOf } from "./digest.js";
import type { Untrusted } from "./untrusted.js";

export const FORMAT = "hornbeam-certificate";
export const VERSION = 1;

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
  | { readonly query: string; readonly evidence: "holds"; readonly verdict: "attack" | "secure" }
  | { readonly query: string; readonly evidence: "wrong"; readonly reason: string }
  | { readonly query: string; readonly evidence: "missing" };

export interface Origin {
  readonly protocol: Protocol;
  readonly translate: Translator;
}

/** Checks a certificate, which may be any parsed JSON, against the problem, or the protocol that it translates. */
export async function checkCertificate(
  problem: Problem,
  certificate: unknown,
  origin?: Origin,
): Promise<CertificateCheck> {
  const asked: readonly { readonly text: string }[] = origin?.protocol.goals ?? problem.queries;
  const { format, version, problem: digest, queries: claims, evidence }: Untrusted<Certificate> = Object(certificate);
  if (format !== FORMAT) return whole("unreadable", "this is not a hornbeam certificate");
  if (version !== VERSION) return whole("unreadable", `this hornbeam reads only certificates of version ${VERSION}`);
  if (digest !== (await digestOf(problem))) {
    return whole(
      "refused",
      `the certificate belongs to another problem${origin ? ", or was made with other --untyped or --theory flags" : ""}`,
    );
  }
  if (!Array.isArray(claims) || claims.length !== asked.length || !Array.isArray(evidence)) {
    return whole("refused", "the certificate must have a list of evidence, and one entry for each query");
  }

  const queries = asked.map(({ text }, i) =>
    checkClaim(text, Object(claims[i]), evidence, (verdict, item) =>
      origin
        ? checkGoal(origin.protocol, i, verdict, item, origin.translate)
        : checkEvidence(problem, i, verdict, item),
    ),
  );
  const states = new Set(queries.map((query) => query.evidence));
  if (states.has("wrong")) return { outcome: "refused", queries };
  return { outcome: states.has("holds") && !states.has("missing") ? "valid" : "incomplete", queries };
}

function whole(outcome: "refused" | "unreadable", reason: string): CertificateCheck {
  return { outcome, reason, queries: [] };
}

type Check = (verdict: "attack" | "secure", evidence: unknown) => ReturnType<typeof checkEvidence | typeof checkGoal>;

function checkClaim(query: string, claim: Untrusted<Claim>, pool: readonly unknown[], check: Check): QueryCheck {
  const { verdict, evidence } = claim;
  if (evidence === undefined) return { query, evidence: "missing" };
  if (verdict !== "attack" && verdict !== "secure") {
    return { query, evidence: "wrong", reason: 'evidence can back only "attack" or "secure"' };
  }
  const result = check(verdict, typeof evidence === "number" ? pool[evidence] : undefined);
  return result.ok ? { query, evidence: "holds", verdict } : { query, evidence: "wrong", reason: result.reason };
}

/*
 * The trusted checker's one entry. Nothing in this folder runs code from outside it: the problem's terms are read as
 * plain trees, and evidence as untrusted JSON.
 */
import type { Evidence } from "../evidence/evidence.js";
import type { Problem, Query } from "../logic/problem.js";
import { checkDerivation } from "./derivation.js";
import { checkModel } from "./model.js";
import { pick, record, Refusal, refuse } from "./untrusted.js";

declare const checked: unique symbol;

/** Evidence that the checker has accepted. Only `checkEvidence` makes it. */
export type Checked<Kind extends Evidence = Evidence> = Kind & { readonly [checked]: true };

export type CheckResult =
  | { readonly ok: true; readonly evidence: Checked }
  | { readonly ok: false; readonly reason: string };

interface Checker {
  /** The verdict that this kind of evidence backs. */
  readonly proves: "attack" | "secure";
  /** Returns if the evidence holds, and calls `refuse` if not. */
  readonly check: (problem: Problem, query: Query, evidence: object) => void;
}

const CHECKERS: Readonly<Record<Evidence["kind"], Checker>> = {
  derivation: { proves: "attack", check: checkDerivation },
  model: { proves: "secure", check: checkModel },
};

/** Whether the evidence, which may be any value, establishes the verdict for the query at that position. */
export function checkEvidence(
  problem: Problem,
  queryPosition: number,
  verdict: "attack" | "secure",
  evidence: unknown,
): CheckResult {
  try {
    const fields = record<Evidence>(evidence, "the evidence");
    const [kind, { proves, check }] =
      Object.entries(CHECKERS).find(([name]) => name === fields.kind) ?? refuse("the evidence is of no known kind");
    if (proves !== verdict) refuse(`evidence of kind "${kind}" cannot back the verdict "${verdict}"`);
    check(problem, pick(problem.queries, queryPosition, "the query's position"), fields);
    return { ok: true, evidence: evidence as Checked };
  } catch (error) {
    if (error instanceof Refusal) return { ok: false, reason: error.message };
    throw error;
  }
}

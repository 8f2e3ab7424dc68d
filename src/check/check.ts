/*
 * The trusted checker's one entry. Nothing in this folder runs code from outside it: the problem's terms are read as
 * plain trees, and evidence as untrusted JSON.
 */
import type { AnyEvidence, Checked, Evidence, ProtocolEvidence, TranslatedProof } from "../evidence/evidence.js";
import type { ProcessProof } from "../evidence/process-proof.js";
import type { ProcessRun } from "../evidence/process-run.js";
import type { Run } from "../evidence/run.js";
import type { Problem, Query } from "../logic/problem.js";
import type { ProcessModel } from "../model/process.js";
import type { Protocol } from "../model/protocol.js";
import { checkDerivation } from "./derivation.js";
import { checkProof, type Translator } from "./goal.js";
import { checkModel } from "./model.js";
import { checkStages, type ProcessTranslator } from "./process-proof.js";
import { checkRunOfProcess } from "./process/run.js";
import { checkRun } from "./run.js";
import { checkSecrecy, type Compiler } from "./saturation/secrecy.js";
import { pick, record, Refusal, refuse, type Untrusted } from "./untrusted.js";

export type CheckResult<Kind extends AnyEvidence = Evidence> =
  { readonly ok: true; readonly evidence: Checked<Kind> } | { readonly ok: false; readonly reason: string };

interface Checker {
  /** The verdict that this kind of evidence backs. */
  readonly proves: "attack" | "secure";
  /** Returns if the evidence holds, and calls `refuse` if not. */
  readonly check: (problem: Problem, query: Query, evidence: object, compile?: Compiler) => void;
}

const CHECKERS: Readonly<Record<Evidence["kind"], Checker>> = {
  derivation: { proves: "attack", check: checkDerivation },
  model: { proves: "secure", check: checkModel },
  saturation: { proves: "secure", check: checkSecrecy },
};

/** Whether the evidence, which may be any value, establishes the verdict for the query at that position. */
export function checkEvidence(
  problem: Problem,
  queryPosition: number,
  verdict: "attack" | "secure",
  evidence: unknown,
  compile?: Compiler,
): CheckResult {
  return judge(evidence, (fields) => {
    const [kind, { proves, check }] =
      Object.entries(CHECKERS).find(([name]) => name === fields.kind) ?? refuse("the evidence is of no known kind");
    if (proves !== verdict) refuse(`evidence of kind "${kind}" cannot back the verdict "${verdict}"`);
    check(problem, pick(problem.queries, queryPosition, "the query's position"), fields, compile);
  });
}

/** The same for a protocol's goal. An attack needs a run: a derivation from the clauses is not enough. */
export function checkGoal(
  protocol: Protocol,
  goal: number,
  verdict: "attack" | "secure",
  evidence: unknown,
  translator?: Translator,
  accepted = new Set<string>(),
): CheckResult<ProtocolEvidence> {
  return judge(evidence, (fields: Untrusted<Run> & Untrusted<TranslatedProof>) => {
    const kind = verdict === "attack" ? "run" : "translation";
    if (fields.kind !== kind) refuse(`for a protocol, the verdict "${verdict}" needs evidence of kind "${kind}"`);
    if (verdict === "attack") return checkRun(protocol, goal, fields);
    if (!translator) return refuse("there are no clauses to check a proof against");
    checkProof(protocol, goal, fields, translator, accepted, (problem, proof) => {
      const result = checkEvidence(problem, 0, verdict, proof, translator.compile);
      if (!result.ok) refuse(result.reason);
    });
  });
}

/** Whether the evidence is a run of the process that violates the query at that position. */
export function checkProcessRun(model: ProcessModel, query: number, evidence: unknown): CheckResult<ProcessRun> {
  return judge(evidence, (fields: Untrusted<ProcessRun>) => {
    if (fields.kind !== "process-run") refuse('for a process, an attack needs evidence of kind "process-run"');
    checkRunOfProcess(model, query, fields);
  });
}

/** The same for a proof of the query. Evidence that serves several queries is checked once. */
export function processProofChecker(
  model: ProcessModel,
  translator: ProcessTranslator,
  compile: Compiler,
): (query: number, evidence: unknown) => CheckResult<ProcessProof> {
  const known = new WeakMap<object, ReadonlySet<number>>();
  const checkPlain = (problem: Problem, query: number, evidence: unknown): void => {
    const result = checkEvidence(problem, query, "secure", evidence, compile);
    if (!result.ok) refuse(result.reason);
  };
  return (query, evidence) =>
    judge(evidence, (fields: Untrusted<ProcessProof>) => {
      if (fields.kind !== "process-proof") refuse('for a process, a proof needs evidence of kind "process-proof"');
      if (!known.has(fields)) known.set(fields, checkStages(model, fields, translator, checkPlain));
      if (!known.get(fields)!.has(query)) refuse("the evidence proves other queries");
    });
}

function judge<Kind extends AnyEvidence>(
  evidence: unknown,
  check: (fields: Untrusted<Evidence>) => void,
): CheckResult<Kind> {
  try {
    check(record<Evidence>(evidence, "the evidence"));
    return { ok: true, evidence: evidence as Checked<Kind> };
  } catch (error) {
    if (error instanceof Refusal) return { ok: false, reason: error.message };
    throw error;
  }
}

/* The library. Nothing that it reaches imports a module of Node's. */
export { decode } from "./base/decode.js";
export { type Diagnostic, InputError, UsageError } from "./base/diagnostic.js";
export { toHtml, toSvg } from "./report/html.js";
export { toJson } from "./report/json.js";
export { type TextOptions, toText } from "./report/text.js";
export { strategies, type StrategyDescription } from "./search/strategies/strategies.js";
export { certificate, check } from "./verify/certificate.js";
export { classify } from "./verify/classify.js";
export { convert, type Target } from "./verify/convert.js";
export { deduce, type DeduceOptions, type Deduction } from "./verify/deduce.js";
export { runJob } from "./verify/job.js";
export { type LanguageDescription, type LanguageOption, languages } from "./verify/formats.js";
export { type Input, parse, type ParseOptions } from "./verify/parse.js";
export { prove, type ProveOptions } from "./verify/prove.js";
export { type Unifiers, unify, type UnifyOptions } from "./verify/unify.js";

export type { Stop } from "./base/limits.js";
export type { Place, Source, Span } from "./base/source.js";
export type { CertificateCheck, QueryCheck } from "./check/certificate.js";
export type { Certificate, Claim } from "./evidence/certificate.js";
export type { Classification, DecidableClass, Obstacle } from "./evidence/classification.js";
export type { Derivation } from "./evidence/derivation.js";
export type { AnyEvidence, Checked, Evidence, ProtocolEvidence, TranslatedProof } from "./evidence/evidence.js";
export type { Model } from "./evidence/model.js";
export type { ProcessProof } from "./evidence/process-proof.js";
export type { ProcessRun } from "./evidence/process-run.js";
export type {
  AttackResult,
  Candidate,
  QueryResult,
  Report,
  SecureResult,
  Statistics,
  Uncovered,
  UndecidedResult,
  Verdict,
} from "./evidence/result.js";
export type { Run } from "./evidence/run.js";
export type { SaturatedSet } from "./evidence/saturated-set.js";
export type { Includer } from "./lang/common/includes.js";
export type { Format, ReadOptions } from "./lang/common/language.js";
export type { Subject } from "./report/subject.js";
export type { Host, Limits, Progress } from "./search/core/budget.js";
export type { Job, WorkerMessage } from "./search/core/job.js";
export type { StrategyOption } from "./search/core/strategy.js";

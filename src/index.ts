/* The library. Nothing that it reaches imports a module of Node's. */
export { deduce, type DeduceOptions, type Deduction } from "./verify/deduce.js";
export { convert, type Target } from "./verify/convert.js";
export { decode } from "./base/decode.js";
export { type Diagnostic, InputError, UsageError } from "./base/diagnostic.js";
export { type Format, type Input, parse, type ParseOptions } from "./verify/parse.js";
export type { Includer } from "./lang/common/includes.js";
export { prove, type ProveOptions } from "./verify/prove.js";
export { toHtml, toSvg } from "./report/html.js";
export { toJson } from "./report/json.js";
export { toText } from "./report/text.js";
export type { Host, Progress } from "./search/core/budget.js";
export type { QueryResult, Report, Verdict } from "./evidence/result.js";
export { strategies } from "./search/strategies/strategies.js";
export { certificate, check } from "./verify/certificate.js";
export { classify } from "./verify/classify.js";
export type { CertificateCheck } from "./check/certificate.js";
export type { Certificate } from "./evidence/certificate.js";
export type { Classification } from "./evidence/classification.js";

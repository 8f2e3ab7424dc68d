/* The library. Nothing that it reaches imports a module of Node's. */
import { type CertificateCheck, checkCertificate } from "./check/certificate.js";
import { type Certificate, makeCertificate } from "./evidence/certificate.js";
import type { Input } from "./formats/read.js";
import { translationOf } from "./protocol/translate.js";
import type { Report } from "./prove.js";
import type { Classification } from "./search/classes/classification.js";
import { classify as classifyProblem } from "./search/classes/classify.js";

export { deduce, type DeduceOptions, type Deduction } from "./deduce.js";
export { convert, type Target } from "./formats/convert.js";
export { decode } from "./formats/decode.js";
export { type Diagnostic, InputError, UsageError } from "./formats/diagnostic.js";
export { type Format, type Input, parse, type ParseOptions } from "./formats/read.js";
export type { Includer } from "./formats/reader.js";
export { prove, type ProveOptions, type Report } from "./prove.js";
export { toHtml, toSvg } from "./report/html.js";
export { toJson } from "./report/json.js";
export { toText } from "./report/text.js";
export type { Host, Progress } from "./search/budget.js";
export type { QueryResult, Verdict } from "./search/result.js";
export { strategies } from "./search/strategies.js";
export type { Certificate, CertificateCheck, Classification };

export function classify(input: Input): Classification {
  return classifyProblem(input.problem);
}

/** The report's evidence as JSON that can be stored. Prove with `certify` to get evidence for as much as possible. */
export function certificate(input: Input, report: Report): Promise<Certificate> {
  return makeCertificate(input.problem, report);
}

/** Checks a certificate, which may be any parsed JSON, without searching. */
export function check(input: Input, stored: unknown): Promise<CertificateCheck> {
  const { problem, protocol } = input;
  return checkCertificate(
    problem,
    stored,
    protocol && { protocol, translate: (name, goal) => translationOf(protocol, name, goal) },
  );
}

import { placeOf } from "../base/source.js";
import type { Classification } from "../evidence/classification.js";
import { stepCount } from "../evidence/derivation.js";
import type { QueryResult, Report } from "../evidence/result.js";
import { attackLines } from "./attack.js";
import { MAX_STEPS_OUTLINED } from "./story.js";
import { type Subject, warningsOf } from "./subject.js";

/** The object that `hornbeam prove --json` prints. */
export function toJson(
  input: Subject,
  report: Report,
  { verbose = false }: { readonly verbose?: boolean } = {},
): object {
  const describe = (result: QueryResult, position: number): object => {
    const { query, label, verdict, strategy, checked, seconds, reason, limit, notes, evidence } = result;
    const steps = evidence?.kind === "derivation" ? stepCount(evidence) : undefined;
    const lines = verbose || (steps ?? 0) <= MAX_STEPS_OUTLINED ? attackLines(input, position, result, verbose) : [];
    const story = lines.length > 0 ? lines : undefined;
    return {
      query,
      label,
      verdict,
      strategy,
      checked,
      evidence: evidence?.kind ?? "none",
      seconds: Number(seconds.toFixed(4)),
      reason,
      limit,
      noAttackWithin: result.noAttackWithin,
      notes,
      steps,
      story,
    };
  };
  return {
    class: report.class,
    terminates: report.classification.terminates,
    assumptions: report.assumptions,
    queries: report.queries.map(describe),
    warnings: warningsOf(input, report).map(({ file, line, column, end, code, message }) => ({
      file,
      line,
      column,
      end,
      code,
      message,
    })),
    coverage: report.coverage?.map(({ label, span, fires }) => ({ label, ...placeOf(span), fires })),
    statistics: report.statistics,
  };
}

export function classificationJson({ class: name, terminates, summary, obstacles }: Classification): object {
  const listed = obstacles.map(({ statement: { span, label }, reason }) => ({ ...placeOf(span), label, reason }));
  return { class: name, terminates, summary, obstacles: listed };
}

import { stepCount } from "../evidence/trace.js";
import type { Input } from "../formats/read.js";
import { placeOf } from "../formats/source.js";
import type { Report } from "../prove.js";
import type { Classification } from "../search/classes/classification.js";
import type { QueryResult } from "../search/result.js";
import { attackLines } from "./attack.js";
import { MOST_STEPS_OUTLINED } from "./story.js";

/** The object that `hornbeam prove --json` prints. */
export function toJson(input: Input, report: Report, { verbose = false }: { readonly verbose?: boolean } = {}): object {
  const describe = (result: QueryResult, position: number): object => {
    const { query, label, verdict, strategy, checked, seconds, reason, limit, notes, evidence } = result;
    const steps = evidence?.kind === "derivation" ? stepCount(evidence) : undefined;
    const lines = verbose || (steps ?? 0) <= MOST_STEPS_OUTLINED ? attackLines(input, position, result, verbose) : [];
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
    warnings: input.warnings.map(({ file, line, column, message }) => ({ file, line, column, message })),
    coverage: report.coverage?.map(({ label, span, fires }) => ({ label, ...placeOf(span), fires })),
    statistics: report.statistics,
  };
}

export function classificationJson({ class: name, terminates, summary, obstacles }: Classification): object {
  const listed = obstacles.map(({ statement: { span, label }, reason }) => ({ ...placeOf(span), label, reason }));
  return { class: name, terminates, summary, obstacles: listed };
}

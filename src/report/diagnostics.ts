import { type Diagnostic, diagnostic } from "../base/diagnostic.js";
import type { Classification } from "../evidence/classification.js";
import type { Style } from "./style.js";

const MAX_OBSTACLES = 20;

export function diagnosticLines(
  { file, line, column, severity, message, excerpt }: Diagnostic,
  style: Style,
): string[] {
  const paint = severity === "error" ? style.red : style.yellow;
  return [
    `${style.bold(`${file}:${line}:${column}:`)} ${paint(`${severity}:`)} ${message}`,
    `  ${excerpt[0]}`,
    `  ${paint(excerpt[1])}`,
  ];
}

export function classLine({ class: name, summary }: Classification): string {
  return `class ${name ?? "none"}: ${summary}`;
}

export function classificationLines(classification: Classification, style: Style): string[] {
  const { obstacles } = classification;
  const lines = obstacles.slice(0, MAX_OBSTACLES).flatMap(({ statement: { span, label }, reason }) => {
    const { file, line, column, excerpt } = diagnostic("warning", span, reason, "outside-class");
    return [
      "",
      `${style.bold(`${file}:${line}:${column}:`)} ${label ? `${label}: ` : ""}${reason}`,
      `  ${excerpt[0].trim()}`,
    ];
  });
  const more =
    obstacles.length > MAX_OBSTACLES ? ["", `and ${obstacles.length - MAX_OBSTACLES} more; --json lists all`] : [];
  return [classLine(classification), ...lines, ...more];
}

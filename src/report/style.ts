import type { Verdict } from "../evidence/result.js";

export type Style = Readonly<Record<"bold" | "dim" | "red" | "green" | "yellow", (text: string) => string>>;

/** Stands for the escape character until the text is shown. No file can hold it, since none can guess it. */
const MARK = `\uFDD0${Math.random().toString(36).slice(2)}[`;

/** What a style returns must go through `forTerminal`. */
export function styleFor(colour: boolean): Style {
  const code =
    (number: number) =>
    (text: string): string =>
      colour ? `${MARK}${number}m${text}${MARK}0m` : text;
  return { bold: code(1), dim: code(2), red: code(31), green: code(32), yellow: code(33) };
}

/** Users' text must not steer a terminal, so its control characters are replaced before the styles become escapes. */
export function forTerminal(text: string): string {
  // oxlint-disable-next-line no-control-regex
  return text.replace(/[\0-\x08\x0B-\x1F\x7F-\x9F\u202A-\u202E\u2066-\u2069]/g, "\uFFFD").replaceAll(MARK, "\x1B[");
}

export function paintVerdict(style: Style, verdict: Verdict): string {
  return style.bold(style[verdict === "secure" ? "green" : verdict === "attack" ? "red" : "yellow"](verdict));
}

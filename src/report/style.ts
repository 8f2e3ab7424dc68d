import type { Verdict } from "../evidence/result.js";

export type Style = Readonly<Record<"bold" | "dim" | "red" | "green" | "yellow", (text: string) => string>>;

export function styleFor(colour: boolean): Style {
  const code =
    (number: number) =>
    (text: string): string =>
      colour ? `\x1B[${number}m${text}\x1B[0m` : text;
  return { bold: code(1), dim: code(2), red: code(31), green: code(32), yellow: code(33) };
}

export function paintVerdict(style: Style, verdict: Verdict): string {
  return style.bold(style[verdict === "secure" ? "green" : verdict === "attack" ? "red" : "yellow"](verdict));
}

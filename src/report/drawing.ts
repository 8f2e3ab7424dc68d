import { type Markup, markup } from "./markup.js";

/** Drawings use a monospaced font, so a text's width follows from its length. */
const CHARACTER = 7.9;
export const LINE = 18;
export const INK = {
  text: "#1c2126",
  quiet: "#5b6670",
  rule: "#b4bcc4",
  intruder: "#b3261e",
  honest: "#17548f",
} as const;

export function svg(label: string, width: number, height: number, content: Markup): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${label}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" fill="${INK.text}">
<rect width="100%" height="100%" fill="#fff"/>
${content}</svg>`;
}

/** Lines of text, the first with its baseline at `y`. */
export function label(
  lines: readonly string[],
  x: number,
  y: number,
  colour: string,
  anchor: "start" | "middle" = "middle",
): Markup {
  return markup`${lines.map((line, i) => markup`<text x="${x}" y="${y + i * LINE}" fill="${colour}" text-anchor="${anchor}">${line}</text>\n`)}`;
}

/** Breaks at spaces where it can. */
export function wrapped(text: string, most: number): string[] {
  const lines: string[] = [];
  let rest = text;
  while (rest.length > most) {
    const space = rest.lastIndexOf(" ", most);
    const end = space > most / 3 ? space : most;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return [...lines, rest];
}

export function widthOf(lines: readonly string[]): number {
  return CHARACTER * Math.max(0, ...lines.map(({ length }) => length));
}

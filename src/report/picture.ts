import { placeOf } from "../base/source.js";
import { INK, label, LINE, svg, widthOf, wrapped } from "./drawing.js";
import { type Markup, markup } from "./markup.js";
import type { Story } from "./story.js";

const MAX_CHARACTERS = 100;
const GUTTER = 130;
const INDENT = 22;

/** A derivation from top to bottom. On the left, an arc leads from each step to those that use it. */
export function derivationPicture({ steps, omitted, definitions }: Story): Markup {
  const heights = new Map<number, number>();
  const rows: Markup[] = [];
  const arcs: Markup[] = [];
  let [y, width] = [8, 300];
  const addText = (lines: readonly string[], x: number, colour: string): void => {
    rows.push(label(lines, x, y + 13, colour, "start"));
    width = Math.max(width, x + widthOf(lines) + 24);
    y += lines.length * LINE;
  };
  steps.forEach(({ step, cause, effect }, i) => {
    if (i > 0 && step.number > steps[i - 1].step.number + 1)
      addText([`... ${omitted} more steps`, ""], GUTTER + 26, INK.quiet);
    const firstRow = rows.length;
    const x = GUTTER + 26 + INDENT * step.depth;
    const lines = wrapped(effect, MAX_CHARACTERS);
    const [colour, fill] = step.gives.length === 0 ? [INK.intruder, "#fdf0ef"] : [INK.honest, "#eef4fa"];
    addText(wrapped(cause, MAX_CHARACTERS), x, INK.quiet);
    const centre = y + 14;
    rows.push(
      markup`<rect x="${x}" y="${y + 2}" width="${widthOf(lines) + 16}" height="${lines.length * LINE + 6}" rx="5" fill="${fill}" stroke="${colour}"/>
<circle cx="${GUTTER}" cy="${centre}" r="13" fill="#fff" stroke="${colour}"/>`,
      label([String(step.number)], GUTTER, centre + 4.5, colour),
    );
    y += 5;
    addText(lines, x + 8, INK.text);
    y += 16;
    heights.set(step.number, centre);
    const span = step.firing?.clause.span;
    if (span && !span.source.isBuiltIn && !span.source.isIncluded)
      rows.push(markup`<g data-line="${placeOf(span).line}">${rows.splice(firstRow)}</g>`);
    for (const from of step.uses.flatMap((number) => heights.get(number) ?? [])) {
      const bulge = GUTTER - 13 - Math.min(150, 18 + (centre - from) / 3.5);
      arcs.push(
        markup`<path d="M${GUTTER - 13} ${from}C${bulge} ${from} ${bulge} ${centre} ${GUTTER - 20} ${centre}" fill="none" stroke="${INK.quiet}"/><path d="M${GUTTER - 13} ${centre}l-8 -4v8z" fill="${INK.quiet}"/>\n`,
      );
    }
  });
  addText(
    definitions.flatMap((line) => wrapped(line, MAX_CHARACTERS)),
    GUTTER + 26,
    INK.text,
  );
  return svg("derivation of the attack", width, y + 8, markup`${arcs}${rows}`);
}

import { INK, label, LINE, svg, widthOf, wrapped } from "./drawing.js";
import { type Markup, markup } from "./markup.js";
import type { RunStory } from "./run.js";

const MAX_CHARACTERS = 44;
const PADDING = 10;

/** A message sequence chart, with the intruder in the middle and the sessions on either side in turn. */
export function sequenceChart({ sessions, events, victim, secret, finale }: RunStory): Markup {
  const captions = events.map(({ message }, i) => wrapped(`${i + 1}. ${message}`, MAX_CHARACTERS));
  const headings = sessions.map(({ agent, role, beliefs }, i) => [
    `${agent} as ${role}`,
    `session ${i + 1}`,
    ...wrapped(beliefs.join(", "), 24).filter(Boolean),
  ]);
  const gap = Math.max(260, widthOf(captions.flat()) + 4 * PADDING);
  const outer = Math.max(130, widthOf(headings.flat()) + 4 * PADDING);
  const left = Math.ceil(sessions.length / 2);
  const reach = (count: number): number => (count === 0 ? 210 : gap + (count - 0.5) * outer + PADDING);
  const middle = reach(left);
  const width = middle + reach(sessions.length - left);
  const xOf = (session: number): number => middle + (session % 2 === 0 ? -1 : 1) * (gap + (session >> 1) * outer);

  const box = (lines: readonly string[], x: number, top: number, colour: string, fill: string, least = 0): Markup => {
    const boxWidth = Math.max(least, widthOf(lines) + 2 * PADDING);
    return markup`<rect x="${x - boxWidth / 2}" y="${top}" width="${boxWidth}" height="${lines.length * LINE + PADDING}" rx="5" fill="${fill}" stroke="${colour}"/>
${label(lines, x, top + LINE, colour)}`;
  };
  let y = PADDING + LINE * Math.max(1, ...headings.map(({ length }) => length)) + 3 * PADDING;
  const rows: Markup[] = [];
  const note = (sentences: readonly string[], colour: string, fill: string): void => {
    if (sentences.length === 0) return;
    const lines = sentences.flatMap((sentence) => wrapped(sentence, MAX_CHARACTERS + 4));
    rows.push(box(lines, middle, y, colour, fill));
    y += lines.length * LINE + 2 * PADDING;
  };
  events.forEach(({ kind, session, peer, how }, i) => {
    note(how, INK.quiet, "#f7f8f9");
    const side = Math.sign(xOf(session) - middle);
    const [from, to, colour] =
      kind === "send" ? [xOf(session), middle, INK.honest] : [middle, xOf(session), INK.intruder];
    const back = Math.sign(from - to) * 9;
    rows.push(label(captions[i], middle + (side * gap) / 2, y + 12, INK.text));
    y += captions[i].length * LINE + 2;
    rows.push(
      markup`<path d="M${from} ${y}H${to}" stroke="${colour}" stroke-width="1.5"/><path d="M${to} ${y}l${back} -4.5v9z" fill="${colour}"/>\n`,
    );
    const posed = /^I\((.*)\)$/.exec(peer)?.[1];
    if (posed)
      rows.push(
        label(
          [`${kind === "send" ? "meant for" : "seemingly from"} ${posed}`],
          middle + (side * gap) / 2,
          y + 15,
          INK.quiet,
        ),
      );
    y += posed ? 30 : 16;
  });
  note(finale, INK.quiet, "#f7f8f9");
  const end = y;
  note(
    [`knows ${secret}, which ${sessions[victim].agent} holds secret in session ${victim + 1}`],
    INK.intruder,
    "#fdf0ef",
  );

  const lifelines = [middle, ...sessions.map((_, i) => xOf(i))].map(
    (x) => markup`<path d="M${x} ${PADDING}V${end}" stroke="${INK.rule}"/>\n`,
  );
  const heads = headings.map((lines, i) => box(lines, xOf(i), PADDING, INK.honest, "#eef4fa", 100));
  return svg(
    "message sequence chart of the attack",
    width,
    y,
    markup`${lifelines}${heads}${box(["intruder"], middle, PADDING, INK.intruder, "#fdf0ef", 100)}${rows}`,
  );
}

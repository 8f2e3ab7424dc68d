import { INK, label, LINE, svg, widthOf, wrapped } from "./drawing.js";
import { type Markup, markup } from "./markup.js";
import type { EventStory, RunStory } from "./run.js";

const MAX_CHARACTERS = 44;
const MAX_ACTION_CHARACTERS = 32;
const MAX_HEADING_CHARACTERS = 24;
const PADDING = 10;

const STYLES = {
  honest: { colour: INK.honest, fill: "#eef4fa" },
  intruder: { colour: INK.intruder, fill: "#fdf0ef" },
  quiet: { colour: INK.quiet, fill: "#f7f8f9" },
} as const;

/**
 * A message sequence chart, with the intruder in the middle and the sessions on either side in turn. Each step is a
 * group, whose `data-line` is its line in the file.
 */
export function sequenceChart(story: RunStory): Markup {
  const chart = new Chart(story);
  const steps = story.events.map((event, i) => {
    const title = event.place && markup`<title>${event.place}</title>`;
    const line = event.line !== undefined && markup` data-line="${event.line}"`;
    return markup`<g${line}>${title}${chart.note(event.how, "quiet")}${chart.step(event, i)}</g>\n`;
  });
  const finale = chart.note(story.finale, "quiet");
  const lifelines = chart.lifelines();
  const ending = [chart.note([story.conclusion], "intruder"), chart.legend(story.definitions ?? [])];
  const content = markup`${lifelines}${steps}${finale}${ending}`;
  return svg("message sequence chart of the attack", chart.width, chart.y, content);
}

/** Each method draws below what was drawn before. */
class Chart {
  readonly width: number;
  y: number;
  private readonly captions: readonly string[][];
  private readonly headings: readonly string[][];
  /** The distance from the intruder to the nearest session, and from there to each further one. */
  private readonly gap: number;
  private readonly outer: number;
  private readonly middle: number;

  constructor(private readonly story: RunStory) {
    const { sessions, events } = story;
    this.captions = events.map(captionOf);
    this.headings = sessions.map(({ heading }) =>
      heading.flatMap((line) => wrapped(line, MAX_HEADING_CHARACTERS)).filter(Boolean),
    );
    const actions = this.captions.filter((_, i) => events[i].kind === "action");
    this.gap = Math.max(260, widthOf(this.captions.flat()) + 4 * PADDING);
    this.outer = Math.max(130, widthOf(this.headings.flat()) + 4 * PADDING);
    const margin = Math.max(this.outer / 2, widthOf(actions.flat()) / 2 + PADDING) + PADDING;
    const reach = (count: number): number => (count === 0 ? 210 : this.gap + (count - 1) * this.outer + margin);
    this.middle = reach(Math.ceil(sessions.length / 2));
    this.width = this.middle + reach(sessions.length >> 1);
    this.y = 4 * PADDING + LINE * Math.max(1, ...this.headings.map(({ length }) => length));
  }

  step(event: EventStory, position: number): Markup {
    const caption = this.captions[position];
    if (event.kind === "action") return this.row(caption, this.xOf(event.session), "honest");
    const x = this.xOf(event.session);
    if (event.kind === "pass") {
      const to = this.xOf(event.receiver);
      const half = widthOf(caption) / 2 + PADDING;
      return this.arrow(caption, Math.min(Math.max((x + to) / 2, half), this.width - half), x, to, INK.honest);
    }
    const centre = this.middle + (Math.sign(x - this.middle) * this.gap) / 2;
    const arrow =
      event.kind === "send"
        ? this.arrow(caption, centre, x, this.middle, INK.honest)
        : this.arrow(caption, centre, this.middle, x, INK.intruder);
    const posed = /^I\((.*)\)$/.exec(event.peer)?.[1];
    if (!posed) return arrow;
    const remark = `${event.kind === "send" ? "meant for" : "seemingly from"} ${posed}`;
    this.y += 14;
    return markup`${arrow}${label([remark], centre, this.y - 15, INK.quiet)}`;
  }

  note(sentences: readonly string[], style: keyof typeof STYLES): Markup | undefined {
    const lines = sentences.flatMap((sentence) => wrapped(sentence, MAX_CHARACTERS + 4));
    return lines.length > 0 ? this.row(lines, this.middle, style) : undefined;
  }

  legend(definitions: readonly string[]): Markup {
    const lines = definitions.flatMap((line) => wrapped(line, Math.floor((this.width - 2 * PADDING) / widthOf(["x"]))));
    const top = this.y;
    this.y += lines.length > 0 ? lines.length * LINE + PADDING : 0;
    return label(lines, PADDING, top + 13, INK.text, "start");
  }

  /** The lines down to here, with their headings. */
  lifelines(): Markup[] {
    return [[this.story.intruder.heading], ...this.headings].map((lines, i) => {
      const x = i === 0 ? this.middle : this.xOf(i - 1);
      const head = box(lines, x, PADDING, i === 0 ? "intruder" : "honest", 100);
      return markup`<path d="M${x} ${PADDING}V${this.y}" stroke="${INK.rule}"/>\n${head}`;
    });
  }

  private xOf(session: number | undefined): number {
    if (session === undefined) return this.middle;
    return this.middle + (session % 2 === 0 ? -1 : 1) * (this.gap + (session >> 1) * this.outer);
  }

  private row(lines: readonly string[], x: number, style: keyof typeof STYLES): Markup {
    const top = this.y;
    this.y += lines.length * LINE + 2 * PADDING;
    return box(lines, x, top, style);
  }

  private arrow(caption: readonly string[], centre: number, from: number, to: number, colour: string): Markup {
    const top = this.y;
    const y = top + caption.length * LINE + 2;
    this.y = y + 16;
    const width = widthOf(caption);
    // A lifeline behind the caption would strike through it.
    return markup`<rect x="${centre - width / 2}" y="${top}" width="${width}" height="${y - top - 3}" fill="#fff"/>
${label(caption, centre, top + 12, INK.text)}<path d="M${from} ${y}H${to}" stroke="${colour}" stroke-width="1.5"/><path d="M${to} ${y}l${Math.sign(from - to) * 9} -4.5v9z" fill="${colour}"/>\n`;
  }
}

function captionOf(event: EventStory, position: number): string[] {
  const start = `${position + 1}. ${event.time === undefined ? "" : `at time ${event.time}: `}`;
  return event.kind === "action"
    ? wrapped(start + event.text, MAX_ACTION_CHARACTERS)
    : wrapped(start + event.message, MAX_CHARACTERS);
}

function box(lines: readonly string[], x: number, top: number, style: keyof typeof STYLES, least = 0): Markup {
  const { colour, fill } = STYLES[style];
  const width = Math.max(least, widthOf(lines) + 2 * PADDING);
  return markup`<rect x="${x - width / 2}" y="${top}" width="${width}" height="${lines.length * LINE + PADDING}" rx="5" fill="${fill}" stroke="${colour}"/>
${label(lines, x, top + LINE, colour)}`;
}

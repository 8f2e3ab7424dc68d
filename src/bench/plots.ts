import { type Markup, markup } from "../report/markup.js";
import { type Cell, type Summary, VIRTUAL_BEST } from "./summary.js";

/** Okabe and Ito's palette, which readers with colour blindness can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5c00", "#6a3d9a"];
const MARGIN = { left: 56, top: 14, bottom: 46 };

interface Axis {
  readonly title: string;
  readonly ticks: readonly number[];
  /** From 0 to 1. */
  place(value: number): number;
}

function timeAxis(title: string, { cells }: Summary): Axis {
  const times = [...cells.values()].flatMap((own) =>
    [...own.values()].flatMap(({ row, isSolved }) => [row.timeout, isSolved ? row.seconds : []].flat()),
  );
  const low = Math.floor(
    Math.log10(
      Math.max(
        1e-3,
        times.reduce((least, time) => Math.min(least, time), 1),
      ),
    ),
  );
  const high = Math.log10(2 * times.reduce((most, time) => Math.max(most, time), 1));
  const ticks = Array.from({ length: Math.floor(high) - low + 1 }, (_, i) => Number(`1e${low + i}`));
  return { title, ticks, place: (value) => Math.max(0, Math.min(1, (Math.log10(value) - low) / (high - low))) };
}

class Frame {
  constructor(
    private readonly across: Axis,
    private readonly up: Axis,
    private readonly width: number,
    private readonly height: number,
  ) {}

  x(value: number): number {
    return MARGIN.left + this.width * this.across.place(value);
  }

  y(value: number): number {
    return MARGIN.top + this.height * (1 - this.up.place(value));
  }

  draw(label: string, content: Markup, spare = 20): Markup {
    const { across, up, width, height } = this;
    const bottom = MARGIN.top + height;
    return markup`<svg role="img" aria-label="${label}" width="${MARGIN.left + width + spare}" height="${bottom + MARGIN.bottom}" font-size="12">
${across.ticks.map((tick) => markup`<path d="M${this.x(tick)} ${MARGIN.top}V${bottom}" stroke="#e4e8ec"/><text x="${this.x(tick)}" y="${bottom + 16}" text-anchor="middle">${String(tick)}</text>`)}
${up.ticks.map((tick) => markup`<path d="M${MARGIN.left} ${this.y(tick)}h${width}" stroke="#e4e8ec"/><text x="${MARGIN.left - 6}" y="${this.y(tick) + 4}" text-anchor="end">${String(tick)}</text>`)}
<rect x="${MARGIN.left}" y="${MARGIN.top}" width="${width}" height="${height}" fill="none" stroke="#8a949e"/>
<text x="${MARGIN.left + width / 2}" y="${bottom + 36}" text-anchor="middle">${across.title}</text>
<text transform="translate(12 ${MARGIN.top + height / 2}) rotate(-90)" text-anchor="middle">${up.title}</text>
${content}</svg>`;
  }
}

/** How many problems each solver solves within a time. */
export function cactusPlot(summary: Summary): Markup {
  const total = Math.max(1, summary.problems.length);
  const step =
    [1, 2, 5]
      .flatMap((digit) => [1, 10, 100, 1000, 10_000].map((power) => digit * power))
      .sort((a, b) => a - b)
      .find((size) => total / size <= 10) ?? total;
  const ticks = Array.from({ length: Math.floor(total / step) + 1 }, (_, i) => i * step);
  const frame = new Frame(
    { title: "problems solved", ticks, place: (count) => count / total },
    timeAxis("seconds for each", summary),
    640,
    340,
  );
  const curves = [...summary.cells].map(([solver, own], i) => {
    const solved = [...own.values()]
      .filter(({ isSolved }) => isSolved)
      .map(({ row }) => row)
      .sort((left, right) => left.seconds - right.seconds);
    const [colour, dashes] = solver === VIRTUAL_BEST ? ["#1c2126", "5 4"] : [COLOURS[i % COLOURS.length], "none"];
    const points = solved.map(({ seconds }, count) => markup`${frame.x(count + 1)},${frame.y(seconds)} `);
    const dots = solved.map(
      ({ seconds, problem }, count) =>
        markup`<circle cx="${frame.x(count + 1)}" cy="${frame.y(seconds)}" r="2.5"><title>${solver}: ${problem}, ${seconds} s</title></circle>`,
    );
    return markup`<g fill="${colour}"><g fill="none" stroke="${colour}" stroke-width="1.5" stroke-dasharray="${dashes}"><polyline points="${points}"/><path d="M712 ${24 + 20 * i}h24"/></g>${solver !== VIRTUAL_BEST && dots}</g>
<text x="742" y="${28 + 20 * i}">${solver}</text>`;
  });
  return frame.draw(
    "cactus plot",
    markup`${curves}`,
    60 + 7 * Math.max(...[...summary.cells.keys()].map((name) => name.length)),
  );
}

/** One point a problem. What a solver did not solve lies on its far edge. */
export function scatterPlot(summary: Summary, first: string, second: string): Markup {
  const frame = new Frame(timeAxis(`${first}, seconds`, summary), timeAxis(`${second}, seconds`, summary), 270, 270);
  const timeOf = (cell: Cell): number => (cell.isSolved ? cell.row.seconds : Infinity);
  const dots = summary.problems.map((problem) => {
    const [left, right] = [first, second].map((solver) => summary.cells.get(solver)!.get(problem));
    const colour = left?.isSolved && right?.isSolved ? COLOURS[0] : COLOURS[1];
    return (
      left &&
      right &&
      markup`<circle cx="${frame.x(timeOf(left))}" cy="${frame.y(timeOf(right))}" r="3.5" fill="${colour}" opacity=".65"><title>${problem}</title></circle>`
    );
  });
  const diagonal = markup`<path d="M${frame.x(0)} ${frame.y(0)}L${frame.x(Infinity)} ${frame.y(Infinity)}" stroke="#8a949e" stroke-dasharray="4 4"/>`;
  return frame.draw(`${first} against ${second}`, markup`${diagonal}${dots}`);
}

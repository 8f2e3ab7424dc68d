/** A replayed run in words, for a listing or a chart. */
export interface RunStory {
  /** What the listing and the chart call the other side. */
  readonly intruder: { readonly name: string; readonly heading: string };
  readonly sessions: readonly SessionStory[];
  readonly events: readonly EventStory[];
  /** What the intruder works out after the last event. */
  readonly finale: readonly string[];
  /** A sentence that says how the goal is broken. */
  readonly conclusion: string;
  /** What the abbreviations stand for. */
  readonly definitions?: readonly string[];
}

export interface SessionStory {
  readonly name: string;
  /** A line for the top of the listing, if the name does not say enough. */
  readonly description?: string;
  /** The lines above it in the chart. */
  readonly heading: readonly string[];
}

export type EventStory = {
  /** Where it stands in the file, as `session 1, step 2` or `line 14`. */
  readonly place?: string;
  /** Its line in the main file. */
  readonly line?: number;
  readonly time?: string;
  /** What the intruder works out for it, each a sentence that lacks its subject. */
  readonly how: readonly string[];
} & (
  | {
      /** The intruder takes what a session sends, and delivers what it receives. */
      readonly kind: "send" | "receive";
      readonly session: number;
      /** The other end: `I(b)` where the intruder poses as `b`, and otherwise its name. */
      readonly peer: string;
      readonly arrow: string;
      readonly message: string;
    }
  /** A message goes straight from one session to another. */
  | { readonly kind: "pass"; readonly session: number; readonly receiver: number; readonly message: string }
  /** A step that sends nothing. Without a session it concerns them all. */
  | { readonly kind: "action"; readonly session?: number; readonly text: string }
);

/** The usual listing. Each line ends with its place in the file. */
export function runLines(
  { intruder, sessions, events, finale, conclusion, definitions = [] }: RunStory,
  emphasise = (text: string): string => text,
): string[] {
  const width = String(events.length).length;
  const aside = (text: string): string => `${" ".repeat(width + 4)}${intruder.name} ${text}`;
  const listing = events.flatMap((event, i) => {
    const time = event.time === undefined ? "" : `at time ${event.time}, `;
    const line = `${String(i + 1).padStart(width)}. ${time}${emphasise(eventText(event, sessions))}`;
    return [event.place ? `${line}   [${event.place}]` : line, ...event.how.map(aside)];
  });
  return [
    ...sessions.flatMap(({ description }) => description ?? []),
    ...listing,
    ...finale.map((text) => `${intruder.name} ${text}`),
    emphasise(conclusion),
    ...definitions.map((text, i) => `${i === 0 ? "where" : "     "} ${text}`),
  ];
}

function eventText(event: EventStory, sessions: readonly SessionStory[]): string {
  if (event.kind === "action")
    return event.session === undefined ? event.text : `${sessions[event.session].name}: ${event.text}`;
  const { name } = sessions[event.session];
  if (event.kind === "pass") return `${name} -> ${sessions[event.receiver].name}: ${event.message}`;
  const ends = event.kind === "send" ? [name, event.peer] : [event.peer, name];
  return `${ends.join(` ${event.arrow} `)}: ${event.message}`;
}

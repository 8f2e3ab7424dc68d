import { listed } from "../base/wording.js";

/** A replayed run in words, for a listing or a chart. */
export interface RunStory {
  readonly sessions: readonly SessionStory[];
  readonly events: readonly EventStory[];
  /** The position of the session that relies on the secret. */
  readonly victim: number;
  readonly secret: string;
  /** How the intruder gets the secret after the last event. */
  readonly finale: readonly string[];
}

export interface SessionStory {
  readonly agent: string;
  readonly role: string;
  /** Whom it takes the other agents to be, as `B = i`. */
  readonly beliefs: readonly string[];
}

/** A session sends a message, which the intruder takes, or receives one that the intruder delivers. */
export interface EventStory {
  readonly kind: "send" | "receive";
  readonly session: number;
  /** The message's number in the protocol, from one. */
  readonly number: number;
  /** The other end: `I(b)` where the intruder poses as `b`, and otherwise `I`. */
  readonly peer: string;
  readonly arrow: string;
  readonly message: string;
  /** How the intruder came by a message that it delivers. */
  readonly how: readonly string[];
}

/** The usual listing. Each line ends with its session and the number of its message in the protocol. */
export function runLines(
  { sessions, events, victim, secret, finale }: RunStory,
  emphasise = (text: string): string => text,
): string[] {
  const width = String(events.length).length;
  const aside = (text: string): string => `${" ".repeat(width + 4)}I ${text}`;
  const listing = events.flatMap(({ kind, session, number, peer, arrow, message, how }, i) => {
    const ends = kind === "send" ? [sessions[session].agent, peer] : [peer, sessions[session].agent];
    const line = `${String(i + 1).padStart(width)}. ${emphasise(`${ends.join(` ${arrow} `)}: ${message}`)}`;
    return [`${line}   [session ${session + 1}, step ${number}]`, ...how.map(aside)];
  });
  return [
    ...sessions.map(
      ({ agent, role, beliefs }, i) =>
        `session ${i + 1}: ${agent} plays ${role}${beliefs.length > 0 ? ` and believes ${listed(beliefs)}` : ""}`,
    ),
    ...listing,
    ...finale.map((text) => `I ${text}`),
    `I knows ${emphasise(secret)}, which ${sessions[victim].agent} holds secret in session ${victim + 1}`,
  ];
}

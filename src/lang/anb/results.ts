/* From what is known about a goal's properties to its verdict. */
import { counted, listed } from "../../base/wording.js";
import { checkGoal } from "../../check/check.js";
import type { Translator } from "../../check/goal.js";
import type { QueryResult, SecureResult, UndecidedResult } from "../../evidence/result.js";
import type { Goal, Property, Protocol } from "../../model/protocol.js";
import type { Budget } from "../../search/core/budget.js";
import type { Inquiry } from "./analysis.js";

/** `resultOf` fills in the rest. */
type PartialResult =
  | (Partial<SecureResult> & Pick<SecureResult, "verdict" | "notes">)
  | (Partial<UndecidedResult> & Pick<UndecidedResult, "verdict" | "notes" | "reason">);

export interface Circumstances {
  readonly strategy: string;
  readonly sessions: number;
  readonly budget: Budget;
  readonly translator: Translator;
  /** The proofs that the checker has accepted for other goals. */
  readonly accepted: Set<string>;
}

const PROPERTIES: Readonly<Record<Property["kind"], string>> = {
  secrecy: "secrecy",
  agreement: "agreement",
  uniqueness: "the absence of replays",
  freshness: "freshness",
  keys: "the absence of key cycles",
};

export function resultOf(
  protocol: Protocol,
  goal: number,
  all: readonly Inquiry[],
  circumstances: Circumstances,
): QueryResult {
  const { text, unchecked } = protocol.goals[goal];
  const inquiries = all.filter(({ property }) => property.goal === goal);
  const heading = { query: text, checked: false, strategy: circumstances.strategy.split(":")[0] };
  if (inquiries.length === 0)
    return { ...heading, verdict: "unchecked", strategy: "none", seconds: 0, reason: unchecked!, notes: [] };
  const broken = inquiries.find(({ attack }) => attack);
  const half = unchecked ? [`this is about secrecy only: ${unchecked}`] : [];
  if (broken) {
    const { seconds, attack } = broken;
    return {
      ...heading,
      verdict: "attack",
      strategy: "bounded",
      checked: true,
      seconds: seconds!,
      notes: half,
      evidence: attack!,
    };
  }
  const outcome = inquiries.every(({ proved }) => proved)
    ? secure(protocol, goal, inquiries, circumstances)
    : undecided(protocol.goals[goal], inquiries, circumstances);
  return { ...heading, seconds: circumstances.budget.seconds, ...outcome, notes: [...half, ...outcome.notes] };
}

function secure(
  protocol: Protocol,
  goal: number,
  inquiries: readonly Inquiry[],
  { budget, translator, accepted }: Circumstances,
): PartialResult {
  const { ambiguity } = protocol.goals[goal];
  if (ambiguity) return { verdict: "unknown", reason: "it holds if a channel names its sender", notes: [ambiguity] };
  const proofs = inquiries.map(({ proved }) => proved!);
  const correspondences = [...new Set(proofs.flatMap(({ proof }) => proof?.correspondences ?? []))];
  const secret = proofs.find(({ proof }) => proof?.proof)?.proof;
  const evidence = { kind: "translation", ...secret, ...(correspondences.length > 0 && { correspondences }) };
  const check = proofs.every(({ proof }) => proof)
    ? budget.guard(() => checkGoal(protocol, goal, "secure", evidence, translator, accepted))
    : undefined;
  if (check && !check.ok) throw new Error(`the checker refused the proof of goal ${goal + 1}: ${check.reason}`);
  return {
    verdict: "secure",
    strategy: [...new Set(proofs.map(({ strategy }) => strategy))].join(", "),
    checked: !!check,
    seconds: Math.max(...inquiries.map(({ seconds }) => seconds!)),
    notes: [...new Set(proofs.map(({ abstraction }) => abstraction))].map(
      ({ name, summary }) => `for any number of sessions and agents, by the translation "${name}": ${summary}`,
    ),
    evidence: check?.evidence,
  };
}

function undecided(
  { ambiguity }: Goal,
  inquiries: readonly Inquiry[],
  { sessions, budget }: Circumstances,
): PartialResult {
  const unproved = inquiries.filter(({ proved }) => !proved);
  const notes = inquiries.flatMap(({ proved, property }) => (proved ? `${PROPERTIES[property.kind]} is proved` : []));
  const bound = counted(sessions, "session");
  const stop = budget.exhausted();
  const isSearched = unproved.every(({ searches }) => searches[0].isOver);
  const gap = ambiguity ?? unproved.find(({ searches }) => searches[0].gap)?.searches[0].gap;
  const noAttackWithin = isSearched && !gap ? sessions : undefined;
  const ending = gap ? `an incomplete search of ${bound} found no attack` : `no attack within ${bound}`;
  const searched = isSearched ? ending : `${stop?.reason} while searching ${bound}`;
  if (isSearched)
    notes.push(
      gap
        ? `the search may have missed a run: ${gap}`
        : "that rests on the search, which was complete but has no certificate",
    );
  const derived = unproved.find((inquiry) => inquiry.derived)?.derived;
  if (derived) {
    const what = inquiries.length > 1 ? `${PROPERTIES[derived.property.kind]} fails in` : "derivable from";
    const doubt =
      "the clauses forget the order of steps and that each is taken once, so the derivation may be false; try more --sessions";
    const sends = new Set(derived.clauses.flatMap(({ provenance, label }) => (provenance ? label! : [])));
    if (!derived.candidate) notes.push(`the derivation uses ${listed([...sends])}`);
    return {
      verdict: "possible-attack",
      reason: `${what} the clauses, but ${searched}`,
      notes: [...notes, doubt],
      candidate: derived.candidate,
      noAttackWithin,
    };
  }
  const open = unproved.find((inquiry) => inquiry.open)?.open;
  const isCutOff = !isSearched || unproved.some(({ provers }) => provers.length > 0);
  const trouble = isCutOff ? isSearched && stop?.reason : open?.reason;
  const reason = trouble ? `${trouble}; ${searched}` : searched;
  return {
    verdict: "unknown",
    reason,
    noAttackWithin,
    limit: isCutOff ? stop?.limit : undefined,
    notes: [...notes, ...(open?.notes ?? [])],
  };
}

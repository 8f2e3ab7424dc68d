/*
 * From roles to Horn clauses that cover any number of sessions.
 *
 * Invariant: for every run there is a map from its messages to ground terms, which commutes with every operator, such
 * that `I` holds of the image of all that the intruder knows. Roles test only for equality, which such a map keeps, so
 * each send is an instance of its clause, and the invariant follows by induction on the run. A broken goal then has a
 * derivation. The converse fails: clauses can be used in any order and any number of times.
 *
 * An abstraction is a choice of that map. Secrecy survives any merging of messages. Agreement does not, since a wrong
 * running signal could become the right one, so it is judged only under a map that merges nothing.
 */
import { isSum } from "../../../algebra/messages.js";
import { fail } from "../../../base/diagnostic.js";
import type { Problem } from "../../../logic/problem.js";
import { narratedTerms } from "../../../model/protocol-algebra.js";
import type { Protocol } from "../../../model/protocol.js";
import { EnumeratedTranslation, namedAgentCount } from "./enumerated.js";
import { SymbolicTranslation } from "./symbolic.js";
import type { Abstraction } from "./translation.js";

const BY_AGENTS = "a fresh value is known by its session's agents";
const BY_INPUTS = `${BY_AGENTS} and earlier inputs`;
const NAMED = "the attacked session's agents are told from all others";

export const COARSE: Abstraction = { name: "coarse", summary: BY_AGENTS, agents: "merged", inputs: "none" };
const COMPACT: Abstraction = { name: "compact", summary: BY_AGENTS, agents: "variables", inputs: "none" };
const APART = "all agents and all sessions' fresh values are told apart";
const UNMERGED = { agents: "variables", separatesSessions: true } as const;
export const SESSIONS: Abstraction = { ...UNMERGED, name: "sessions", summary: APART, inputs: "agreed" };
const SESSIONS_INPUTS: Abstraction = {
  ...UNMERGED,
  name: "sessions-inputs",
  summary: `${APART}, and a fresh value records its earlier inputs`,
  inputs: "all",
};
const PRECISE: Abstraction = {
  ...UNMERGED,
  name: "precise",
  summary: `${APART}, and a session takes each step once`,
  inputs: "agreed",
  isPrecise: true,
};
const UNTYPED: Abstraction = {
  ...SESSIONS,
  name: "sessions-untyped",
  summary: `${APART}, and only agents have a type`,
  ignoresTypes: true,
};
/** Those that merge nothing. */
export const WITH_EVENTS: readonly Abstraction[] = [UNTYPED, SESSIONS, SESSIONS_INPUTS, PRECISE];
const REFINED: readonly Abstraction[] = [
  { name: "agents", summary: `${BY_AGENTS}, and ${NAMED}`, agents: "named", inputs: "none" },
  { name: "inputs", summary: BY_INPUTS, agents: "merged", inputs: "all" },
  { name: "agents-inputs", summary: `${BY_INPUTS}, and ${NAMED}`, agents: "named", inputs: "all" },
];

/** With more copies of a role than this, variables for agents come first. */
const MAX_COPIES_PREFERRED = 200;
/** With more than this, the clauses would take longer to write and to index than most proofs do. */
const MAX_COPIES_TRIED = 2000;
const MAX_COPIES = 20_000;

/** The abstractions that merge messages and are worth trying on the protocol's secrets, the most promising first. */
export function abstractionsFor(protocol: Protocol): Abstraction[] {
  const copies = (abstraction: Abstraction): number => new EnumeratedTranslation(protocol, abstraction).copies();
  const isWorthTrying = (abstraction: Abstraction): boolean =>
    fits(protocol, abstraction) && copies(abstraction) <= MAX_COPIES_TRIED;
  if (copies(COARSE) > MAX_COPIES_PREFERRED) return [COMPACT, ...[COARSE, ...REFINED].filter(isWorthTrying)];
  return [COARSE, ...REFINED.filter(isWorthTrying)];
}

/** The same for those with events. Tags help a saturation to end, but under a sum each is one more way to cancel. */
export function eventAbstractionsFor(protocol: Protocol): readonly Abstraction[] {
  const isUntypedEasier = protocol.isTyped && narratedTerms(protocol).some(isSum);
  return WITH_EVENTS.filter((abstraction) => isUntypedEasier || abstraction !== UNTYPED);
}

export function abstractionNamed(name: unknown): Abstraction | undefined {
  return [COARSE, COMPACT, ...REFINED].find((abstraction) => abstraction.name === name);
}

/** Whether the protocol has this translation: there are agents to name, and the clauses are few enough to write out. */
export function fits(protocol: Protocol, abstraction: Abstraction): boolean {
  if (abstraction.agents === "variables") return true;
  if (abstraction.agents === "named" && namedAgentCount(protocol) === 0) return false;
  return new EnumeratedTranslation(protocol, abstraction).copies() <= MAX_COPIES;
}

/** The clauses, with one query for each secrecy goal. */
export function translate(protocol: Protocol, abstraction: Abstraction): Problem {
  if (!fits(protocol, abstraction))
    fail(protocol.span, `a role has too many agents: its clauses would need over ${MAX_COPIES} copies`, "limit");
  const Translation = abstraction.agents === "variables" ? SymbolicTranslation : EnumeratedTranslation;
  return new Translation(protocol, abstraction).problem();
}

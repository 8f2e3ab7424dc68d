import { is, isSum } from "../algebra/messages.js";
import type { ProtocolTheory } from "../algebra/protocol-theories.js";
import type { Span } from "../base/source.js";
import { variablesOf } from "../logic/subterms.js";
import type { Signature, Term } from "../logic/term.js";

export const AGENT = "Agent";
export const TIMESTAMP = "Timestamp";
export const SYMMETRIC_KEY = "Symmetric_key";
export const INTRUDER = "i";
/** In a guard, the time of receipt. */
export const NOW = "now";

export interface Peer {
  /** A variable, or the name of a fixed honest agent. */
  readonly agent: Term;
  readonly isPseudonymous: boolean;
}

export interface Action {
  readonly from: Peer;
  readonly to: Peer;
  readonly isAuthentic: boolean;
  readonly isConfidential: boolean;
  readonly message: Term;
  /** The receiver accepts the message only if they all hold. */
  readonly guards: readonly Guard[];
  readonly span: Span;
}

/** Compares a sum with zero. Each name is `now` or that of a stamp. */
export interface Guard {
  readonly terms: readonly (readonly [coefficient: bigint, name: string])[];
  readonly constant: bigint;
  readonly relation: ">" | ">=" | "=";
  readonly span: Span;
}

export interface Goal {
  /** The goal as written. */
  readonly text: string;
  readonly span: Span;
  readonly secrecy?: Secrecy;
  readonly agreement?: Agreement;
  readonly freshness?: Freshness;
  readonly keys?: KeyGoal;
  /** Why the goal, or its other half, is not analysed. */
  readonly unchecked?: string;
  /** Why a proof would not settle it: the file can be read in another way. */
  readonly ambiguity?: string;
}

/** Who may know the message. With a `sender`, only that role claims so, as soon as it has the message. */
export interface Secrecy {
  readonly message: Term;
  readonly peers: readonly Peer[];
  readonly sender?: Term;
  /** Whether the intruder can try all its values. Each peer then claims it as soon as it has it. */
  readonly isGuessable?: boolean;
}

/** If the receiver finishes with the message, the sender has run with that receiver and that message. */
export interface Agreement {
  readonly message: Term;
  readonly sender: Peer;
  readonly receiver: Peer;
  /** Whether no two sessions may finish with the same sender, receiver and message either. */
  readonly isInjective: boolean;
}

/** If the role finishes with honest agents only, a session has made its value for the variable within the limit. */
export interface Freshness {
  readonly role: string;
  readonly name: string;
  readonly limit: bigint;
}

/** How the keys that the intruder lacks may encrypt each other. An order lists variables, the outermost first. */
export type KeyGoal =
  { readonly kind: "cycles" | "strict cycles" } | { readonly kind: "order"; readonly names: readonly string[] };

/** One thing that a goal asks, which is proved or broken by itself. `uniqueness` is what injectivity adds. */
export interface Property {
  readonly goal: number;
  readonly kind: "secrecy" | "agreement" | "uniqueness" | "freshness" | "keys";
}

/** What the goal asks. It holds if all of them do. */
export function propertiesOf({ goals }: Pick<Narration, "goals">, goal: number): Property[] {
  const { secrecy, agreement, freshness, keys } = goals[goal];
  return [
    ...(secrecy ? (["secrecy"] as const) : []),
    ...(agreement ? (["agreement"] as const) : []),
    ...(agreement?.isInjective ? (["uniqueness"] as const) : []),
    ...(freshness ? (["freshness"] as const) : []),
    ...(keys ? (["keys"] as const) : []),
  ].map((kind) => ({ goal, kind }));
}

/** A protocol as it is written: one story of all roles. Variable `n` in its terms is called `variables[n]`. */
export interface Narration {
  readonly name: string;
  readonly span: Span;
  readonly signature: Signature;
  readonly variables: readonly string[];
  /** Every variable, constant and function of the protocol. */
  readonly names: ReadonlySet<string>;
  /** By name. A variable without a type stands for any message. */
  readonly types: ReadonlyMap<string, string>;
  /** The variables and constants that stand for times, all of which the intruder knows. */
  readonly times: ReadonlySet<string>;
  /** The variables of which an agent accepts each value only once, over all its sessions. */
  readonly sequenceNumbers: ReadonlySet<string>;
  /** The honest agents that the protocol names. */
  readonly fixedAgents: readonly Term[];
  /** Constants that everybody knows. Whoever knows a function's name, as a constant, can apply it. */
  readonly common: readonly Term[];
  readonly formats: ReadonlySet<string>;
  readonly knowledge: ReadonlyMap<Term, readonly Term[]>;
  readonly differences: readonly (readonly [Term, Term])[];
  readonly actions: readonly Action[];
  readonly goals: readonly Goal[];
  /** Whether honest agents recognise the declared types. They always recognise agents' names. */
  readonly isTyped: boolean;
  /** Whether it is read as for a version 1 certificate: above all, without authentication and guessing. */
  readonly isSecrecyOnly: boolean;
  readonly theories: readonly ProtocolTheory[];
}

export interface RoleVariable {
  readonly name: string;
  /** The type that the role insists on, or that its fresh value has. */
  readonly type?: string;
  /** A parameter is an agent's name that a session starts with. */
  readonly origin: "parameter" | "fresh" | "received";
}

export interface RoleStep {
  readonly kind: "send" | "receive";
  /** The position among the protocol's actions. */
  readonly action: number;
  /** What travels over the network, which includes the protection of its channel. */
  readonly message: Term;
  /** What the role finds out only now about parts that it received earlier: a variable, and the form it must have. */
  readonly checks: readonly (readonly [Term, Term])[];
  /** Whom the role takes to be at the other end, if it ever knows. */
  readonly peer?: Term;
  /** The sequence numbers that it reads for the first time. Its agent must not have accepted them before. */
  readonly unseen: readonly Term[];
}

/** After so many steps a session holds the message to be secret, provided that none of the peers is the intruder. */
export interface Claim {
  readonly goal: number;
  readonly steps: number;
  readonly secret: Term;
  readonly peers: readonly Term[];
  /** Whether the fields of this session's secret are among the values that the intruder can guess. */
  readonly isGuessable?: boolean;
}

/** What a session takes the sender, the receiver and the message of an agreement to be, after so many steps. */
export interface Signal {
  readonly goal: number;
  readonly steps: number;
  readonly terms: readonly [sender: Term, receiver: Term, message: Term];
}

/** What an honest agent does in one role. Its terms have the role's own variables. */
export interface Role {
  readonly name: string;
  readonly self: Term;
  readonly variables: readonly RoleVariable[];
  readonly differences: readonly (readonly [Term, Term])[];
  readonly steps: readonly RoleStep[];
  readonly claims: readonly Claim[];
  /** As a sender: from then on the session is running with these values. */
  readonly running: readonly Signal[];
  /** As a receiver: it relies on these values, if the sender is an honest agent other than itself. */
  readonly commits: readonly Signal[];
}

export interface Protocol extends Narration {
  readonly roles: readonly Role[];
  /** What the intruder starts with, for all agents in the place of the narration's variables. */
  readonly intruderKnowledge: readonly Term[];
}

export function termsOf({ message, checks }: Pick<RoleStep, "message" | "checks">): Term[] {
  return [message, ...checks.flat()];
}

/** The terms that the role's claims and signals are about. */
export function goalTermsOf({ claims, running, commits }: Pick<Role, "claims" | "running" | "commits">): Term[] {
  return [
    ...claims.flatMap(({ secret, peers }) => [secret, ...peers]),
    ...[...running, ...commits].flatMap(({ terms }) => terms),
  ];
}

/** The position of the first step that has the role's variable. A fresh value is made there. */
export function firstUse({ steps }: Role, index: number): number {
  const position = steps.findIndex((step) => variablesOf(termsOf(step)).includes(index));
  return position < 0 ? Infinity : position;
}

/** Whether the steps of its runs have times. */
export function isTimed({ times, actions, goals }: Narration): boolean {
  return times.size > 0 || actions.some(({ guards }) => guards.length > 0) || goals.some(({ freshness }) => freshness);
}

/** Whether the term is a time in a run, as `@30` is. */
export function isTime({ times }: Narration, { args, symbol }: Term): boolean {
  return args.length === 0 && (symbol.name.startsWith("@") || times.has(symbol.name));
}

/** A message in AnB's notation. */
export function showMessage(term: Term, { formats, variables }: Pick<Narration, "formats" | "variables">): string {
  const isFormat = (part: Term): boolean => is(part, "pair") && formats.has(part.args[0].symbol.name);
  const list = (part: Term): string =>
    is(part, "pair") && !isFormat(part) ? `${field(part.args[0])}, ${list(part.args[1])}` : field(part);
  const field = (part: Term): string => {
    const { symbol, args } = part;
    if (part.variable >= 0) return variables[part.variable];
    if (isFormat(part)) return `${args[0].symbol.name}(${list(args[1])})`;
    if (is(part, "pair")) return `(${list(part)})`;
    if (is(part, "enc")) return `{|${list(args[0])}|}${field(args[1])}`;
    if (is(part, "aenc")) return `{${list(args[0])}}${field(args[1])}`;
    if (args.length === 0) return isSum(part) ? "0" : symbol.name;
    if (isSum(part) || is(part, "exp")) return `${isSum(part) ? "xor" : "exp"}(${args.map(field).join(", ")})`;
    return `${symbol.name}(${[...args.slice(0, -1).map(field), list(args.at(-1)!)].join(", ")})`;
  };
  return list(term);
}

import { is, isSum, type ProtocolTheory } from "../algebra/messages.js";
import type { Span } from "../base/source.js";
import type { Signature, Term } from "../logic/term.js";

export const AGENT = "Agent";
export const INTRUDER = "i";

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
  readonly span: Span;
}

export interface Goal {
  /** The goal as written. */
  readonly text: string;
  readonly span: Span;
  /** Who may know the message. With a `sender`, only that role claims so, as soon as it has the message. */
  readonly secrecy?: { readonly message: Term; readonly peers: readonly Peer[]; readonly sender?: Term };
  /** What the goal asks for that is not analysed. */
  readonly unchecked?: "authentication" | "guessing";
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
}

/** After so many steps a session holds the message to be secret, provided that none of the peers is the intruder. */
export interface Claim {
  readonly goal: number;
  readonly steps: number;
  readonly secret: Term;
  readonly peers: readonly Term[];
}

/** What an honest agent does in one role. Its terms have the role's own variables. */
export interface Role {
  readonly name: string;
  readonly self: Term;
  readonly variables: readonly RoleVariable[];
  readonly differences: readonly (readonly [Term, Term])[];
  readonly steps: readonly RoleStep[];
  readonly claims: readonly Claim[];
}

export interface Protocol extends Narration {
  readonly roles: readonly Role[];
  /** What the intruder starts with, for all agents in the place of the narration's variables. */
  readonly intruderKnowledge: readonly Term[];
}

export function termsOf({ message, checks }: RoleStep): Term[] {
  return [message, ...checks.flat()];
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

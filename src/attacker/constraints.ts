import { unifyMessages } from "../algebra/message-unification.js";
import { is, normalise, tuple } from "../algebra/messages.js";
import type { TermPair } from "../algebra/xor-unification.js";
import { checkpoint } from "../base/limits.js";
import { choices } from "../base/lists.js";
import { substitute, substituteAll, variablesFrom } from "../logic/substitution.js";
import { type Term, variable } from "../logic/term.js";
import { commutingBases } from "../model/protocol-algebra.js";
import { AGENT, INTRUDER, type Protocol, type Role } from "../model/protocol.js";
import { Encoding } from "./encoding.js";

export interface Session {
  readonly role: Role;
  /** The encoded value of each of the role's variables. */
  readonly values: readonly Term[];
  /** For each step taken so far, the needs that it waits for: none for a send, and the fields for a receive. */
  readonly inputs: readonly (readonly number[])[];
}

/** The constraint that the intruder can deduce a message. It stands for the first time that it can. */
export interface Deducibility {
  readonly message: Term;
  readonly isMet: boolean;
  /** The needs that must be met earlier. They are all that orders the sessions' steps. */
  readonly after: readonly number[];
  /** The session that sends what the message is taken from, and how many steps it has taken by then. */
  readonly source?: readonly [session: number, steps: number];
  /** The message is to be taken out of this part of the source, once it is known what the part is. */
  readonly within?: Term;
}

export interface System {
  readonly sessions: readonly Session[];
  readonly needs: readonly Deducibility[];
  readonly differences: readonly TermPair[];
  /** The first variable that is not in use. */
  readonly unused: number;
  /** Variables that stand for a whole sum of the intruder's choice, and are not replaced by another again. */
  readonly sums: readonly Term[];
}

export const EMPTY: System = { sessions: [], needs: [], differences: [], unused: 0, sums: [] };

/** Operations on constraint systems. None changes its argument, and those that unify give every possible result. */
export class Constraints {
  readonly encoding: Encoding;
  readonly intruder: Term;
  private readonly hasNormalForms: boolean;
  private readonly templates = new Map<Term, Term>();

  constructor(readonly protocol: Protocol) {
    this.encoding = new Encoding(protocol, true);
    this.intruder = this.encoding.wrap(AGENT, this.encoding.signature.constant(INTRUDER));
    this.hasNormalForms = protocol.theories.includes("ecb") || commutingBases(protocol).length > 0;
  }

  normal(term: Term): Term {
    return this.hasNormalForms ? normalise(term, this.protocol.theories.includes("ecb")) : term;
  }

  /** A role's term in one session. */
  instance(term: Term, { values }: Pick<Session, "values">): Term {
    let template = this.templates.get(term);
    if (!template) this.templates.set(term, (template = this.encoding.encode(term, variablesFrom(0, values.length))));
    return this.normal(substitute(template, values));
  }

  /** The values that the session at this position may start with, with variables from `unused` on. */
  startingValues(role: Role, position: number, unused: number): Term[][] {
    const { encoding } = this;
    const options = role.variables.map((described, index) => {
      if (described.origin !== "fresh") return [encoding.wrap(described.type, variable(unused + index))];
      const value = encoding.signature.constant(`${described.name}#${position}`);
      const types = encoding.typesOfFresh(described);
      return types.length > 0 ? types.map((type) => encoding.wrap(type, value)) : [value];
    });
    return choices(options);
  }

  /** Adds a session of an honest agent that has taken no step yet. */
  start(system: System, role: Role): System[] {
    return this.startingValues(role, system.sessions.length, system.unused).flatMap((values) => {
      const session = { role, values, inputs: [] };
      const own = (term: Term): Term => this.instance(term, session);
      const differences = role.differences.map(([left, right]): TermPair => [own(left), own(right)]);
      const grown = { ...system, sessions: [...system.sessions, session], unused: system.unused + values.length };
      return this.distinguish(grown, [[own(role.self), this.intruder], ...differences]);
    });
  }

  distinguish(system: System, pairs: readonly TermPair[]): System[] {
    return pairs.some(([left, right]) => left === right)
      ? []
      : [{ ...system, differences: [...system.differences, ...pairs] }];
  }

  /** Lets the session take so many steps: it makes its checks, and what it receives is needed. */
  *advance(system: System, position: number, steps: number): Generator<System> {
    const session = system.sessions[position];
    if (session.inputs.length >= steps) return yield system;
    const { kind, message, checks, unseen } = session.role.steps[session.inputs.length];
    const accepted = (by: Session, number: Term): Term =>
      tuple(this.encoding.signature, [this.instance(by.role.self, by), this.instance(number, by)]);
    const repeats = unseen.flatMap((number) =>
      system.sessions.flatMap((other) =>
        other.role.steps
          .slice(0, other.inputs.length)
          .flatMap((step) => step.unseen.map((seen): TermPair => [accepted(session, number), accepted(other, seen)])),
      ),
    );
    const [grown, input] = this.require(system, kind === "send" ? [] : [this.instance(message, session)]);
    const sessions = grown.sessions.with(position, { ...session, inputs: [...session.inputs, input] });
    const pairs = checks.map(([part, form]): TermPair => [this.instance(part, session), this.instance(form, session)]);
    for (const apart of this.distinguish({ ...grown, sessions }, repeats))
      for (const checked of this.unify(apart, pairs)) yield* this.advance(checked, position, steps);
  }

  /** The needs for the messages' fields. A message is needed only once, however often it is asked for. */
  require(system: System, messages: readonly Term[]): [System, number[]] {
    const needs = [...system.needs];
    checkpoint(needs.length);
    const add = (message: Term): number[] => {
      if (is(message, "pair")) return message.args.flatMap(add);
      const existing = needs.findIndex((need) => need.message === message);
      return [existing >= 0 ? existing : needs.push({ message, isMet: false, after: [] }) - 1];
    };
    return [{ ...system, needs }, messages.flatMap((message) => add(this.normal(message)))];
  }

  *unify(system: System, pairs: readonly TermPair[]): Generator<System> {
    if (pairs.every(([left, right]) => left === right)) return yield system;
    for (const { values, unused } of unifyMessages(this.encoding.signature, pairs, {
      values: [],
      unused: system.unused,
    })) {
      const differences = system.differences.map(([left, right]): TermPair => [
        substitute(left, values),
        substitute(right, values),
      ]);
      if (differences.some(([left, right]) => left === right)) continue;
      const replace = (term: Term): Term => (term.ground ? term : this.normal(substitute(term, values)));
      const needs = system.needs.map((need) => {
        const [message, within] = [replace(need.message), need.within && replace(need.within)];
        return message === need.message && within === need.within ? need : { ...need, message, within };
      });
      const sessions = system.sessions.map((session) => ({ ...session, values: session.values.map(replace) }));
      yield { sessions, needs, differences, unused, sums: substituteAll(system.sums, values) };
    }
  }
}

/** The needs that must be met before this one, directly or not. */
export function predecessors({ needs }: System, position: number): Set<number> {
  const found = new Set(needs[position].after);
  for (const earlier of found) for (const next of needs[earlier].after) found.add(next);
  checkpoint(found.size);
  return found;
}

/*
 * Deducibility constraints for a bounded number of sessions, after Millen and Shmatikov and after Comon-Lundh, Cortier
 * and Zălinescu. A need for a variable is solved, since the intruder may send anything. Any other need is
 *
 *   shared      with an equal one, so that no message is deduced twice;
 *   composed    from its arguments; or
 *   unified     with a part of a message that the intruder starts with or that a session sends, and then the keys
 *               around that part and all that the session receives before it are needed first.
 *
 * Steps are ordered only as far as these rules demand, rather than interleaved in every way beforehand. A system in
 * which a message is needed before itself has no solution.
 */
import { mayUnify } from "../algebra/message-unification.js";
import { inverse, is, isSum, lastExponents, openings, OPERATORS, towerOf } from "../algebra/messages.js";
import { checkpoint } from "../base/limits.js";
import { unusedName } from "../base/names.js";
import { substitute, variablesFrom } from "../logic/substitution.js";
import { occursIn } from "../logic/subterms.js";
import { sum, summands, type Term, variable } from "../logic/term.js";
import { match } from "../logic/unification.js";
import { narratedTerms } from "../model/protocol-algebra.js";
import { AGENT, INTRUDER, isTime, type Property, type Protocol, type Role } from "../model/protocol.js";
import { Constraints, type Deducibility, predecessors, type System } from "./constraints.js";
import { extractions, leadingSummand } from "./extraction.js";
import { guessesAt } from "./guessing.js";
import { isAgreed, victims } from "./violations.js";

/** How many honest sessions of each role a run may have. */
export type Bound = (role: Role) => number;

/** Sums and blinding can make up new needs without end, so a system has only so many for each session. */
const MAX_CONSTRAINTS = 500;
const SPARE_SUMS = 3;

export class ConstraintSolver extends Constraints {
  /** What the intruder starts with. Its variables are the narration's. */
  private readonly knowledge: readonly Term[];
  private readonly sumsPerSession: number;
  private readonly guesses = new Map(this.protocol.roles.map((role) => [role, guessesAt(this.protocol, role)]));
  private bound: Bound = () => 0;
  private mostSessions = 0;
  /** The parts that sessions themselves put under a key. Only such a part is worth looking for in what one forwards. */
  private readonly hidden = new Set<Term>();

  constructor(protocol: Protocol) {
    super(protocol);
    const { encoding } = this;
    const agents = protocol.variables.map((_, index) => encoding.wrap(AGENT, variable(index)));
    const ownKeys = encoding.valueTypes.map((type) => {
      const name = protocol.variables.find((candidate) => protocol.types.get(candidate) === type);
      return encoding.wrap(type, encoding.signature.constant(`${name}#i`));
    });
    ownKeys.push(encoding.signature.constant(`${unusedName("Key", new Set(protocol.names))}#i`));
    this.sumsPerSession = SPARE_SUMS + narratedTerms(protocol).filter(isSum).length;
    this.knowledge = [
      ...protocol.intruderKnowledge.map((known) => this.normal(encoding.encode(known, agents))),
      ...ownKeys.flatMap((key) => [key, inverse(encoding.signature, key)]),
    ];
  }

  /**
   * Yields the solved systems that break the property, those with the fewest sessions first, and nothing after each rule.
   * The first session is the victim.
   */
  *attacks(property: Property, bound: Bound): Generator<System | undefined> {
    const { roles } = this.protocol;
    this.bound = bound;
    const total = roles.reduce((count, role) => count + bound(role), 0);
    const least = property.kind === "uniqueness" ? 2 : 1;
    for (const role of least > 1 ? roles : []) this.noteHidden(role, 0);
    for (this.mostSessions = least; this.mostSessions <= total; this.mostSessions++) {
      for (const role of roles) this.noteHidden(role, this.mostSessions - 1);
      const pending = roles
        .filter((role) => bound(role) >= least)
        .flatMap((role) => [...victims(this, role, property)])
        .reverse();
      for (let system = pending.pop(); system; system = pending.pop()) {
        const isSafe = property.kind === "agreement" && isAgreed(this, system, property.goal);
        const next = isSafe ? [] : this.simplify(system);
        if (next) pending.push(...next.reverse());
        yield next ? undefined : system;
      }
    }
  }

  private noteHidden(role: Role, position: number): void {
    const visit = (part: Term, isHidden: boolean): void => {
      checkpoint();
      if (this.isChoice(part)) return;
      if (isHidden) this.hidden.add(part);
      for (const inner of isSum(part) ? part.args : []) visit(inner, true);
      for (const { key, part: inner } of openings(part, this.protocol.theories)) visit(inner, isHidden || !!key);
    };
    for (const values of this.startingValues(role, position, 0)) {
      for (const { kind, message } of role.steps) if (kind === "send") visit(this.instance(message, { values }), false);
    }
    if (position === 0) for (const known of this.knowledge) visit(known, false);
  }

  /** The results of the rules on the need that has fewest, or nothing if the system is solved. */
  private simplify(system: System): System[] | undefined {
    const sums = system.needs.filter(({ message }) => isSum(message)).length;
    if (system.needs.length > this.mostSessions * MAX_CONSTRAINTS || sums > this.mostSessions * this.sumsPerSession)
      return [];
    const open = [...system.needs.keys()].filter((position) => !this.isSolved(system.needs[position]));
    if (open.length === 0) return undefined;
    const waiting = open.filter((position) => (system.needs[position].within?.variable ?? -1) >= 0);
    if (waiting.some((position) => isCircular(system, position))) return [];
    const workable = open.filter((position) => !waiting.includes(position)).reverse();
    for (const position of workable) {
      const forced = this.forced(system, position);
      if (forced) return forced;
    }
    const firm = workable.filter((position) => !isPliable(system.needs[position].message));
    // Results are drawn from the needs in turn, so the one with the fewest is found without listing those of the rest.
    let racers = (firm.length > 0 ? firm : workable).map((position) => ({
      position,
      rules: this.rules(system, position),
      results: [] as System[],
    }));
    for (let round = 1; racers.length > 0; round++) {
      for (const { position, rules, results } of racers) {
        let next = rules.next();
        while (!next.done && isCircular(next.value, position)) next = rules.next();
        if (next.done) return results.sort((left, right) => oddity(left) - oddity(right));
        results.push(next.value);
      }
      // If there must be a choice, let it settle what a need is waiting for: most such needs come to nothing.
      const awaited = round === 2 && system.needs[waiting.at(-1)!]?.within;
      const relevant = awaited
        ? racers.filter(({ position }) => occursIn(awaited, system.needs[position].message))
        : [];
      if (relevant.length > 0) racers = relevant;
    }
    return [];
  }

  private isSolved({ message, isMet, within }: Deducibility): boolean {
    return isMet || (!within && (this.isChoice(message) || message === this.encoding.signature.zero));
  }

  /** Whether the message is a variable, typed or not, or an agent's name. */
  private isChoice(message: Term): boolean {
    const type = this.encoding.typeOf(message);
    return type === AGENT || (type ? message.args[0] : message).variable >= 0;
  }

  private mayBeHidden(wanted: Term): boolean {
    for (const part of this.hidden) if (mayUnify(wanted, part)) return true;
    return is(wanted, "exp");
  }

  /** The one rule for a need that leaves no choice. */
  private forced(system: System, position: number): System[] | undefined {
    const { message, within } = system.needs[position];
    if (within) return undefined;
    const isKnown = isTime(this.protocol, this.encoding.typeOf(message) ? message.args[0] : message);
    if (isKnown || this.knowledge.some((known) => match(known, message, []))) return [this.meet(system, position, [])];
    if (is(message, "pair"))
      return [this.meet(system, position, message.args)].filter((result) => !isCircular(result, position));
    const isTwin = (need: Deducibility, other: number): boolean =>
      other !== position &&
      need.message === message &&
      !need.after.some((next) => system.needs[next].message === message);
    const twin = system.needs.findIndex(isTwin);
    if (twin < 0) return undefined;
    const shared = { ...system, needs: system.needs.with(position, { message, isMet: true, after: [twin] }) };
    return predecessors(shared, position).has(position) ? [] : [shared];
  }

  private *rules(system: System, position: number): Generator<System> {
    const { message, within } = system.needs[position];
    if (within) return yield* this.takeFrom(system, position, within);
    if (isSum(message)) yield* this.splitSum(system, position);
    else if (is(message, "exp")) for (const parts of lastExponents(message)) yield this.meet(system, position, parts);
    else if (OPERATORS.includes(message.symbol.name)) yield this.meet(system, position, message.args);
    else if (message.args.length > 0 && !is(message, "inv") && !this.encoding.typeOf(message)) {
      const name = this.encoding.encode(this.protocol.signature.constant(message.symbol.name));
      yield this.meet(system, position, [name, ...message.args]);
    }

    const { length } = this.protocol.variables;
    const [renaming, renamed] = [variablesFrom(system.unused, length), { ...system, unused: system.unused + length }];
    for (const known of this.knowledge)
      yield* this.takeFrom(known.ground ? system : renamed, position, this.normal(substitute(known, renaming)));
    for (const session of system.sessions.keys()) yield* this.overhear(system, position, session);
    if (system.sessions.length >= this.mostSessions) return;
    for (const role of this.protocol.roles) {
      if (system.sessions.filter((session) => session.role === role).length >= this.bound(role)) continue;
      for (const started of this.start(system, role)) yield* this.overhear(started, position, system.sessions.length);
    }
  }

  private *splitSum(system: System, position: number): Generator<System> {
    const { signature } = this.encoding;
    const { message } = system.needs[position];
    const parts = summands(message);
    const free = parts.find(
      (part) => part.variable >= 0 && !parts.some((other) => other !== part && occursIn(part, other)),
    );
    const first = free ?? leadingSummand(message);
    yield this.meet(system, position, [first, sum(signature, [message, first])]);
    if (free && !system.sums.includes(free)) {
      const whole = variable(system.unused);
      yield* this.unify({ ...system, unused: system.unused + 1, sums: [...system.sums, whole] }, [[message, whole]]);
    }
    for (const other of free ? [] : parts)
      if (other !== first && mayUnify(first, other)) yield* this.unify(system, [[first, other]]);
  }

  private *overhear(system: System, position: number, sender: number): Generator<System> {
    const session = system.sessions[sender];
    for (const { value, verifier, parts, steps } of this.guesses.get(session.role)!) {
      const [guessed, ...needed] = [value, verifier, ...parts].map((term) => this.instance(term, session));
      if (!mayUnify(guessed, system.needs[position].message)) continue;
      for (const met of this.unify(this.meet(system, position, needed), [[guessed, system.needs[position].message]]))
        yield* this.after(met, position, sender, steps);
    }
    for (const [step, { kind, message }] of session.role.steps.entries()) {
      if (kind !== "send") continue;
      for (const taken of this.takeFrom(system, position, this.instance(message, session)))
        yield* this.after(taken, position, sender, step + 1);
    }
  }

  /** Puts the need after so many steps of the session. */
  private *after(system: System, position: number, sender: number, steps: number): Generator<System> {
    for (const advanced of this.advance(system, sender, steps)) {
      const need = advanced.needs[position];
      const after = [...need.after, ...advanced.sessions[sender].inputs.slice(0, steps).flat()];
      yield { ...advanced, needs: advanced.needs.with(position, { ...need, after, source: [sender, steps] }) };
    }
  }

  private *takeFrom(system: System, position: number, whole: Term): Generator<System> {
    const { message } = system.needs[position];
    for (const { keys, equal, within } of extractions(message, whole, variable(system.unused), this)) {
      if (within && !this.mayBeHidden(message)) continue;
      yield* this.unify(this.meet({ ...system, unused: system.unused + 1 }, position, keys, within), equal);
    }
  }

  /** Meets the need by way of the messages, or leaves it waiting for `within` to be known. */
  private meet(system: System, position: number, messages: readonly Term[], within?: Term): System {
    const [grown, earlier] = this.require(system, messages);
    const need = grown.needs[position];
    return {
      ...grown,
      needs: grown.needs.with(position, { ...need, isMet: !within, after: [...need.after, ...earlier], within }),
    };
  }
}

/** Whether a variable in the message can still change its shape, so that other needs should come first. */
function isPliable(message: Term): boolean {
  if (is(message, "inv")) return message.args[0].variable >= 0;
  return (is(message, "exp") ? [towerOf(message).base] : summands(message)).some((part) => part.variable >= 0);
}

/** Runs read best if no agent plays two parts in a session, so other systems wait. */
function oddity({ sessions }: System): number {
  return sessions.filter(({ role, values }) => {
    const agents = values.filter((_, index) => role.variables[index].type === AGENT);
    return (
      new Set(agents).size < agents.length ||
      agents.some(({ args: [name] }) => name.ground && name.symbol.name !== INTRUDER)
    );
  }).length;
}

/** Whether the intruder must have the message before it can get it, or gets it from what it made itself. */
function isCircular(system: System, position: number): boolean {
  const { message, within } = system.needs[position];
  for (const earlier of predecessors(system, position)) {
    const known = system.needs[earlier].message;
    if (known === message || known === within) return true;
  }
  return false;
}

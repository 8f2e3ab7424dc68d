/*
 * The translations with finitely many agents, and a copy of each role for each choice of them. They tend to lie in a
 * decidable class and to have small models. A type is a predicate.
 *
 * The map keeps `i`, the fixed agents and, if agents are named, those of the attacked session. All other agents become
 * one constant. The intruder's values become one constant for each type, and all times one constant.
 *
 * Version 1 certificates hold the digest of the coarse translation, so its clauses and their order must stay.
 */
import { forAllAgents, make } from "../../../algebra/messages.js";
import { Encoding } from "../../../attacker/encoding.js";
import { choices } from "../../../base/lists.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { type Term, variable } from "../../../logic/term.js";
import { AGENT, INTRUDER, type Protocol, type Role, TIMESTAMP } from "../../../model/protocol.js";
import { type Abstraction, Translation } from "./translation.js";

const MAX_NAMED_AGENTS = 3;

export function namedAgentCount({ differences }: Protocol): number {
  const constrained = variablesOf(differences.filter((pair) => pair.every(({ ground }) => !ground)).flat());
  return Math.min(constrained.length, MAX_NAMED_AGENTS);
}

export class EnumeratedTranslation extends Translation {
  readonly agents: readonly Term[];
  private readonly intruder: Term;
  /** Stands for all honest agents without a name of their own, and so may differ from itself. */
  private readonly unnamed: Term;
  private readonly namedCount: number;
  private readonly time: Term | undefined;
  private readonly freshNames = new Map<string, string>();

  constructor(protocol: Protocol, abstraction: Abstraction) {
    super(protocol, abstraction, new Encoding(protocol, false));
    const { encoding } = this;
    const constant = (stem: string): Term => encoding.signature.constant(encoding.newName(stem));
    this.namedCount = abstraction.agents === "named" ? namedAgentCount(protocol) : 0;
    const named = [..."abc".slice(0, this.namedCount)].map(constant);
    this.unnamed = constant(this.namedCount > 0 ? "other" : "honest");
    this.intruder = encoding.signature.constant(INTRUDER);
    const fixed = protocol.fixedAgents.map((agent) => encoding.encode(agent));
    this.agents = [...named, this.unnamed, ...fixed, this.intruder];
    this.time = protocol.times.size > 0 ? constant("time") : undefined;
  }

  /** The most copies that one role, or one message of the intruder's knowledge, needs. */
  copies(): number {
    const { roles, intruderKnowledge } = this.protocol;
    const counts = [
      ...roles.map(({ variables }) => variables.filter(({ type }) => type === AGENT).length),
      ...intruderKnowledge.map((known) => variablesOf([known]).length),
    ];
    return this.agents.length ** counts.reduce((most, count) => Math.max(most, count), 0);
  }

  forAllAgents(term: Term): Term[] {
    return forAllAgents(this.encoding.encode(term, variablesFrom(0, this.protocol.variables.length)), this.agents);
  }

  addValues(addOwn: (value: Term) => void, occurring: ReadonlySet<Term>): void {
    const { protocol, encoding, time } = this;
    const own = (stem: string): Term => encoding.signature.constant(encoding.newName(stem));
    if (encoding.valueTypes.length === 0) addOwn(own("own"));
    if (time) addOwn(time);
    for (const type of encoding.valueTypes) {
      const value = time && type === TIMESTAMP ? time : own(`own_${type}`);
      addOwn(value);
      const constants = [...occurring].filter(
        ({ symbol }) => symbol.arity === 0 && protocol.types.get(symbol.name) === type,
      );
      for (const typed of [value, ...constants]) this.addType(type, typed);
    }
  }

  protected addRole(role: Role): void {
    const options = role.variables.map(({ type }, index) => (type === AGENT ? this.agents : [variable(index)]));
    for (const values of choices(options)) this.addCopy(role, values);
  }

  protected freshValue(role: Role, index: number, args: readonly Term[]): Term {
    const { encoding } = this;
    const { name } = role.variables[index];
    if (this.protocol.times.has(name)) return this.time!;
    if (!this.freshNames.has(name)) {
      this.freshNames.set(name, encoding.newName(name));
      const value = make(encoding.signature, this.freshNames.get(name)!, ...variablesFrom(0, args.length));
      for (const type of encoding.typesOfFresh(role.variables[index])) this.addType(type, value);
    }
    return make(encoding.signature, this.freshNames.get(name)!, ...args);
  }

  private addCopy(role: Role, values: readonly Term[]): void {
    const { intruder, unnamed } = this;
    const { variables, differences } = role;
    const encode = (term: Term): Term => this.encoding.encode(term, values);
    const breaks = ([left, right]: readonly [Term, Term]): boolean =>
      encode(left) === encode(right) && encode(left) !== unnamed;
    if (encode(role.self) === intruder || differences.some(breaks)) return;

    const agents = [...variables.keys()].filter((index) => variables[index].type === AGENT);
    const copy = {
      role,
      values,
      names: variables.map(({ name }) => name),
      types: variables.map(({ type }) => type),
      choices: agents.map((index) => ({ name: variables[index].name, value: values[index] })),
    };
    this.addSends(copy);

    // Any attack can be renamed so that these agents of the attacked session have names.
    const named = [...new Set([...variablesOf(differences.flat()), ...agents])].slice(0, this.namedCount);
    if (named.some((index) => values[index] === unnamed)) return;
    for (const claim of role.claims)
      if (claim.peers.every((peer) => encode(peer) !== intruder)) this.addClaim(copy, claim);
  }

  private addType(type: string, value: Term): void {
    this.writer.add([], this.writer.hasType(type, value), { label: "type", span: this.protocol.span, names: [] });
  }
}

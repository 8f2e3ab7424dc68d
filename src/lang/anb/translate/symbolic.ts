/*
 * The translations in which agents are variables, so that a role is written once however many agents there are.
 *
 * A type is a tag: the intruder is `agent(i)`, an honest agent `agent(honest(X))`, and a number `number(X)`. The
 * intruder can put a value's tag on and take it off, which gives it more than it has. Its own values, and all times,
 * are `own(X)`. If fresh values depend on their session, different messages of a run have different images.
 */
import { make } from "../../../algebra/messages.js";
import { Encoding } from "../../../attacker/encoding.js";
import { unusedName } from "../../../base/names.js";
import { type Substitution, variablesFrom } from "../../../logic/substitution.js";
import { apply, type Sym, type Term, variable } from "../../../logic/term.js";
import { AGENT, type Protocol, type Role } from "../../../model/protocol.js";
import { type Abstraction, type RoleCopy, Translation } from "./translation.js";

class Tags extends Encoding {
  private readonly honestTag = this.newName("honest");
  /** A fresh value of an undeclared name passes for any type, but can bear only one tag. All types then share one. */
  readonly sharedType: string | undefined;

  constructor(
    private readonly source: Protocol,
    private readonly ignoresTypes = false,
  ) {
    super(source, true);
    const isUndeclared = source.roles.some(({ variables }) =>
      variables.some(({ origin, type }) => origin === "fresh" && !type),
    );
    this.sharedType = isUndeclared ? this.valueTypes[0] : undefined;
  }

  honest(name: Term): Term {
    return this.wrap(AGENT, make(this.signature, this.honestTag, name));
  }

  override wrap(type: string | undefined, value: Term): Term {
    if (!type || !this.valueTypes.includes(type)) return super.wrap(type, value);
    return this.ignoresTypes ? value : super.wrap(this.sharedType ?? type, value);
  }

  override encode(term: Term, values?: Substitution): Term {
    const isFixed = this.source.fixedAgents.includes(term);
    return isFixed ? this.honest(this.signature.constant(term.symbol.name)) : super.encode(term, values);
  }
}

export class SymbolicTranslation extends Translation {
  declare readonly encoding: Tags;
  readonly agents: readonly Term[];
  /** The symbols of fresh values, by the names of their variables. A session, if there is one, is the first argument. */
  protected readonly freshSymbols = new Map<string, Sym>();
  private readonly own: string;

  constructor(protocol: Protocol, abstraction: Abstraction) {
    super(protocol, abstraction, new Tags(protocol, abstraction.ignoresTypes));
    this.agents = [this.encoding.wrap(AGENT, variable(0))];
    this.own = this.encoding.newName("own");
  }

  forAllAgents(term: Term): Term[] {
    const { encoding, protocol } = this;
    const agents = variablesFrom(0, protocol.variables.length).map((name) => encoding.wrap(AGENT, name));
    return [encoding.encode(term, agents)];
  }

  addValues(addOwn: (value: Term) => void): void {
    const own = make(this.encoding.signature, this.own, variable(0));
    for (const type of [undefined, ...this.encoding.valueTypes]) addOwn(this.encoding.wrap(type, own));
  }

  protected addRole(role: Role): void {
    this.addSends(this.copyOf(role, []));
    for (const claim of role.claims) this.addClaim(this.copyOf(role, claim.peers), claim);
  }

  /** The role for any agents, but with honest ones for itself and the peers. */
  protected copyOf(role: Role, peers: readonly Term[]): RoleCopy {
    const { encoding } = this;
    const values = role.variables.map(({ type, origin }, index) =>
      [role.self, ...peers].includes(variable(index))
        ? encoding.honest(variable(index))
        : encoding.wrap(origin === "fresh" ? (type ?? encoding.sharedType) : type, variable(index)),
    );
    const names = role.variables.map(({ name }) => name);
    return { role, values, names: [...names, unusedName("Session", new Set(names))] };
  }

  protected sessionOf({ variables }: Role): Term {
    return variable(variables.length);
  }

  protected override conditions(copy: RoleCopy, steps: number): Term[] {
    if (!this.abstraction.separatesSessions) return [];
    const at = this.valuation(copy, steps);
    return copy.role.differences.map((pair) => apply(this.encoding.signature.differs, pair.map(at)));
  }

  protected freshValue(role: Role, index: number, given: readonly Term[]): Term {
    const { encoding, freshSymbols } = this;
    const { name } = role.variables[index];
    if (this.protocol.times.has(name)) return make(encoding.signature, this.own, variable(index));
    const args = this.abstraction.separatesSessions ? [this.sessionOf(role), ...given] : given;
    if (!freshSymbols.has(name))
      freshSymbols.set(name, encoding.signature.function(encoding.newName(name), args.length));
    return apply(freshSymbols.get(name)!, args);
  }
}

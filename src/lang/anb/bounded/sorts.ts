/*
 * A protocol's messages in a signature of the search's own, where plain unification respects types:
 *
 *   agent(i), agent(honest(a))     the intruder's name, and an honest agent's
 *   time(t)                        a stamp, with a number inside
 *   atom(yes, no, n)               a value, with a flag for each type that some role insists on
 *
 * A fresh value without a type has all flags set, and a typed variable leaves the other flags open.
 */
import { symbolIn } from "../../../attacker/encoding.js";
import type { Substitution } from "../../../logic/substitution.js";
import { apply, Signature, type Sym, type Term } from "../../../logic/term.js";
import { AGENT, INTRUDER, type Protocol, TIMESTAMP } from "../../../model/protocol.js";

export class Sorts {
  readonly signature = new Signature();
  /** The types that have a flag. */
  readonly types: readonly string[];
  readonly agent = this.signature.function("#agent", 1);
  readonly honest = this.signature.function("#honest", 1);
  readonly time = this.signature.function("#time", 1);
  /** Around a value that the intruder has made together with its inverse. */
  readonly own = this.signature.function("#own", 1);
  readonly atom: Sym;
  private readonly yes = this.signature.constant("#yes");
  private readonly no = this.signature.constant("#no");

  constructor(private readonly protocol: Protocol) {
    const received = protocol.roles.flatMap(({ variables }) => variables.filter(({ origin }) => origin === "received"));
    this.types = [
      ...new Set(received.flatMap(({ type }) => (type && type !== AGENT && type !== TIMESTAMP ? type : []))),
    ];
    this.atom = this.signature.function("#atom", this.types.length + 1);
  }

  /** Whether the symbol only says what sort of thing is inside. */
  isWrapper(symbol: Sym): boolean {
    return symbol.name.startsWith("#");
  }

  honestAgent(name: Term): Term {
    return apply(this.agent, [apply(this.honest, [name])]);
  }

  /** A value of exactly this type. */
  value(type: string | undefined, name: Term): Term {
    if (type === AGENT) return name.symbol.name === INTRUDER ? apply(this.agent, [name]) : this.honestAgent(name);
    if (type === TIMESTAMP) return apply(this.time, [name]);
    return type && this.types.includes(type)
      ? this.flagged(name, (other) => (other === type ? this.yes : this.no))
      : name;
  }

  /** A value that passes for every type but those of agents and times. */
  untypedValue(name: Term): Term {
    return this.types.length > 0 ? this.flagged(name, () => this.yes) : name;
  }

  /** Any value that passes for the type. */
  unknown(type: string | undefined, newVariable: () => Term): Term {
    const name = newVariable();
    if (type === AGENT) return apply(this.agent, [name]);
    if (type === TIMESTAMP) return apply(this.time, [name]);
    return type ? this.flagged(name, (other) => (other === type ? this.yes : newVariable())) : name;
  }

  /** The types that an atom is known to pass for. */
  typesOf({ args }: Term): string[] {
    return this.types.filter((_, i) => args[i] === this.yes);
  }

  /** The values, already encoded, must cover the term's variables. */
  encode(term: Term, values: Substitution = []): Term {
    const { symbol, args } = term;
    if (term.variable >= 0) return values[term.variable]!;
    if (symbol.arity === 0) return this.constant(symbol.name);
    return apply(
      symbolIn(this.signature, symbol),
      args.map((arg) => this.encode(arg, values)),
    );
  }

  constant(name: string): Term {
    return this.value(name === INTRUDER ? AGENT : this.protocol.types.get(name), this.signature.constant(name));
  }

  /** Back in the protocol's signature. `leaf` names the variables and constants. */
  decode(term: Term, leaf: (term: Term) => string): Term {
    const { signature } = this.protocol;
    if (term.symbol.arity === 0) return signature.constant(leaf(term));
    if (this.isWrapper(term.symbol)) return this.decode(term.args.at(-1)!, leaf);
    return apply(
      symbolIn(signature, term.symbol),
      term.args.map((arg) => this.decode(arg, leaf)),
    );
  }

  private flagged(name: Term, flag: (type: string) => Term): Term {
    return apply(this.atom, [...this.types.map(flag), name]);
  }
}

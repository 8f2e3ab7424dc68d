import { ENCRYPTION_KEY, OPERATORS, PSEUDONYM, SIGNING_KEY } from "../algebra/messages.js";
import { unusedName } from "../base/names.js";
import type { Substitution } from "../logic/substitution.js";
import { apply, Signature, type Sym, type Term } from "../logic/term.js";
import { AGENT, INTRUDER, type Protocol, type RoleVariable } from "../model/protocol.js";

/**
 * Copies a protocol's messages into a signature of their own. With wrappers plain unification respects types there:
 * a value of type Number is `number(n)`, and a variable of that type is `number(X)`.
 */
export class Encoding {
  readonly signature = new Signature();
  /** The types, other than Agent, that some role insists on. */
  readonly valueTypes: readonly string[];
  private readonly taken: Set<string>;
  private readonly wrappers = new Map<string, Sym>();

  constructor(
    private readonly protocol: Protocol,
    hasWrappers: boolean,
  ) {
    this.taken = new Set([
      ...protocol.names,
      ...OPERATORS,
      "inv",
      "blind",
      INTRUDER,
      SIGNING_KEY,
      ENCRYPTION_KEY,
      PSEUDONYM,
    ]);
    const received = protocol.roles.flatMap(({ variables }) => variables.filter(({ origin }) => origin === "received"));
    const types = new Set(received.flatMap(({ type }) => (type && type !== AGENT ? type : [])));
    this.valueTypes = [...types];
    for (const type of hasWrappers ? [...types, AGENT] : [])
      this.wrappers.set(type, this.signature.function(this.newName(type), 1));
  }

  /** The types that a fresh value passes for: all, if its name is undeclared. */
  typesOfFresh({ type }: RoleVariable): string[] {
    return this.valueTypes.filter((candidate) => candidate === (type ?? candidate));
  }

  /** A name in small letters that nothing has yet. */
  newName(stem: string): string {
    return unusedName(stem.toLowerCase(), this.taken);
  }

  wrap(type: string | undefined, value: Term): Term {
    const wrapper = type === undefined ? undefined : this.wrappers.get(type);
    return wrapper ? apply(wrapper, [value]) : value;
  }

  /** The type that the term is wrapped in, if any. */
  typeOf({ symbol }: Term): string | undefined {
    for (const [type, wrapper] of this.wrappers) if (wrapper === symbol) return type;
    return undefined;
  }

  /** The values, already encoded, must cover the term's variables. */
  encode(term: Term, values: Substitution = []): Term {
    const { symbol, args } = term;
    if (term.variable >= 0) return values[term.variable]!;
    if (symbol.arity === 0)
      return this.wrap(this.protocol.types.get(symbol.name), this.signature.constant(symbol.name));
    return apply(
      symbolIn(this.signature, symbol),
      args.map((arg) => this.encode(arg, values)),
    );
  }
}

export function symbolIn(signature: Signature, { kind, name, arity }: Sym): Sym {
  return kind === "xor" ? signature.xor : signature.function(name, arity);
}

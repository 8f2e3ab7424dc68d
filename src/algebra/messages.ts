/* The built-in operators of protocol messages. The reader keeps users' names apart from them. */
import { choices } from "../base/lists.js";
import { substitute } from "../logic/substitution.js";
import { variablesOf } from "../logic/subterms.js";
import { apply, type Signature, Sym, type Term } from "../logic/term.js";

/** `enc` is symmetric. `aenc` encrypts for a public key, and signs if the key is a private one, `inv(K)`. */
export const OPERATORS: readonly string[] = ["pair", "enc", "aenc", "exp"];
export const SIGNING_KEY = "channel_signing_key";
export const ENCRYPTION_KEY = "channel_key";
export const PSEUDONYM = "pseudonym";

/** Whether the term is one of the keys that channels are built from, or the name of their function. */
export function isChannelKey(term: Term): boolean {
  return [SIGNING_KEY, ENCRYPTION_KEY, PSEUDONYM].includes((is(term, "inv") ? term.args[0] : term).symbol.name);
}

export function make(signature: Signature, name: string, ...args: Term[]): Term {
  return apply(signature.function(name, args.length), args);
}

export function is({ symbol }: Term, name: string): boolean {
  return symbol.name === name && symbol.arity > 0;
}

export function isSum(term: Term): boolean {
  return term.symbol.kind === "xor";
}

export function tuple(signature: Signature, fields: readonly Term[]): Term {
  return fields.reduceRight((rest, field) => make(signature, "pair", field, rest));
}

/** The other key of the pair. */
export function inverse(signature: Signature, key: Term): Term {
  return is(key, "inv") ? key.args[0] : make(signature, "inv", key);
}

export function towerOf(term: Term): { base: Term; exponents: Term[] } {
  const exponents: Term[] = [];
  for (; is(term, "exp"); term = term.args[0]) exponents.unshift(term.args[1]);
  return { base: term, exponents };
}

export function raise(signature: Signature, base: Term, exponents: readonly Term[]): Term {
  return exponents.reduce((power, exponent) => make(signature, "exp", power, exponent), base);
}

/** The ways to see a power as something raised to one last exponent. */
export function lastExponents(power: Term): [rest: Term, exponent: Term][] {
  const { base, exponents } = towerOf(power);
  return exponents.map((exponent, i) => [raise(power.symbol.signature, base, exponents.toSpliced(i, 1)), exponent]);
}

export function isSignature(term: Term): boolean {
  return is(term, "aenc") ? is(term.args[1], "inv") : is(term, "sign") && term.args.length === 2;
}

/** The term with its variables replaced by agents, in every way. */
export function forAllAgents(term: Term, agents: readonly Term[]): Term[] {
  const variables = variablesOf([term]);
  return choices(variables.map(() => agents)).map((chosen) => {
    const values: Term[] = [];
    variables.forEach((index, i) => (values[index] = chosen[i]));
    return substitute(term, values);
  });
}

/** How many of the symbol's arguments, from the first on, are not used as keys. */
export function plaintextArity({ name, arity }: Sym): number {
  return name === "enc" || name === "aenc" ? 1 : arity;
}

/** The arguments that are not used as keys. */
export function plaintextsOf(message: Term): readonly Term[] {
  return isSum(message) ? message.args : message.args.slice(0, plaintextArity(message.symbol));
}

/* The theories that `--theory` adds to a protocol, one record each, and the messages' normal form and openings under them. */
import { fieldsOf } from "../logic/print.js";
import { variablesFrom } from "../logic/substitution.js";
import { apply, type Signature, type Term } from "../logic/term.js";
import { inverse, is, isSignature, lastExponents, make, raise, towerOf, tuple } from "./messages.js";

/** What taking a message apart gives, to one who has the key. */
export interface Opening {
  readonly rule: "split" | "decrypt" | "root" | "cut" | "unblind";
  readonly key?: Term;
  readonly part: Term;
}

/** From the arguments the intruder gets the result. It matters only where a protocol uses all the operators. */
export interface TheoryRule {
  readonly label: string;
  readonly operators: readonly string[];
  readonly args: readonly Term[];
  readonly result: Term;
}

interface MessageTheory {
  /** What a verdict assumes by it. */
  readonly assumption: string;
  readonly excludes?: readonly string[];
  /** Another way to write a message whose arguments are in normal form, which is nearer to its normal form. */
  rewrite?(message: Term): Term | undefined;
  /** Its ways to take apart a message with two arguments. */
  openings?(message: Term): Opening[];
  /** The same as rules, if finitely many do. */
  rules?(signature: Signature): TheoryRule[];
}

const cbc: MessageTheory = {
  assumption: "{|...|} can be cut after any field",
  openings(message) {
    const { signature } = message.symbol;
    const fields = is(message, "enc") ? fieldsOf(message.args[0]) : [];
    const prefix = (kept: number): Term =>
      make(signature, "enc", tuple(signature, fields.slice(0, kept)), message.args[1]);
    return fields.slice(1).map((_, i) => ({ rule: "cut", part: prefix(i + 1) }));
  },
};

/** The reader writes each ciphertext out as blocks, so the intruder needs nothing but xor. */
const cbcBlocks: MessageTheory = {
  assumption: "{X,Y}K is the blocks C = {X}K and {xor(Y,C)}K, and so for {|...|}; signatures stay whole",
  excludes: ["cbc", "ecb"],
};

const ecb: MessageTheory = {
  assumption: "{|X,Y|}K is {|X|}K,{|Y|}K",
  rewrite(message) {
    if (!is(message, "enc") || !is(message.args[0], "pair")) return undefined;
    const { signature } = message.symbol;
    const blocks = message.args[0].args.map((part) => make(signature, "enc", part, message.args[1]));
    return tuple(signature, blocks);
  },
};

const blind: MessageTheory = {
  assumption: "whoever knows R can undo blind(M,R), also under a signature",
  openings(message) {
    const [body, key] = message.args;
    if (is(message, "blind")) return [{ rule: "unblind", key, part: body }];
    if (!isSignature(message) || !is(body, "blind")) return [];
    return [{ rule: "unblind", key: body.args[1], part: apply(message.symbol, [body.args[0], key]) }];
  },
  rules(signature) {
    const [message, factor, key] = variablesFrom(0, 3);
    const blinded = make(signature, "blind", message, factor);
    const signed = (name: string, by: Term): TheoryRule => ({
      label: "unblind_signature",
      operators: ["blind", name],
      args: [make(signature, name, blinded, by), factor],
      result: make(signature, name, message, by),
    });
    const bare = { label: "unblind", operators: ["blind"], args: [blinded, factor], result: message };
    return [bare, signed("aenc", inverse(signature, key)), signed("sign", key)];
  },
};

export const MESSAGE_THEORIES = { cbc, "cbc-blocks": cbcBlocks, blind, ecb };

export type ProtocolTheory = keyof typeof MESSAGE_THEORIES;

export const PROTOCOL_THEORIES = Object.keys(MESSAGE_THEORIES) as ProtocolTheory[];

/** Puts exponents in order, and rewrites by the theories. Equal messages then are the same term. */
export function normalise(term: Term, theories: readonly ProtocolTheory[]): Term {
  if (term.args.length === 0) return term;
  const args = term.args.map((arg) => normalise(arg, theories));
  const whole = apply(term.symbol, args);
  if (is(whole, "exp")) {
    const { base, exponents } = towerOf(whole);
    exponents.sort((left, right) => left.id - right.id);
    return raise(term.symbol.signature, base, exponents);
  }
  for (const name of theories) {
    const rewritten = MESSAGE_THEORIES[name].rewrite?.(whole);
    if (rewritten) return normalise(rewritten, theories);
  }
  return whole;
}

/** The intruder's ways to take a message apart, other than by xor. */
export function openings(message: Term, theories: readonly ProtocolTheory[]): Opening[] {
  if (message.args.length !== 2) return [];
  const [body, key] = message.args;
  if (is(message, "pair")) return message.args.map((part) => ({ rule: "split", part }));
  if (is(message, "exp"))
    return lastExponents(message).map(([part, exponent]) => ({ rule: "root", key: exponent, part }));
  const found: Opening[] = [];
  if (is(message, "aenc")) found.push({ rule: "decrypt", key: inverse(message.symbol.signature, key), part: body });
  if (is(message, "enc")) found.push({ rule: "decrypt", key, part: body });
  return found.concat(theories.flatMap((name) => MESSAGE_THEORIES[name].openings?.(message) ?? []));
}

export function theoryRules(signature: Signature, theories: readonly ProtocolTheory[]): TheoryRule[] {
  return theories.flatMap((name) => MESSAGE_THEORIES[name].rules?.(signature) ?? []);
}

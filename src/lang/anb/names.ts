import {
  ENCRYPTION_KEY,
  inverse,
  is,
  isSignature,
  make,
  OPERATORS,
  PSEUDONYM,
  SIGNING_KEY,
  towerOf,
  tuple,
} from "../../algebra/messages.js";
import { normalise, type ProtocolTheory } from "../../algebra/protocol-theories.js";
import { type Diagnostic, diagnostic, fail } from "../../base/diagnostic.js";
import { checkpoint } from "../../base/limits.js";
import { listAt } from "../../base/lists.js";
import type { Source, Span } from "../../base/source.js";
import { counted, suggestion } from "../../base/wording.js";
import { subterms } from "../../logic/subterms.js";
import { apply, Signature, sum, type Term, variable } from "../../logic/term.js";
import { AGENT, INTRUDER, TIMESTAMP } from "../../model/protocol.js";
import type { File, Message, Name, Range } from "./syntax.js";

const TYPES = [AGENT, "Number", "Symmetric_key", "PublicKey", "Function", "Format", TIMESTAMP, "SeqNumber", "Untyped"];
/** Names that mean something else in the translation. A user's name of this spelling gets an underscore. */
const RESERVED = new Set([...OPERATORS, "inv", "0", SIGNING_KEY, ENCRYPTION_KEY, PSEUDONYM]);
const MAX_PARTS = 400;
/** Exponents commute, so a power can be taken apart in as many orders as they have. */
const MAX_EXPONENTS = 7;

/** Turns the names and messages of a file into terms. */
export class Names {
  readonly signature = new Signature();
  readonly variables: string[] = [];
  readonly all = new Set<string>();
  readonly types = new Map<string, string>();
  readonly formats = new Set<string>();
  readonly sequenceNumbers = new Set<string>();
  readonly warnings: Diagnostic[] = [];
  private readonly arities = new Map<string, number>();
  /** Where each name stands in a message. */
  readonly written = new Map<string, Name[]>();

  constructor(
    private readonly source: Source,
    file: File,
    private readonly theories: readonly ProtocolTheory[],
  ) {
    const messages = [
      ...file.knowledge.flatMap((entry) => entry.messages),
      ...[...file.actions, ...file.goals].flatMap((entry) => ("message" in entry ? entry.message : [])),
    ];
    for (const message of messages) this.survey(message, message, { parts: 0 });
    for (const { type, names } of file.types) for (const name of names) this.declare(name, this.typeNamed(type));
    const roles = [
      ...file.knowledge.map(({ role }) => role),
      ...file.actions.flatMap(({ from, to }) => [from.name, to.name]),
    ];
    for (const role of roles) {
      if (role.text === INTRUDER) fail(this.span(role), `${INTRUDER} is the intruder, and cannot name a role`);
      this.declare(role, AGENT);
    }
    this.types.set(INTRUDER, AGENT);
  }

  span({ start, end }: Range): Span {
    return { source: this.source, start, end };
  }

  agent(message: Message): Term {
    if (message.kind === "name" && this.types.get(this.spelling(message)) === AGENT) return this.atom(message);
    const agents = [...this.types].flatMap(([name, type]) => (type === AGENT ? name : []));
    const hint = message.kind === "name" ? suggestion(message.text, agents) : "";
    return fail(this.span(message), `this is not declared as an Agent${hint}`);
  }

  term(message: Message): Term {
    const term = normalise(this.convert(message), []);
    if ([...subterms([term])].some((part) => towerOf(part).exponents.length > MAX_EXPONENTS))
      fail(this.span(message), `a power here has more than ${MAX_EXPONENTS} exponents, which is the limit`, "limit");
    return term;
  }

  private convert(message: Message): Term {
    const { signature } = this;
    if (message.kind === "name") return this.atom(message);
    if (message.kind === "tuple")
      return tuple(
        signature,
        message.fields.map((field) => this.convert(field)),
      );
    if (message.kind === "call") return this.call(message.name, message.args);
    const cipher = message.kind === "symmetric" ? "enc" : "aenc";
    const whole = make(signature, cipher, this.convert(message.body), this.convert(message.key));
    return this.theories.includes("cbc-blocks") && !isSignature(whole) ? chained(whole) : whole;
  }

  /** As in OFMC a function takes one tuple, so arguments beyond its least number go into the last. */
  private call(name: Name, written: readonly Message[]): Term {
    const { signature } = this;
    const args = written.map((arg) => this.convert(arg));
    const expect = (count: number): void => {
      if (args.length !== count)
        fail(this.span(name), `${name.text} takes ${counted(count, "argument")}, not ${args.length}`);
    };
    if (name.text === "xor") return sum(signature, args);
    if (name.text === "inv") return (expect(1), inverse(signature, args[0]));
    if (name.text === "exp" || (name.text === "blind" && this.theories.includes("blind")))
      return (expect(2), make(signature, name.text, ...args));
    if (isVariable(name))
      fail(this.span(name), `a function's name must start with a small letter, but ${name.text} is a variable`);
    const symbol = this.spelling(name);
    if (this.types.get(symbol) === TIMESTAMP) fail(this.span(name), `${name.text} is a ${TIMESTAMP}, and no function`);
    if (this.formats.has(symbol)) return tuple(signature, [this.atom(name), ...args]);
    this.all.add(symbol);
    const last = this.arities.get(name.text)! - 1;
    return make(signature, symbol, ...args.slice(0, last), tuple(signature, args.slice(last)));
  }

  private atom(name: Name): Term {
    const text = this.spelling(name);
    checkpoint(1 + (this.variables.length >> 4));
    this.all.add(text);
    if (isVariable(name))
      return variable(this.variables.includes(text) ? this.variables.indexOf(text) : this.variables.push(text) - 1);
    if (!this.types.has(text)) this.types.set(text, this.arities.has(name.text) ? "Function" : "Number");
    return this.signature.constant(text);
  }

  private spelling({ text }: Name): string {
    if (!RESERVED.has(text)) return text;
    do text += "_";
    while (this.written.has(text));
    return text;
  }

  private survey(message: Message, whole: Message, count: { parts: number }): void {
    if (++count.parts > MAX_PARTS)
      fail(this.span(whole), `this message has more than ${MAX_PARTS} parts, which is the limit`, "limit");
    if (message.kind === "name") return void listAt(this.written, message.text).push(message);
    if (message.kind === "call") {
      listAt(this.written, message.name.text).push(message.name);
      this.arities.set(
        message.name.text,
        Math.min(message.args.length, this.arities.get(message.name.text) ?? Infinity),
      );
    }
    const parts =
      message.kind === "call" ? message.args : message.kind === "tuple" ? message.fields : [message.body, message.key];
    for (const part of parts) this.survey(part, whole, count);
  }

  private typeNamed(type: Name): string {
    if (/^Public_[Kk]ey$/.test(type.text)) return "PublicKey";
    const message = `${type.text} is no built-in type, so it counts as a type of its own${suggestion(type.text, TYPES)}`;
    const warning = diagnostic("warning", this.span(type), message, "unknown-type");
    if (!TYPES.includes(type.text) && !this.warnings.some((other) => other.message === message))
      this.warnings.push(warning);
    return type.text;
  }

  private declare(name: Name, type: string): void {
    const text = this.spelling(name);
    // OFMC writes a format as a tuple that starts with a constant number.
    if (type === "Format") this.formats.add(text);
    const meant = type === "Format" ? "Number" : type;
    const earlier = this.types.get(text);
    if (earlier && earlier !== meant) fail(this.span(name), `${name.text} cannot be both ${earlier} and ${type}`);
    if (text === INTRUDER && type !== AGENT) fail(this.span(name), `${INTRUDER} is the intruder's name`);
    if (type === "SeqNumber") this.sequenceNumbers.add(text);
    // OFMC gives sequence numbers no type either.
    if (type !== "Untyped" && type !== "SeqNumber") this.types.set(text, meant);
    this.atom(name);
  }
}

/** A ciphertext in CBC mode, from a vector of zero: each field is added to the block before it, and encrypted. */
function chained({ symbol, args: [body, key] }: Term): Term {
  const { signature } = symbol;
  const fields = (part: Term): Term[] => (is(part, "pair") ? part.args.flatMap(fields) : [part]);
  const blocks: Term[] = [];
  for (const field of fields(body))
    blocks.push(apply(symbol, [sum(signature, [field, blocks.at(-1) ?? signature.zero]), key]));
  return tuple(signature, blocks);
}

function isVariable({ text }: Name): boolean {
  return /^[A-Z]/.test(text);
}

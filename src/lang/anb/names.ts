import {
  ENCRYPTION_KEY,
  inverse,
  make,
  normalise,
  OPERATORS,
  PSEUDONYM,
  SIGNING_KEY,
  tuple,
} from "../../algebra/messages.js";
import { type Diagnostic, diagnostic, fail } from "../../base/diagnostic.js";
import type { Source, Span } from "../../base/source.js";
import { counted, suggestion } from "../../base/wording.js";
import { Signature, sum, type Term, variable } from "../../logic/term.js";
import { AGENT, INTRUDER } from "../../model/protocol.js";
import type { File, Message, Name, Range } from "./syntax.js";

const TYPES = [AGENT, "Number", "Symmetric_key", "PublicKey", "Function", "Format", "SeqNumber", "Untyped"];
/** Names that mean something else in the translation. A user's name of this spelling gets an underscore. */
const RESERVED = new Set([...OPERATORS, "inv", "0", SIGNING_KEY, ENCRYPTION_KEY, PSEUDONYM]);
const MAX_PARTS = 400;

/** Turns the names and messages of a file into terms. */
export class Names {
  readonly signature = new Signature();
  readonly variables: string[] = [];
  readonly all = new Set<string>();
  readonly types = new Map<string, string>();
  readonly formats = new Set<string>();
  readonly warnings: Diagnostic[] = [];
  private readonly arities = new Map<string, number>();
  private readonly written = new Set<string>();

  constructor(
    private readonly source: Source,
    file: File,
    private readonly hasBlinding: boolean,
  ) {
    const messages = [
      ...file.knowledge.flatMap((entry) => entry.messages),
      ...[...file.actions, ...file.goals].map(({ message }) => message),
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
    return normalise(this.convert(message), false);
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
    return make(
      signature,
      message.kind === "symmetric" ? "enc" : "aenc",
      this.convert(message.body),
      this.convert(message.key),
    );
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
    if (name.text === "exp" || (name.text === "blind" && this.hasBlinding))
      return (expect(2), make(signature, name.text, ...args));
    if (isVariable(name))
      fail(this.span(name), `a function's name must start with a small letter, but ${name.text} is a variable`);
    const symbol = this.spelling(name);
    if (this.formats.has(symbol)) return tuple(signature, [this.atom(name), ...args]);
    this.all.add(symbol);
    const last = this.arities.get(name.text)! - 1;
    return make(signature, symbol, ...args.slice(0, last), tuple(signature, args.slice(last)));
  }

  private atom(name: Name): Term {
    const text = this.spelling(name);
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
      fail(this.span(whole), `this message has more than ${MAX_PARTS} parts, which is the limit`);
    if (message.kind === "name") return void this.written.add(message.text);
    if (message.kind === "call") {
      this.written.add(message.name.text);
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
    // OFMC gives sequence numbers no type either.
    if (type !== "Untyped" && type !== "SeqNumber") this.types.set(text, meant);
    this.atom(name);
  }
}

function isVariable({ text }: Name): boolean {
  return /^[A-Z]/.test(text);
}

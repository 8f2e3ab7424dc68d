/*
 * What the declarations have named so far. Types, functions, events, tables and macros share one space of names.
 * A symbol has the name that the user gave it. Symbols made here have names that no identifier can have, or fresh ones.
 */
import { unusedName } from "../../../base/names.js";
import { placeOf, type Span } from "../../../base/source.js";
import { suggestion } from "../../../base/wording.js";
import { Signature, type Sym } from "../../../logic/term.js";
import type { Constructor, Destructor, ProcessModel } from "../../../model/process.js";
import { ANY_TYPE, type Findings, UNKNOWN } from "./findings.js";
import type { Settings } from "./settings.js";
import type { Declared, Identifier } from "./syntax.js";

/** Gives a name as written its name in the whole file. Inside an expanded `def` the two differ. */
export type Namespace = (name: string) => string;
export const TOP_LEVEL: Namespace = (name) => name;

interface Typing {
  readonly argumentTypes: readonly string[];
  readonly type: string;
}

export type Global = { readonly span?: Span } & (
  | { readonly kind: "type"; readonly type: string }
  /** A type converter has no symbol if types are ignored. */
  | ({ readonly kind: "constructor"; readonly symbol?: Sym; readonly isData: boolean } & Typing)
  | ({ readonly kind: "destructor"; readonly destructor: Destructor } & Typing)
  | ({ readonly kind: "letfun"; readonly node: Declared<"letfun">; readonly namespace: Namespace } & Typing)
  | ({ readonly kind: "macro"; readonly node: Declared<"macro">; readonly namespace: Namespace } & Omit<Typing, "type">)
  | ({ readonly kind: "event" | "table" | "predicate"; readonly symbol: Sym } & Omit<Typing, "type">)
  /** Its declaration had an error. */
  | { readonly kind: "faulty" }
);
type Kind = Global["kind"];

const NOUNS: Readonly<Record<Kind, string>> = {
  type: "a type",
  constructor: "a constructor or a name",
  destructor: "a destructor",
  letfun: "a letfun",
  macro: "a process macro",
  event: "an event",
  table: "a table",
  predicate: "a predicate",
  faulty: "faulty",
};

const BUILT_IN_TYPES = ["bitstring", "bool", "channel", "nat", "time", "sid", ANY_TYPE];

export class Globals {
  readonly signature = new Signature();
  readonly constructors = new Map<Sym, Constructor>();
  readonly builtIn: ProcessModel["builtIn"];
  /** Where each top-level name is declared, to explain a use that comes too early. */
  readonly ahead = new Map<string, Span>();
  private readonly byName = new Map<string, Global>();
  private readonly order = new Map<string, number>();
  private readonly taken = new Set([...BUILT_IN_TYPES, "true", "false"]);

  constructor(
    readonly findings: Findings,
    readonly settings: Settings,
  ) {
    for (const type of BUILT_IN_TYPES) this.byName.set(type, { kind: "type", type });
    const make = (name: string, argumentTypes: string[], type: string): Sym => {
      const symbol = this.signature.function(name, argumentTypes.length);
      const constructor = { symbol, isPublic: true, isData: true, argumentTypes, type };
      this.constructors.set(symbol, { ...constructor, kind: "function" });
      this.byName.set(name, { ...constructor, kind: "constructor" });
      return symbol;
    };
    this.builtIn = {
      true: make("true", [], "bool").intern([]),
      false: make("false", [], "bool").intern([]),
      zero: make("0", [], "nat").intern([]),
      successor: make("+1", ["nat"], "nat"),
    };
  }

  get(name: string): Global | undefined {
    return this.byName.get(name);
  }

  /** A test for the names that are declared now, whatever is declared later. */
  declaredSoFar(): (name: string) => boolean {
    const count = this.order.size;
    return (name) => (this.order.get(name) ?? (this.byName.has(name) ? -1 : count)) < count;
  }

  /** The name for the symbol or type that is about to be declared. Each copy of a `def`'s own names gets a number. */
  displayName({ name }: Identifier, namespace: Namespace): string {
    const [stem, copy] = namespace(name).split("@");
    if (copy !== undefined && this.ahead.has(stem)) return unusedName(`${stem}_${copy}`, this.taken);
    return unusedName(stem, this.taken);
  }

  /** A built-in name may be declared again. */
  declare({ name, span }: Identifier, namespace: Namespace, global: Global): void {
    const earlier = this.byName.get(namespace(name))?.span;
    if (earlier) this.findings.error(span, `${name} is already declared, at ${where(earlier, span)}`, "duplicate");
    else {
      this.byName.set(namespace(name), { ...global, span });
      this.order.set(namespace(name), this.order.size);
    }
  }

  declareBuiltIn(name: string, global: Global): void {
    this.byName.set(name, global);
  }

  /** Reports a name that is not declared, or not as one of these kinds. `variables` are candidates for a suggestion. */
  find<Of extends Kind>(
    identifier: Identifier,
    namespace: Namespace,
    kinds: readonly Of[],
    variables?: () => Iterable<string>,
  ): (Global & { readonly kind: Of }) | undefined {
    const { name, span } = identifier;
    const global = this.byName.get(namespace(name));
    const fits = ({ kind }: Global): boolean => kinds.includes(kind as Of);
    if (global && fits(global)) return global as Global & { readonly kind: Of };
    if (global?.kind === "faulty") return undefined;
    const wanted = kinds.length === 1 ? NOUNS[kinds[0]] : "a term";
    if (global) return this.findings.error(span, `${name} is ${NOUNS[global.kind]}, but ${wanted} must stand here`);
    const later = this.ahead.get(name);
    if (later && (later.source !== span.source || later.start > span.start))
      return this.findings.error(span, `${name} is used before it is declared, at ${where(later, span)}`, "undeclared");
    const known = [...this.byName].flatMap(([other, item]) => (fits(item) && !/[@+]|^0/.test(other) ? [other] : []));
    const hint = suggestion(name, [...(variables?.() ?? []), ...known]);
    const noun = kinds.length === 1 ? `the ${wanted.replace(/^an? /, "")} ` : "";
    return this.findings.error(span, `${noun}${name} is not declared${hint}`, "undeclared");
  }

  /** A time is no message, so only the variables of a statement may have that type. */
  type(name: Identifier, namespace: Namespace, allowsTime = false): string {
    const type = this.find(name, namespace, ["type"])?.type ?? UNKNOWN;
    if (type !== "time" || allowsTime) return type;
    this.findings.error(name.span, "the type time is only for the variables that follow @ in a query; use nat");
    return UNKNOWN;
  }

  /** If types count, tuples of different types are different functions. */
  tuple(types: readonly string[]): Sym {
    const { ignoresTypes } = this.settings;
    const symbol = this.signature.function(ignoresTypes ? "()" : `(${types.join()})`, types.length);
    if (this.constructors.has(symbol)) return symbol;
    const argumentTypes = ignoresTypes ? types.map(() => "bitstring") : types;
    this.constructors.set(symbol, {
      symbol,
      kind: "tuple",
      isPublic: true,
      isData: true,
      argumentTypes,
      type: "bitstring",
    });
    return symbol;
  }

  /** The channel on which public variables or compromised names are sent. No declaration can have its name. */
  publicChannel(): Sym {
    const symbol = this.signature.function(this.settings.compromisesKeys ? "key-compromise" : "public_vars", 0);
    this.constructors.set(symbol, {
      symbol,
      kind: "name",
      isPublic: true,
      isData: false,
      argumentTypes: [],
      type: "channel",
    });
    return symbol;
  }

  /** A predicate that the reader needs, under a name that the user has not taken and will not. */
  freshPredicate(stem: string, arity: number): Sym {
    return this.signature.predicate(unusedName(this.ahead.has(stem) ? `${stem}_` : stem, this.taken), arity);
  }
}

function where(span: Span, from: Span): string {
  return `${span.source === from.source ? "" : `${span.source.name} `}line ${placeOf(span).line}`;
}

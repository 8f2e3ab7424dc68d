/* Reads declarations in order: each may use only those before it. Queries wait until the process has been read. */
import { fail } from "../../../base/diagnostic.js";
import { checkpoint } from "../../../base/limits.js";
import { grouped, listed, suggestion } from "../../../base/wording.js";
import type { Equation } from "../../../logic/problem.js";
import type { Destructor } from "../../../model/process.js";
import { ExpressionReader } from "./expressions.js";
import { ANY_TYPE } from "./findings.js";
import type { Globals, Namespace } from "./globals.js";
import { Predicates } from "./predicates.js";
import { readProcess } from "./processes.js";
import { readDestructor, readEquation } from "./rules.js";
import { outermost, withBinders } from "./scope.js";
import type { DeclarationNode, Declared, Identifier, QuestionNode } from "./syntax.js";
import type { RealXor } from "./xor.js";

/** After `expand` has been followed. */
const MAX_DECLARATIONS = 200_000;

interface Definition {
  readonly node: Declared<"def">;
  /** Whether a name was declared before the `def`. Its body shares those with the file. */
  readonly isShared: (name: string) => boolean;
  readonly order: number;
}

export class Declarations {
  readonly destructors: Destructor[] = [];
  readonly equations: Equation[] = [];
  readonly predicates: Predicates;
  readonly questions: (readonly [QuestionNode, Namespace])[] = [];
  private readonly definitions = new Map<string, Definition>();
  private count = 0;
  private copies = 0;

  constructor(
    private readonly globals: Globals,
    private readonly xor: RealXor,
  ) {
    this.predicates = new Predicates(globals);
  }

  /** `within` is the `def` whose body this is. */
  read(node: DeclarationNode, namespace: Namespace, within?: Definition): void {
    const { globals } = this;
    checkpoint();
    if (++this.count > MAX_DECLARATIONS)
      fail(node.span, `there are more than the limit of ${grouped(MAX_DECLARATIONS)} declarations`, "limit");
    switch (node.kind) {
      case "type":
        return globals.declare(node.name, namespace, { kind: "type", type: globals.displayName(node.name, namespace) });
      case "free":
      case "const":
      case "fun":
        return this.constructors(node, namespace);
      case "reduc":
        return this.destructor(node, namespace);
      case "equation":
        for (const rule of node.rules) {
          const equation = readEquation(rule, globals, namespace);
          if (equation && !this.xor.replaces(equation)) this.equations.push(equation);
        }
        return;
      case "clauses":
        for (const rule of node.rules) this.predicates.read(rule, namespace);
        return;
      case "event":
      case "table":
      case "pred":
        return this.relation(node, namespace);
      case "letfun":
      case "macro":
        return this.macro(node, namespace);
      case "def":
        if (within) return globals.findings.error(node.name.span, "a def cannot stand inside a def");
        if (this.definitions.has(node.name.name))
          return globals.findings.error(node.name.span, `the def ${node.name.name} is already declared`, "duplicate");
        this.definitions.set(node.name.name, { node, isShared: globals.declaredSoFar(), order: this.definitions.size });
        return;
      case "expand":
        return this.expand(node, namespace, within);
      case "set":
        if (within) globals.findings.unsupported(node.span, "a setting inside a def");
        return;
      case "ignored":
        return;
      default:
        this.questions.push([node, namespace]);
    }
  }

  private options(options: readonly Identifier[], allowed: readonly string[]): string[] {
    for (const { name, span } of options) {
      if (allowed.includes(name)) continue;
      const hint = suggestion(name, allowed) || (allowed.length > 0 ? `; it takes ${listed(allowed)}` : "");
      this.globals.findings.error(span, `this declaration has no option ${name}${hint}`);
    }
    return options.map(({ name }) => name);
  }

  private constructors(node: Declared<"free" | "const" | "fun">, namespace: Namespace): void {
    const { globals } = this;
    const { findings } = globals;
    const options = this.options(
      node.options,
      node.kind === "free" ? ["private"] : ["data", "private", "typeConverter"],
    );
    const argumentTypes = node.kind === "fun" ? node.types.map((type) => globals.type(type, namespace)) : [];
    const type = node.type ? globals.type(node.type, namespace) : "channel";
    const [isPublic, isConverter] = [!options.includes("private"), options.includes("typeConverter")];
    const isData = isConverter || options.includes("data");
    if (type === "nat") findings.error(node.type!.span, "only a destructor can have a natural number as its result");
    if (isData && !isPublic) findings.error(node.span, "a private function cannot be data or a type converter");
    if (isConverter && argumentTypes.length !== 1) findings.error(node.span, "a type converter takes one argument");
    for (const name of node.kind === "fun" ? [node.name] : node.names) {
      const shown = globals.displayName(name, namespace);
      if (this.xor.declare(name, shown, namespace, { argumentTypes, type })) continue;
      const isErased = isConverter && globals.settings.ignoresTypes && argumentTypes.length === 1;
      const symbol = isErased ? undefined : globals.signature.function(shown, argumentTypes.length);
      globals.declare(name, namespace, { kind: "constructor", symbol, isData, argumentTypes, type });
      const kind = node.kind === "free" ? "name" : "function";
      if (symbol)
        globals.constructors.set(symbol, { symbol, kind, isPublic, isData, argumentTypes, type, span: name.span });
    }
  }

  private destructor(node: Declared<"reduc">, namespace: Namespace): void {
    const { globals } = this;
    const isPublic = !this.options(node.options, ["private"]).includes("private");
    const parts = readDestructor(node, globals, namespace);
    if (!parts) return;
    const { argumentTypes, type, rules } = parts;
    const name = globals.displayName(parts.name, namespace);
    if (this.xor.declare(parts.name, name, namespace, parts)) return;
    const destructor = { name, isPublic, argumentTypes, type, rules, span: parts.name.span };
    globals.declare(parts.name, namespace, { kind: "destructor", destructor, argumentTypes, type });
    this.destructors.push(destructor);
  }

  private relation(node: Declared<"event" | "table" | "pred">, namespace: Namespace): void {
    const { globals } = this;
    const { name, kind } = node;
    const options = this.options(node.options, kind === "pred" ? ["block", "memberOptim"] : []);
    const argumentTypes = node.types.map((type) => globals.type(type, namespace));
    const symbol = globals.signature.predicate(globals.displayName(name, namespace), argumentTypes.length);
    globals.declare(name, namespace, { kind: kind === "pred" ? "predicate" : kind, symbol, argumentTypes });
    if (kind !== "pred") return;
    if (name.name === "attacker" || name.name === "mess")
      globals.findings.error(name.span, `the predicate ${name.name} is built in`, "duplicate");
    if (argumentTypes.includes(ANY_TYPE) && !globals.settings.ignoresTypes)
      globals.findings.unsupported(name.span, `a predicate over ${ANY_TYPE} with ignoreTypes = false`);
    this.predicates.declared.set(symbol, { symbol, isBlocking: options.includes("block"), span: name.span });
  }

  private macro(node: Declared<"letfun" | "macro">, namespace: Namespace): void {
    const { globals } = this;
    const walk = new ExpressionReader(globals, this.predicates, false);
    const argumentTypes = node.parameters.map(({ type }) => globals.type(type, namespace));
    const top = outermost(namespace);
    const binders = node.parameters.map(({ name }, i) => walk.bind(name, argumentTypes[i], top));
    const scope = withBinders(top, binders);
    if (node.kind === "macro") {
      readProcess(node.body, scope, walk);
      globals.declare(node.name, namespace, { kind: "macro", node, namespace, argumentTypes });
    } else {
      const { type } = walk.expression(node.body, scope);
      if (this.xor.declare(node.name, namespace(node.name.name), namespace, { argumentTypes, type })) return;
      globals.declare(node.name, namespace, { kind: "letfun", node, namespace, argumentTypes, type });
    }
  }

  /** The parameters stand for the arguments, and each copy has its own of every other name that the body declares. */
  private expand({ name, args }: Declared<"expand">, outer: Namespace, within?: Definition): void {
    const { findings } = this.globals;
    const definition = this.definitions.get(name.name);
    if (!definition || (within && definition.order >= within.order)) {
      const hint = suggestion(name.name, this.definitions.keys()) || (within ? "" : "; a library is given with --lib");
      findings.error(name.span, `no def ${name.name} comes before this${hint}`, "undeclared");
    }
    const parts = definition?.node.definition();
    const parameters = parts?.parameters.map((parameter) => parameter.name);
    if (
      !definition ||
      (within && definition.order >= within.order) ||
      !findings.expectCount(name, args.length, parameters!)
    ) {
      for (const arg of args)
        if (!this.globals.get(outer(arg.name))) this.globals.declare(arg, outer, { kind: "faulty" });
      return;
    }
    const given = new Map(parameters!.map((parameter, i) => [parameter, outer(args[i].name)]));
    const copy = ++this.copies;
    const namespace: Namespace = (inner) =>
      given.get(inner) ?? (definition.isShared(inner) ? inner : `${inner}@${copy}`);
    for (const declaration of parts!.body) this.read(declaration, namespace, definition);
  }
}

import { fail } from "../../base/diagnostic.js";
import { type Source, spanAt } from "../../base/source.js";
import { counted, suggestion } from "../../base/wording.js";
import { apply, Signature, type Sym, type Term, variable } from "../../logic/term.js";
import { numberOfVariable, withinLimits } from "../common/limits.js";
import type { NameNode } from "../common/parser.js";
import type { FactNode, StatementNode, SymbolNode, TermNode } from "./syntax.js";

const PROPERTIES = {
  function: ["data", "typeConverter", "private"],
  predicate: ["block", "elimVar", "elimVarStrict", "decompData", "decompDataSelect", "memberOptim"],
};
const MAX_ARITY = 1000;

/**
 * What the file declares, and the terms built from that. A name `n[...]` is the symbol `n[]`, and a tuple's is `()`.
 */
export class HornSymbols {
  readonly signature = new Signature();
  readonly declared = { function: new Map<string, SymbolNode>(), predicate: new Map<string, SymbolNode>() };
  readonly tuples = new Set<Sym>([this.signature.function("()", 0)]);
  private readonly arities = new Map<string, number>();

  constructor(private readonly source: Source) {}

  declare(node: SymbolNode): void {
    const { kind, name, properties, arity } = node;
    if (this.declared[kind].has(name.name)) this.refuse(name, `${name.name} is declared twice`);
    if (arity > MAX_ARITY) this.refuse(name, `a symbol may have at most ${MAX_ARITY} arguments`);
    const strange = properties.find((property) => !PROPERTIES[kind].includes(property.name));
    if (strange)
      this.refuse(strange, `a ${kind} has no property ${strange.name}${suggestion(strange.name, PROPERTIES[kind])}`);
    if (has(node, "typeConverter") && arity !== 1) this.refuse(name, "a type converter takes one argument");
    this.declared[kind].set(name.name, node);
  }

  /** `variables` collects the statement's variables. */
  atom(fact: FactNode, statement: StatementNode, variables: string[]): Term {
    const args = fact.args.map((arg) => this.term(arg, statement, variables));
    if (!fact.name) return apply(this.signature.differs, args);
    this.checkArity(fact.name, `${fact.name.name}:`, args.length, this.declared.predicate.get(fact.name.name)?.arity);
    return withinLimits(
      apply(this.signature.predicate(fact.name.name, args.length), args),
      spanAt(this.source, fact.start),
    );
  }

  term(node: TermNode, statement: StatementNode, variables: string[]): Term {
    const args = node.kind === "identifier" ? [] : node.args.map((arg) => this.term(arg, statement, variables));
    if (node.kind === "tuple") {
      if (statement.bound && args.length === 1) return args[0];
      this.tuples.add(this.signature.function("()", args.length));
      return apply(this.signature.function("()", args.length), args);
    }
    const { name } = node.name;
    if (node.kind === "name") {
      this.checkArity(node.name, `${name}[]`, args.length, undefined);
      return apply(this.signature.function(`${name}[]`, args.length), args);
    }
    const declaration = this.declared.function.get(name);
    if (declaration && declaration.start > node.name.start)
      this.refuse(node.name, `${name} is used before it is declared`);
    if (node.kind === "identifier" && (statement.bound?.some((bound) => bound.name === name) ?? !declaration)) {
      return variable(numberOfVariable(name, variables, spanAt(this.source, statement.start)));
    }
    if (!declaration)
      this.refuse(node.name, `${name} is not declared${suggestion(name, this.declared.function.keys())}`);
    this.checkArity(node.name, name, args.length, declaration.arity);
    return has(declaration, "typeConverter") ? args[0] : apply(this.signature.function(name, args.length), args);
  }

  private checkArity(node: NameNode, key: string, arity: number, declared: number | undefined): void {
    const expected = declared ?? this.arities.get(key) ?? arity;
    this.arities.set(key, expected);
    if (arity !== expected) this.refuse(node, `${node.name} takes ${counted(expected, "argument")}, not ${arity}`);
  }

  private refuse({ name, start }: NameNode, message: string): never {
    fail(spanAt(this.source, start, name.length), message);
  }
}

export function has({ properties }: SymbolNode, ...names: string[]): boolean {
  return properties.some(({ name }) => names.includes(name));
}

import type { Binder, Pattern } from "../../../model/process.js";
import type { Expansion } from "./expansion.js";
import { UNKNOWN } from "./findings.js";
import type { Scope } from "./scope.js";
import { withinNumbers } from "./statement.js";
import type { PatternNode } from "./syntax.js";

/** Reads the patterns of one step. A term under `=` sees the scope outside them, and not what they bind. */
export class PatternReader {
  readonly binders: Binder[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly walk: Expansion,
  ) {}

  /** `wanted` is the type of what is matched, if the step knows it. */
  read(node: PatternNode, wanted: string | undefined): { readonly pattern: Pattern; readonly type: string } {
    this.walk.descend(node.span);
    const [pattern, type] = this.build(node, wanted);
    this.walk.ascend();
    if (wanted) this.walk.globals.findings.expectType(node.span, "to match its value, the pattern", type, wanted);
    return { pattern, type };
  }

  private build(node: PatternNode, wanted: string | undefined): [Pattern, string] {
    const { scope, walk } = this;
    const { globals } = walk;
    const { span } = node;
    switch (node.kind) {
      case "variable": {
        const { name } = node.name;
        const type = node.type ? globals.type(node.type, scope.namespace) : wanted;
        if (!type) {
          const cure = `write ${name}: TYPE to bind it, or =${name} to compare with it`;
          globals.findings.error(span, `the type of ${name} cannot be inferred here; ${cure}`, "type");
        }
        const binder = walk.bind(node.name, type ?? UNKNOWN, scope);
        this.binders.push(binder);
        return [{ kind: "variable", binder, span }, binder.type];
      }
      case "equal": {
        const { value, type } = walk.expression(node.value, scope);
        return [{ kind: "equal", value, span }, type];
      }
      case "tuple": {
        const parts = node.args.map((arg) => this.read(arg, undefined));
        const symbol = walk.tuple(parts.map(({ type }) => type));
        return [{ kind: "data", symbol, args: parts.map(({ pattern }) => pattern), span }, "bitstring"];
      }
      case "plus": {
        let { pattern } = this.read(node.pattern, "nat");
        for (let i = withinNumbers(node.amount, span); i > 0; i--)
          pattern = { kind: "data", symbol: globals.builtIn.successor, args: [pattern], span };
        return [pattern, "nat"];
      }
      case "data": {
        const global = globals.find(node.name, scope.namespace, ["constructor"]);
        if (global && !global.isData) {
          const cure = "declare it [data], or take the message apart with a destructor";
          globals.findings.error(node.name.span, `a pattern cannot open ${node.name.name}; ${cure}`);
        }
        const fits = global && globals.findings.expectCount(node.name, node.args.length, global.argumentTypes);
        const args = node.args.map((arg, i) => this.read(arg, fits ? global.argumentTypes[i] : UNKNOWN).pattern);
        if (!fits) return [{ kind: "data", symbol: globals.builtIn.successor, args, span }, UNKNOWN];
        return [global.symbol ? { kind: "data", symbol: global.symbol, args, span } : args[0], global.type];
      }
    }
  }
}

/*
 * Which of a file's functions are real xor. They all become the signature's sum, and its unit the empty sum, so terms
 * are equal modulo xor exactly when they are the same.
 */
import type { Span } from "../../../base/source.js";
import type { Equation } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import type { Globals, Namespace } from "./globals.js";
import type { Identifier } from "./syntax.js";

/** By the names of their symbols. */
export interface XorNames {
  /** The first is the one that reports show. */
  readonly sums: readonly string[];
  readonly zeros: readonly string[];
}

interface Typing {
  readonly argumentTypes: readonly string[];
  readonly type: string;
}

export class RealXor {
  /** The functions of two arguments. */
  readonly candidates = new Map<string, Span>();
  private isBuiltIn = false;

  constructor(
    private readonly globals: Globals,
    private readonly names: XorNames | undefined,
  ) {}

  /** `xor` and `zero` over bit strings, for a file that uses them without declaring them. */
  declareBuiltIns(): void {
    const { globals } = this;
    const typing = { argumentTypes: ["bitstring", "bitstring"], type: "bitstring" };
    const sum = { kind: "constructor", symbol: globals.signature.xor, isData: false, ...typing } as const;
    globals.declareBuiltIn("xor", sum);
    globals.declareBuiltIn("zero", { ...sum, argumentTypes: [] });
    this.register(typing);
    this.isBuiltIn = true;
  }

  /** Whether the function is xor or its unit, in which case this has declared it. */
  declare(name: Identifier, shown: string, namespace: Namespace, { argumentTypes, type }: Typing): boolean {
    const { globals, names } = this;
    if (argumentTypes.length === 2) this.candidates.set(shown, name.span);
    if (this.isBuiltIn && shown === "zero" && argumentTypes.length === 0 && type === "bitstring")
      globals.findings.error(
        name.span,
        "zero is the unit of the built-in xor, and this would be another constant; remove it or rename it",
        "duplicate",
      );
    if (!names?.[argumentTypes.length === 0 ? "zeros" : "sums"].includes(shown)) return false;
    const symbol = globals.signature.xor;
    globals.declare(name, namespace, { kind: "constructor", symbol, isData: false, argumentTypes, type });
    if (shown === names.sums[0]) this.register({ argumentTypes, type }, name.span);
    return true;
  }

  /** Whether the laws of xor take the place of the equation, which speaks of nothing else. */
  replaces({ left, right, span }: Equation): boolean {
    const { signature, findings } = this.globals;
    if (!this.names) return false;
    if (left === right) return true;
    const parts = [...subterms([left, right])];
    if (parts.some(({ symbol, variable }) => variable < 0 && symbol !== signature.xor)) return false;
    findings.warn(span, "this equation does not hold of real xor, and is left out", "xor");
    return true;
  }

  private register(typing: Typing, span?: Span): void {
    const { signature, constructors } = this.globals;
    const symbol = signature.xor;
    constructors.set(symbol, { symbol, kind: "function", isPublic: true, isData: false, ...typing, span });
  }
}

/** The tree that grammar/tptp.peggy builds. Positions are offsets into the text. */

export interface TermNode {
  /** A literal is a number or a distinct object; a defined symbol starts with `$`. */
  readonly kind: "variable" | "function" | "literal" | "defined";
  readonly name: string;
  readonly args?: readonly TermNode[] | null;
  readonly start: number;
}

export type FormulaNode =
  | { readonly kind: "atom"; readonly term: TermNode }
  | { readonly kind: "="; readonly left: TermNode; readonly right: TermNode }
  | { readonly kind: "!" | "?"; readonly variables: readonly string[]; readonly args: readonly FormulaNode[] }
  | {
      readonly kind: "~" | "|" | "&" | "=>" | "<=" | "<=>" | "<~>" | "~|" | "~&";
      readonly args: readonly FormulaNode[];
    };

export interface AnnotatedNode {
  readonly kind: "cnf" | "fof";
  readonly name: string;
  /** The name with its quotes, if it has any. */
  readonly spelling: string;
  readonly role: string;
  readonly formula: FormulaNode;
  readonly start: number;
  readonly end: number;
}

export interface IncludeNode {
  readonly kind: "include";
  readonly path: string;
  readonly only: readonly string[] | null;
  readonly start: number;
  readonly end: number;
}

/** The tree that grammar/horn.peggy builds. Positions are offsets into the text. */
import type { NameNode } from "../common/parser.js";

export type TermNode =
  | { readonly kind: "identifier"; readonly name: NameNode; readonly isWildcard?: boolean }
  | { readonly kind: "function" | "name"; readonly name: NameNode; readonly args: readonly TermNode[] }
  | { readonly kind: "tuple"; readonly args: readonly TermNode[] };

export interface StatementNode {
  readonly start: number;
  readonly end: number;
  /** The variables that a typed statement declares. An untyped one declares none: any unknown identifier is one. */
  readonly bound?: readonly NameNode[];
}

/** Without a name it is a disequality. */
export interface FactNode extends StatementNode {
  readonly name?: NameNode;
  readonly args: readonly TermNode[];
}

export interface ClauseNode extends StatementNode {
  readonly facts: readonly FactNode[];
  readonly arrow?: "->" | "<->";
  readonly conclusion?: FactNode;
}

export interface SymbolNode extends StatementNode {
  readonly kind: "function" | "predicate";
  readonly name: NameNode;
  readonly arity: number;
  readonly properties: readonly NameNode[];
}

export interface SelectionNode extends StatementNode {
  readonly kind: "selection";
  readonly word: "nounif" | "noselect" | "select";
  readonly fact: FactNode;
  readonly weight?: number;
}

export type DeclarationNode =
  | SymbolNode
  | (StatementNode & { readonly kind: "equation"; readonly left: TermNode; readonly right: TermNode })
  | (StatementNode & { readonly kind: "query" | "elimtrue" | "not"; readonly fact: FactNode })
  | (StatementNode & { readonly kind: "setting"; readonly name: NameNode; readonly value: string })
  | SelectionNode
  | (StatementNode & { readonly kind: "hint" });

export interface FileNode {
  readonly declarations: readonly DeclarationNode[];
  readonly clauses: readonly ClauseNode[];
}

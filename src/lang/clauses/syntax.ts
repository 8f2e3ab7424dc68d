/** The tree that grammar/clauses.peggy builds. Positions are offsets into the text. */
import type { Sym } from "../../logic/term.js";
import type { NameNode } from "../common/parser.js";

export interface ApplicationNode extends NameNode {
  readonly kind: "application";
  readonly args: readonly TermNode[] | null;
  /** Looked up once, however often a loop repeats the node. */
  symbol: Sym | undefined;
}

export type TermNode =
  | ApplicationNode
  | { readonly kind: "sum" | "tuple"; readonly args: readonly TermNode[]; readonly start: number }
  /** These two start at their operator. */
  | { readonly kind: "product"; readonly args: readonly TermNode[]; readonly start: number }
  | { readonly kind: "power"; readonly args: readonly TermNode[]; readonly power: string; readonly start: number }
  | { readonly kind: "encryption"; readonly args: readonly TermNode[]; readonly key: TermNode; readonly start: number };

interface Ranged {
  readonly start: number;
  readonly end: number;
}

interface Labelled extends Ranged {
  readonly label: string | null;
}

export interface ClauseNode extends Labelled {
  readonly kind: "clause";
  readonly hypotheses: readonly ApplicationNode[];
  readonly conclusions: readonly ApplicationNode[];
}

export interface QueryNode extends Labelled {
  readonly kind: "query";
  readonly atoms: readonly ApplicationNode[] | null;
  readonly text: string;
}

export interface EquationNode extends Labelled {
  readonly kind: "equation";
  readonly left: TermNode;
  readonly right: TermNode;
}

export interface ForNode extends Ranged {
  readonly kind: "for";
  readonly variables: readonly NameNode[];
  readonly values: readonly TermNode[];
  readonly differences: readonly (readonly [TermNode, TermNode])[];
  readonly body: readonly StatementNode[];
}

export type StatementNode =
  | ClauseNode
  | QueryNode
  | EquationNode
  | ForNode
  | (Ranged & { readonly kind: "use"; readonly names: readonly NameNode[] })
  | (Ranged & { readonly kind: "include"; readonly path: string });

/* The tree that grammar/pv.peggy makes. The span of a step covers its head, without what follows it. */
import type { Span } from "../../../base/source.js";

interface Spanned {
  readonly span: Span;
}

export interface Identifier extends Spanned {
  readonly name: string;
}

export interface DefinitionNode {
  readonly parameters: readonly Identifier[];
  readonly body: readonly DeclarationNode[];
}

export interface FileNode {
  /** Those of the libraries come first. */
  readonly declarations: readonly DeclarationNode[];
  readonly process: ProcessNode;
  /** The names that stand before arguments, outside any `def`. */
  readonly applied: ReadonlySet<string>;
  /** `equivalence P Q`, where P is `process`. */
  readonly equivalence?: Spanned & { readonly other: ProcessNode };
}

export interface VariableNode {
  readonly name: Identifier;
  readonly type: Identifier;
  readonly mayFail: boolean;
}

export interface FunctionHead {
  readonly name: Identifier;
  readonly types: readonly Identifier[];
  readonly type: Identifier;
}

type Optioned = { readonly options: readonly Identifier[] };
type Quantified = { readonly variables: readonly VariableNode[] };
type Defined<Body> = { readonly name: Identifier; readonly parameters: readonly VariableNode[]; readonly body: Body };

export type DeclarationNode = Spanned &
  (
    | { readonly kind: "type"; readonly name: Identifier }
    /** Without a type, they are channels. */
    | ({
        readonly kind: "free" | "const";
        readonly names: readonly Identifier[];
        readonly type?: Identifier;
      } & Optioned)
    | ({ readonly kind: "fun" } & FunctionHead & Optioned)
    | ({ readonly kind: "reduc"; readonly declared?: FunctionHead; readonly rules: readonly RuleNode[] } & Optioned)
    | ({ readonly kind: "equation" | "clauses"; readonly rules: readonly RuleNode[] } & Optioned)
    | ({ readonly kind: "event" | "table" | "pred" } & Omit<FunctionHead, "type"> & Optioned)
    | ({ readonly kind: "letfun" } & Defined<TermNode>)
    | ({ readonly kind: "macro" } & Defined<ProcessNode>)
    | { readonly kind: "set"; readonly name: Identifier; readonly value: Identifier }
    | { readonly kind: "def"; readonly name: Identifier; readonly definition: () => DefinitionNode }
    | { readonly kind: "expand"; readonly name: Identifier; readonly args: readonly Identifier[] }
    | { readonly kind: "ignored" }
    | QuestionForm
  );

/** The declarations that may speak of what comes after them, and of the process. */
export type QuestionNode = Spanned & QuestionForm;
type QuestionForm = Quantified &
  (
    | ({ readonly kind: "query" | "lemma" | "axiom" | "restriction"; readonly claims: readonly ClaimNode[] } & Optioned)
    | { readonly kind: "not" | "nounif" | "select"; readonly fact: TermNode; readonly weight?: number }
    | { readonly kind: "noninterf" | "weaksecret"; readonly terms: readonly TermNode[] }
  );

export type Declared<Kind extends DeclarationNode["kind"]> = DeclarationNode & { readonly kind: Kind };

/** A rewrite rule, an equation or a clause. */
export interface RuleNode extends Spanned, Quantified {
  readonly body: TermNode;
  readonly arrow?: "->" | "<->" | "<=>";
  readonly conclusion?: TermNode;
  readonly isOtherwise: boolean;
}

export type ClaimNode = Spanned &
  (
    | { readonly kind: "putbegin"; readonly events: readonly Identifier[] }
    | ({ readonly kind: "secret"; readonly name: Identifier; readonly publicNames: readonly Identifier[] } & Optioned)
    | {
        readonly kind: "formula";
        readonly formula: TermNode;
        readonly publicNames: readonly Identifier[];
        /** `for { ... }`: a lemma about the queries that have `public_vars` or `real_or_random`. */
        readonly isForOthers: boolean;
      }
  );

interface Continuations {
  readonly process: ProcessNode;
  readonly expression: TermNode;
}

export type StepHead =
  | {
      readonly kind: "new";
      readonly name: Identifier;
      readonly args?: readonly Identifier[];
      readonly type: Identifier;
    }
  | { readonly kind: "let"; readonly pattern: PatternNode; readonly value: TermNode }
  | { readonly kind: "if"; readonly condition: TermNode }
  | ({ readonly kind: "suchthat"; readonly condition: TermNode } & Quantified)
  | { readonly kind: "event" | "insert"; readonly name: Identifier; readonly args: readonly TermNode[] }
  | ({
      readonly kind: "get";
      readonly name: Identifier;
      readonly patterns: readonly PatternNode[];
      readonly condition?: TermNode;
    } & Optioned);

type Continued<Of extends keyof Continuations> = {
  readonly next?: Continuations[Of];
  readonly otherwise?: Continuations[Of];
};

export type ProcessNode = Spanned &
  (
    | { readonly kind: "nil" }
    | { readonly kind: "parallel"; readonly branches: readonly ProcessNode[] }
    | { readonly kind: "replicate"; readonly next: ProcessNode }
    /** `prefix` goes before the tags of the macro's synchronisations. */
    | { readonly kind: "call"; readonly name: Identifier; readonly args: readonly TermNode[]; readonly prefix?: string }
    | (Continued<"process"> &
        (
          | ({ readonly kind: "in"; readonly channel: TermNode; readonly pattern: PatternNode } & Optioned)
          | { readonly kind: "out"; readonly channel: TermNode; readonly message: TermNode }
          | { readonly kind: "phase"; readonly phase: number }
          | { readonly kind: "sync"; readonly barrier: number; readonly tag?: string }
          | StepHead
        ))
  );

export type Operator = "==>" | "||" | "&&" | "=" | "<>" | "<=" | ">=" | "<" | ">" | "+" | "-";

export interface NameNode extends Spanned {
  readonly kind: "name";
  readonly name: Identifier;
  readonly args?: readonly TermNode[];
  readonly phase?: number;
  readonly time?: Identifier;
}

export interface InfixNode extends Spanned {
  readonly kind: "infix";
  readonly operator: Operator;
  readonly left: TermNode;
  readonly right: TermNode;
}

/** `new n[x = M; !1 = i]` in a query. */
export interface BoundNode extends Spanned {
  readonly kind: "bound";
  readonly name: Identifier;
  readonly bindings: readonly (readonly [Identifier | number, TermNode])[];
}

export type TermNode =
  | NameNode
  | InfixNode
  | BoundNode
  | (Spanned &
      (
        | { readonly kind: "tuple"; readonly args: readonly TermNode[] }
        | { readonly kind: "number"; readonly value: number }
        | { readonly kind: "fail" }
        | { readonly kind: "choice"; readonly left: TermNode; readonly right: TermNode }
        | { readonly kind: "wildcard"; readonly name: Identifier }
        | (StepHead & Continued<"expression">)
      ));

export type PatternNode = Spanned &
  (
    | { readonly kind: "variable"; readonly name: Identifier; readonly type?: Identifier }
    | { readonly kind: "tuple"; readonly args: readonly PatternNode[] }
    | { readonly kind: "data"; readonly name: Identifier; readonly args: readonly PatternNode[] }
    | { readonly kind: "plus"; readonly pattern: PatternNode; readonly amount: number }
    | { readonly kind: "equal"; readonly value: TermNode }
  );

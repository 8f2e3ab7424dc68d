/*
 * A model in the applied pi calculus, as data: names are resolved, types are checked, and macros and `letfun`s are
 * expanded. Messages are terms over `signature`. Events, table entries and predicates' facts are its atoms.
 */
import type { Span } from "../base/source.js";
import type { Equation, InputClause } from "../logic/problem.js";
import type { Signature, Sym, Term } from "../logic/term.js";
import type { Hint, ProcessAssumption, ProcessQuery } from "./process-query.js";

export interface ProcessModel {
  readonly signature: Signature;
  /** Every function symbol that builds messages: free names, constants, constructors, tuples and the built-ins. */
  readonly constructors: ReadonlyMap<Sym, Constructor>;
  readonly destructors: readonly Destructor[];
  readonly builtIn: { readonly true: Term; readonly false: Term; readonly zero: Term; readonly successor: Sym };
  readonly equations: readonly Equation[];
  readonly predicates: ReadonlyMap<Sym, Predicate>;
  /** The clauses that define the predicates. */
  readonly clauses: readonly InputClause[];
  readonly process: Process;
  /** Every `new` of the process and of its expressions. */
  readonly restrictions: readonly Restriction[];
  readonly lastPhase: number;
  /** In the order in which they are reported. */
  readonly queries: readonly ProcessQuery[];
  readonly assumptions: readonly ProcessAssumption[];
  readonly hints: readonly Hint[];
  readonly attacker: "active" | "passive";
  /** If so, type converters have been erased, and tuples of one length share a symbol. */
  readonly ignoresTypes: boolean;
  /** With `keyCompromise`, where the sessions of phase 0 send their names. The process already has those outputs. */
  readonly compromiseChannel?: Sym;
  /** A public channel on which every input is a natural number, and none is less than an earlier one. */
  readonly clock?: Term;
  /**
   * If the model has real xor, what the file calls it and its unit. Both are then `signature.xor`, which is among the
   * constructors and is applied to two arguments or to none.
   */
  readonly xor?: { readonly name: string; readonly zero: string };
  /** What `--theory` has named. The attacker's further abilities are among the destructors. */
  readonly weakCiphers?: readonly WeakCipher[];
  /**
   * For each list of `public_vars`, the model whose process sends those variables to the attacker. All have the same
   * queries, and a query is unchecked in all but the one that it is about.
   */
  readonly variants?: readonly ProcessModel[];
}

export interface WeakCipher {
  readonly name: string;
  readonly mode: "cbc" | "ecb";
}

export interface Constructor {
  readonly symbol: Sym;
  readonly kind: "name" | "function" | "tuple";
  readonly isPublic: boolean;
  /** Whether anyone can take its arguments back out. */
  readonly isData: boolean;
  readonly argumentTypes: readonly string[];
  readonly type: string;
  /** Absent for tuples and built-ins. */
  readonly span?: Span;
}

export interface Destructor {
  readonly name: string;
  readonly isPublic: boolean;
  readonly argumentTypes: readonly string[];
  readonly type: string;
  /** The first rule that matches applies. If none does, the result is `fail`. */
  readonly rules: readonly RewriteRule[];
  readonly span: Span;
}

/** Variable `n` in its terms is called `variables[n]`. */
export interface RewriteRule {
  readonly args: readonly (Term | "fail")[];
  readonly result: Term | "fail";
  readonly variables: readonly string[];
  /** The variables declared `or fail`. Each stands only as a whole argument or as the whole result. */
  readonly mayFail: readonly number[];
  /** Whether it stands after `otherwise`, and so may overlap an earlier rule with another result. */
  readonly isOtherwise: boolean;
  readonly span: Span;
}

export interface Predicate {
  readonly symbol: Sym;
  /** No clause defines it, so it may hold of anything. */
  readonly isBlocking: boolean;
  readonly span: Span;
}

/** A place in the expanded process. Each copy of a macro's body has points of its own, with the same spans. */
export interface Point {
  /** Unique in the model, and the same whenever the file is read, so evidence may name it. */
  readonly id: number;
  readonly span: Span;
}

/** A variable of the process, which is bound in one place. */
export interface Binder extends Point {
  readonly name: string;
  readonly type: string;
}

/** `new n`. Each time that it runs, it gives its binder a name that nobody has seen. */
export interface Restriction {
  readonly binder: Binder;
  /** The variables in `new n[x, y]`, which ask the translation to tell names apart by them. */
  readonly args?: readonly Binder[];
}

interface Continuations {
  readonly process: Process;
  readonly expression: Expression;
}

/** Steps that processes and expressions both take. */
export type Step<Of extends keyof Continuations> =
  | { readonly kind: "new"; readonly restriction: Restriction; readonly next: Continuations[Of] }
  /** `otherwise` follows if the value fails or does not match. */
  | {
      readonly kind: "let";
      readonly pattern: Pattern;
      readonly value: Expression;
      readonly next: Continuations[Of];
      readonly otherwise: Continuations[Of];
    }
  /** Binds a parameter that is declared `or fail`, or an operand with effects: the binder may hold `fail`. */
  | { readonly kind: "bind"; readonly binder: Binder; readonly value: Expression; readonly next: Continuations[Of] }
  /** If the condition fails, neither branch follows. Any value but `true` leads to `otherwise`. */
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly next: Continuations[Of];
      readonly otherwise: Continuations[Of];
    }
  | {
      readonly kind: "suchthat";
      readonly binders: readonly Binder[];
      readonly predicate: Sym;
      readonly args: readonly Expression[];
      readonly next: Continuations[Of];
      readonly otherwise: Continuations[Of];
    }
  | {
      readonly kind: "event";
      readonly event: Sym;
      readonly args: readonly Expression[];
      readonly next: Continuations[Of];
    }
  | {
      readonly kind: "insert";
      readonly table: Sym;
      readonly args: readonly Expression[];
      readonly next: Continuations[Of];
    }
  | {
      readonly kind: "get";
      readonly table: Sym;
      readonly patterns: readonly Pattern[];
      readonly condition?: Expression;
      readonly isPrecise: boolean;
      readonly next: Continuations[Of];
      readonly otherwise: Continuations[Of];
    };

export type Process = Point & ProcessForm;
type ProcessForm =
  | { readonly kind: "nil" }
  | { readonly kind: "parallel"; readonly branches: readonly Process[] }
  | { readonly kind: "replicate"; readonly next: Process }
  /** The start of a macro's body, which names the thread in reports and does nothing. */
  | { readonly kind: "macro"; readonly name: string; readonly next: Process }
  | {
      readonly kind: "in";
      readonly channel: Expression;
      readonly pattern: Pattern;
      readonly isPrecise: boolean;
      readonly next: Process;
    }
  | { readonly kind: "out"; readonly channel: Expression; readonly message: Expression; readonly next: Process }
  | { readonly kind: "phase"; readonly phase: number; readonly next: Process }
  /** A barrier waits for one thread of each tag at its level. Threads in parallel share none. */
  | { readonly kind: "sync"; readonly barrier: number; readonly tag: string; readonly next: Process }
  | Step<"process">;

/** Evaluates to a message or to `fail`. Where a process would stop, an expression fails. */
export type Expression = Point & ExpressionForm;
type ExpressionForm =
  | { readonly kind: "variable"; readonly binder: Binder }
  | { readonly kind: "fail" }
  /** Fails if an argument does. */
  | { readonly kind: "construct"; readonly symbol: Sym; readonly args: readonly Expression[] }
  | { readonly kind: "destruct"; readonly destructor: Destructor; readonly args: readonly Expression[] }
  /** `&&` and `||` stop early. `>=` and `>` fail unless both sides are natural numbers. */
  | {
      readonly kind: "operator";
      readonly operator: "=" | "<>" | "&&" | "||" | "not" | "is_nat" | ">=" | ">";
      readonly args: readonly Expression[];
    }
  /** Takes so many successors off, or fails. */
  | { readonly kind: "minus"; readonly value: Expression; readonly amount: number }
  | { readonly kind: "predicate"; readonly predicate: Sym; readonly args: readonly Expression[] }
  | Step<"expression">;

export type Pattern = { readonly span: Span } & (
  | { readonly kind: "variable"; readonly binder: Binder }
  /** A tuple, a data constructor, or the successor. */
  | { readonly kind: "data"; readonly symbol: Sym; readonly args: readonly Pattern[] }
  | { readonly kind: "equal"; readonly value: Expression }
);

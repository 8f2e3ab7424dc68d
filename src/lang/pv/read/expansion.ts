import { fail } from "../../../base/diagnostic.js";
import { checkpoint } from "../../../base/limits.js";
import { listAt } from "../../../base/lists.js";
import type { Span } from "../../../base/source.js";
import { grouped } from "../../../base/wording.js";
import type { Sym } from "../../../logic/term.js";
import type { Binder, Expression, Restriction } from "../../../model/process.js";
import { MAX_DEPTH } from "../../common/limits.js";
import type { Globals, Namespace } from "./globals.js";
import type { Predicates } from "./predicates.js";
import type { Scope } from "./scope.js";
import type { Identifier, ProcessNode, TermNode } from "./syntax.js";

/** Steps, terms and variables, after macros and `letfun`s are expanded. */
const MAX_POINTS = 1_000_000;

export interface Typed {
  readonly value: Expression;
  readonly type: string;
}

export function valuesOf(parts: readonly Typed[]): Expression[] {
  return parts.map(({ value }) => value);
}

/**
 * The state of one walk over a process. A body is walked once where it is declared, only to check it: calls are not
 * followed, and what is built is dropped. It is walked again at each call in the main process.
 */
export abstract class Expansion {
  readonly restrictions = new Map<Restriction, Scope>();
  /** By their names in the whole file. */
  readonly restrictionsNamed = new Map<string, Restriction[]>();
  readonly bindersNamed = new Map<string, Binder[]>();
  /** The variables that terms bind, and so cannot send. */
  readonly boundInTerms = new Set<Binder>();
  /** The names that a `new`, `let` or `get` binds inside a term. ProVerif lets no query speak of them. */
  readonly namesInTerms = new Set<string>();
  lastPhase = 0;
  /** The last phase that a statement names, and the facts `mess` that name none. */
  lastNamedPhase = 0;
  readonly messWithoutPhase: Span[] = [];
  /** The first `choice[M, N]`. Only M is kept. */
  choice: Span | undefined;
  readonly syncs: { readonly barrier: number; readonly tag: string; readonly span: Span }[] = [];
  /** The variables that a `new` binds. */
  readonly names = new Set<Binder>();
  /** How many `event`s, `insert`s and secret parameters of `letfun`s have been read. It tells whether a term holds one. */
  effects = 0;
  readonly compromisedEvents = new Map<Sym, Sym>();
  private readonly marks = new Map<Namespace, Map<ProcessNode, string>>();
  private markCount = 0;
  private points = 0;
  private depth = 0;

  constructor(
    readonly globals: Globals,
    readonly predicates: Predicates,
    readonly followsCalls: boolean,
    /** The variables that the process sends to the attacker as soon as it binds them, in alphabetical order. */
    readonly published: readonly string[] = [],
    /** The variables that a query `secret` names. */
    private readonly secrets: readonly string[] = [],
  ) {}

  abstract expression(node: TermNode, scope: Scope): Typed;

  /** `what` names it in the error if it is of another type. */
  expressionOf(type: string, what: string, node: TermNode, scope: Scope): Expression {
    const typed = this.expression(node, scope);
    this.globals.findings.expectType(node.span, what, typed.type, type);
    return typed.value;
  }

  nextId(span: Span): number {
    checkpoint();
    if (this.points === MAX_POINTS) {
      const limit = `the limit of ${grouped(MAX_POINTS)} steps and terms`;
      fail(span, `with its macros and letfuns expanded, the process is larger than ${limit}`, "limit");
    }
    return this.points++;
  }

  descend(span: Span, levels = 1): void {
    this.depth += levels;
    if (this.depth > MAX_DEPTH)
      fail(span, `this lies under more than the limit of ${MAX_DEPTH} steps and brackets`, "limit");
  }

  ascend(levels = 1): void {
    this.depth -= levels;
  }

  /** `query secret` and `public_vars` can name the variables of processes, and not those of terms. */
  bind(name: Identifier, type: string, scope: Scope): Binder {
    if (scope.isInTerm) this.namesInTerms.add(scope.namespace(name.name));
    return this.binder(name, type, scope, !scope.isInTerm);
  }

  /** `isNamed` says whether queries can name it. */
  binder({ name, span }: Identifier, type: string, scope: Scope, isNamed: boolean): Binder {
    const binder = { id: this.nextId(span), span, name, type };
    if (isNamed && scope.isInTerm) {
      this.boundInTerms.add(binder);
      if (this.secrets.includes(scope.namespace(name))) this.effects++;
    }
    if (isNamed) listAt(this.bindersNamed, scope.namespace(name)).push(binder);
    return binder;
  }

  restrict(restriction: Restriction, scope: Scope): void {
    this.restrictions.set(restriction, scope);
    this.names.add(restriction.binder);
    if (scope.isCompromised && scope.isInTerm)
      this.globals.findings.unsupported(restriction.binder.span, "with keyCompromise, a session's new inside a term");
    if (!scope.isCompromised)
      listAt(this.restrictionsNamed, scope.namespace(restriction.binder.name)).push(restriction);
  }

  /** A compromised session has events of its own, since no premise is about them. */
  eventIn(scope: Scope, event: Sym): Sym {
    if (!scope.isCompromised) return event;
    const { compromisedEvents: copies, globals } = this;
    if (!copies.has(event)) copies.set(event, globals.signature.fresh("predicate", `old_${event.name}`, event.arity));
    return copies.get(event)!;
  }

  /** Stands for a tag or a prefix that is left out. Every call of the macro around it sees the same one. */
  markOf(node: ProcessNode, { namespace }: Scope): string {
    if (!this.marks.has(namespace)) this.marks.set(namespace, new Map());
    const marks = this.marks.get(namespace)!;
    if (!marks.has(node)) marks.set(node, `@${++this.markCount}`);
    return marks.get(node)!;
  }

  /** A tuple in a body that is never called is no part of the model. */
  tuple(types: readonly string[]): Sym {
    return this.followsCalls ? this.globals.tuple(types) : this.globals.builtIn.successor;
  }
}

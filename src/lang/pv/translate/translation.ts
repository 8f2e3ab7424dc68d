/* What a process model becomes: Horn clauses, and for each of them what it stands for. */
import type { Abstraction } from "../../../evidence/process-proof.js";
import type { Problem } from "../../../logic/problem.js";
import type { Sym, Term } from "../../../logic/term.js";
import type { ClauseCorrespondence, RunVocabulary } from "../../../model/correspondence.js";
import type {
  Constructor,
  Destructor,
  Expression,
  Process,
  ProcessModel,
  Restriction,
} from "../../../model/process.js";

/** The equations are compiled into the clauses. `problem` has no queries: they are stated as correspondences. */
export interface Translation {
  readonly model: ProcessModel;
  readonly abstraction: Abstraction;
  readonly problem: Problem;
  readonly vocabulary: Vocabulary;
  readonly runs: RunVocabulary;
  /** The model's axioms and restrictions, and the abstraction's lemmas. */
  readonly assumed: readonly ClauseCorrespondence[];
  /** In an induction, the abstraction's queries. */
  readonly induced: readonly ClauseCorrespondence[];
  /** Set if the clauses may miss runs: why nothing can be proved on them. */
  readonly incompleteness?: string;
  /** One of the abstraction's queries holds if all of these do. */
  readonly correspondencesOf: (query: number) => readonly ClauseCorrespondence[];
  /** By the clause's position in `problem`. */
  originOf(clause: number): TranslationOrigin;
}

/** The symbols that the translation adds to the model's signature. */
export interface Vocabulary {
  /** By phase: `attacker(M)`, `mess(C, M)` and `table(T(M, ...))`. */
  readonly attacker: readonly Sym[];
  readonly mess: readonly Sym[];
  readonly table: readonly Sym[];
  /** `attacker_name(X)`: the names that the attacker makes. */
  readonly attackerName: Sym;
  /** The head of each name that a `new` makes. Its arguments are the session identifiers, outermost first, and then earlier inputs. */
  readonly names: ReadonlyMap<Sym, Restriction>;
}

/**
 * Terms in an origin are over the clause's variables. Those numbered past the clause's own are free: any value will
 * do, and each instance of the clause may have its own.
 */
export type TranslationOrigin =
  /** One way from the top of the process to the action that gives the conclusion, which is the path's last step. */
  | { readonly kind: "process"; readonly path: readonly PathStep[] }
  /** The hypotheses are the arguments. With equations there is a clause for each form of the result. */
  | { readonly kind: "construct"; readonly constructor: Constructor }
  | { readonly kind: "project"; readonly constructor: Constructor; readonly position: number }
  /** The hypotheses are the arguments that are not `fail`, in order, and then constraints. */
  | { readonly kind: "destruct"; readonly destructor: Destructor; readonly args: readonly (Term | "fail")[] }
  /** `attacker(attacker_name(X))`. */
  | { readonly kind: "fresh" }
  /** `mess(C, M), attacker(C) -> attacker(M)`, and `attacker(C), attacker(M) -> mess(C, M)`. */
  | { readonly kind: "listen" | "send" }
  /** What the attacker knows, or a table holds, passes to the next phase. */
  | { readonly kind: "phase" }
  /** One of the model's clauses, by position, which define its predicates. */
  | { readonly kind: "definition"; readonly clause: number }
  /** With `ignoreTypes = false`: the terms with this head have that type. */
  | { readonly kind: "type" }
  /** It concludes a query's goal from the query's premises. */
  | { readonly kind: "goal" };

/**
 * A path lists the steps that make a choice, bind a value or act, in the order in which they run. Those inside
 * expressions are listed too. Tests are not, since the values decide them. `hypothesis` is a position in the clause.
 */
export type PathStep = { readonly point: Process | Expression } & (
  | { readonly kind: "parallel"; readonly branch: number }
  /** Two paths with equal sessions at this and all earlier replications are in one copy. */
  | { readonly kind: "replicate"; readonly session: Term }
  | { readonly kind: "new"; readonly name: Term }
  /** The hypothesis is `attacker(message)` if the channel is public and the attacker active, or else `mess`. */
  | { readonly kind: "in"; readonly channel: Term; readonly message: Term; readonly hypothesis: number }
  | { readonly kind: "out"; readonly channel: Term; readonly message: Term }
  /** Entries and events are the model's atoms here. The `else` branch of `get` has no step. */
  | { readonly kind: "get"; readonly entry: Term; readonly hypothesis: number }
  | { readonly kind: "insert"; readonly entry: Term }
  | { readonly kind: "event"; readonly event: Term }
  /** By binder. Its `else` branch has no step. */
  | { readonly kind: "suchthat"; readonly values: readonly Term[] }
  | { readonly kind: "phase" | "sync" }
  /** A binder that `secret x` asks about has just got this value. */
  | { readonly kind: "bound"; readonly binder: number; readonly value: Term }
);

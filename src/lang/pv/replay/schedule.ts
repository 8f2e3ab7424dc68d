/* What a search hands over to be made into a run, and what it gets back. */
import type { Checked } from "../../../evidence/evidence.js";
import type { ProcessRun } from "../../../evidence/process-run.js";
import type { Term } from "../../../logic/term.js";

/**
 * The outline of a run, in terms over the model's signature. A variable, or a term whose head is no constructor of the
 * model, is a name: a restriction's if `originOf` says so, and otherwise the attacker's.
 */
export interface Schedule {
  /** In the preferred order. One that cannot be made yet is put off. What lies on the way to it is done unasked. */
  readonly visits: readonly Visit[];
  /** Messages that the attacker should work out, each after those it is made from, and last what the query is about. */
  readonly learns: readonly Term[];
  originOf(name: Term): NameOrigin | undefined;
}

/** A thread is to take the step at a point of the process, or of one of its expressions. */
export interface Visit {
  readonly point: number;
  /** One term for each replication above the point, outermost first. Equal terms mean the same copy. */
  readonly sessions: readonly Term[];
  /** The message of an `in`, the entry of a `get` as an atom, or the values of a `suchthat`. None for `else`. */
  readonly values?: readonly Term[];
}

export interface NameOrigin {
  /** The id of the restriction's binder. */
  readonly binder: number;
  /** As in a visit. Any further terms are ignored. */
  readonly sessions: readonly Term[];
}

export type Replay = { readonly ok: true; readonly run: Checked<ProcessRun> } | ReplayFailure;

export interface ReplayFailure {
  readonly ok: false;
  /** In words, with the line at fault. */
  readonly reason: string;
  /** The points of the inputs and `get`s at which one session would have to take two different values. */
  readonly repeated: readonly number[];
}

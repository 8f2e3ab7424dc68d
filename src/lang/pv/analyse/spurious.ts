/* What a derivation that no run follows says about where to look next. */
import { placeOf } from "../../../base/source.js";
import { listed } from "../../../base/wording.js";
import { substitute } from "../../../logic/substitution.js";
import type { Proof } from "../../../search/horn/solution.js";
import type { ReplayFailure } from "../replay/schedule.js";
import type { Translation } from "../translate/translation.js";
import type { Doubt } from "./verdicts.js";

export interface SpuriousDerivation extends Doubt {
  /** The points of the inputs and `get`s that one session would have to take twice. */
  readonly repeated: readonly number[];
  /** The points of all that the derivation takes. */
  readonly inputs: readonly number[];
  /** By the point of a replication: the most sessions that the derivation opens there, in one session of those above. */
  readonly copies: ReadonlyMap<number, number>;
}

const MAX_LINES = 12;

export function spuriousDerivation(
  translation: Translation,
  derivations: readonly Proof[],
  failure: ReplayFailure,
): SpuriousDerivation {
  const inputs = new Set<number>();
  const lines = new Set<number>();
  const sessions = new Map<string, Set<string>>();
  const copies = new Map<number, number>();
  const proofs = new Set(derivations);
  let unnamed = 0;
  for (const { step } of proofs) {
    if (!step) continue;
    for (const premise of step.premises) proofs.add(premise);
    const origin = translation.originOf(step.clause);
    if (origin.kind !== "process") continue;
    lines.add(placeOf(translation.problem.clauses[step.clause].span).line);
    let above = "";
    for (const visit of origin.path) {
      if (visit.kind === "in" || visit.kind === "get") inputs.add(visit.point.id);
      if (visit.kind !== "replicate") continue;
      const isFree = visit.session.variable >= step.values.length;
      const session = isFree ? `free ${unnamed++}` : `${substitute(visit.session, step.values).id}`;
      const key = `${visit.point.id} ${above}`;
      sessions.set(key, (sessions.get(key) ?? new Set<string>()).add(session));
      copies.set(visit.point.id, Math.max(copies.get(visit.point.id) ?? 0, sessions.get(key)!.size));
      above += `${session},`;
    }
  }
  const shown = [...lines].sort((left, right) => left - right).map(String);
  const places = shown.length > MAX_LINES ? [...shown.slice(0, MAX_LINES), "others"] : shown;
  const uses =
    places.length > 0 ? [`the derivation uses ${places.length > 1 ? "lines" : "line"} ${listed(places)}`] : [];
  return { ...doubtOf(failure, uses), repeated: failure.repeated, inputs: [...inputs], copies };
}

export function doubtOf({ reason }: ReplayFailure, notes: readonly string[] = []): Doubt {
  return { reason: "derivable from the clauses, but no run was found", notes: [...notes, `it is no run: ${reason}`] };
}

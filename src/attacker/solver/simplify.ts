/*
 * Brings a new system into shape, or shows that it can be dropped. Of all the ways to deduce the messages of a run, the
 * search has to keep only one: that in which the attacker deduces each message once, and as early as it can.
 */
import type { Term } from "../../logic/term.js";
import type { Bindings } from "../symbolic/bindings.js";
import type { Disequation } from "./program.js";
import type { DeducibilityConstraint, System } from "./system.js";
import type { AttackerTheory } from "./theory.js";

/** False if the system has no solution of that kind. */
export function simplify(system: System): boolean {
  const { bindings, attacker } = system;
  const { theory } = attacker;
  if (system.differ.some((disequation) => isViolated(disequation, bindings, theory))) return false;
  const isNoNumber = (term: Term): boolean => !theory.numbers?.read(system.value(term));
  if (system.inequalities.some(({ terms }) => terms.some(([, value]) => isNoNumber(value)))) return false;
  const constraints = mergedConstraints(system);
  if (!constraints) return false;
  system.constraints = [...constraints.values()];
  if (system.withheld.some((term) => hasBefore(system, constraints, undefined)(system.value(term)))) return false;
  return !system.constraints.some((constraint) => isLate(system, constraints, constraint));
}

/** Whether it fails for all values of the variables. */
export function isViolated(
  disequation: Disequation,
  bindings: Bindings,
  { normal }: Pick<AttackerTheory, "normal">,
): boolean {
  const { lefts, rights, universals: only } = disequation;
  if (!normal) return !!bindings.unify(lefts, rights, { only });
  return !!bindings.unify(bindings.resolveAll(lefts).map(normal), bindings.resolveAll(rights).map(normal), { only });
}

/** The constraints under the new bindings, by their messages. */
function mergedConstraints(system: System): Map<Term, DeducibilityConstraint> | undefined {
  const constraints = new Map<Term, DeducibilityConstraint>();
  for (const old of system.constraints) {
    const message = system.value(old.message);
    const within = old.within && system.value(old.within);
    let constraint = message === old.message && within === old.within ? old : { ...old, message, within };
    const twin = constraints.get(message);
    // What the attacker starts with counts as composed, but an oracle may have given it before its variables had values.
    const hasOneReason = !system.attacker.isKnown(message);
    if (twin) {
      if (hasOneReason && twin.reason && constraint.reason && twin.reason !== constraint.reason) return undefined;
      const [kept, dropped] = progress(twin) >= progress(constraint) ? [twin, constraint] : [constraint, twin];
      if (!system.order.merge(kept.node, dropped.node)) return undefined;
      constraint = dropped.isOverheard ? { ...kept, isOverheard: true } : kept;
    }
    if (hasOneReason && constraint.isOverheard && constraint.reason === "composed") return undefined;
    constraints.set(message, constraint);
  }
  return constraints;
}

function progress({ reason, within }: DeducibilityConstraint): number {
  return !reason ? 0 : within ? 1 : 2;
}

/** Whether the attacker could have had a message of the constraint's chain before the source was sent. */
function isLate(
  system: System,
  constraints: ReadonlyMap<Term, DeducibilityConstraint>,
  { reason, sentAt, chain = [] }: DeducibilityConstraint,
): boolean {
  if (typeof reason !== "object" || !("id" in reason || reason.effect.needs)) return false;
  const has = hasBefore(system, constraints, sentAt);
  return chain.some((message) => has(system.value(message)));
}

/** Small terms are cheaper to test again than to remember. */
const SMALL = 50;

/** Tests whether the attacker is sure to have a message before the node, or at the end. */
function hasBefore(
  { attacker, order }: System,
  constraints: ReadonlyMap<Term, DeducibilityConstraint>,
  node: number | undefined,
): (message: Term) => boolean {
  let tested: Map<Term, boolean> | undefined;
  const has = (message: Term): boolean => {
    const constraint = constraints.get(message);
    if (constraint && (node === undefined || order.precedes(constraint.node, node))) return true;
    if (message.size < SMALL) return attacker.canCompose(message, has);
    tested ??= new Map();
    if (!tested.has(message)) tested.set(message, attacker.canCompose(message, has));
    return tested.get(message)!;
  };
  return has;
}

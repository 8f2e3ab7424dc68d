/*
 * Brings a new system into shape, or shows that it can be dropped. Of all the ways to deduce the messages of a run, the
 * search has to keep only one: that in which the attacker deduces each message once, and as early as it can.
 */
import type { Term } from "../../logic/term.js";
import type { Bindings } from "../symbolic/bindings.js";
import type { Disequation } from "./program.js";
import type { Need, System } from "./system.js";
import type { AttackerTheory } from "./theory.js";

/** False if the system has no solution of that kind. */
export function simplify(system: System): boolean {
  const { bindings, attacker } = system;
  const { theory } = attacker;
  if (system.differ.some((disequation) => isViolated(disequation, bindings, theory))) return false;
  const isNoNumber = (term: Term): boolean => !theory.numbers?.read(system.value(term));
  if (system.inequalities.some(({ terms }) => terms.some(([, value]) => isNoNumber(value)))) return false;
  const needs = mergedNeeds(system);
  if (!needs) return false;
  system.needs = [...needs.values()];
  if (system.withheld.some((term) => hasBefore(system, needs, undefined)(system.value(term)))) return false;
  return !system.needs.some((need) => isLate(system, needs, need));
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

/** The needs under the new bindings, by their messages. */
function mergedNeeds(system: System): Map<Term, Need> | undefined {
  const needs = new Map<Term, Need>();
  for (const old of system.needs) {
    const message = system.value(old.message);
    const within = old.within && system.value(old.within);
    let need = message === old.message && within === old.within ? old : { ...old, message, within };
    const twin = needs.get(message);
    // What the attacker starts with counts as composed, but an oracle may have given it before its variables had values.
    const hasOneReason = !system.attacker.isKnown(message);
    if (twin) {
      if (hasOneReason && twin.reason && need.reason && twin.reason !== need.reason) return undefined;
      const [kept, dropped] = progress(twin) >= progress(need) ? [twin, need] : [need, twin];
      if (!system.order.merge(kept.node, dropped.node)) return undefined;
      need = dropped.isOverheard ? { ...kept, isOverheard: true } : kept;
    }
    if (hasOneReason && need.isOverheard && need.reason === "composed") return undefined;
    needs.set(message, need);
  }
  return needs;
}

function progress({ reason, within }: Need): number {
  return !reason ? 0 : within ? 1 : 2;
}

/** Whether the attacker could have had a message of the need's chain before the source was sent. */
function isLate(system: System, needs: ReadonlyMap<Term, Need>, { reason, sentAt, chain = [] }: Need): boolean {
  if (typeof reason !== "object" || !("id" in reason || reason.effect.needs)) return false;
  const has = hasBefore(system, needs, sentAt);
  return chain.some((message) => has(system.value(message)));
}

/** Small terms are cheaper to test again than to remember. */
const SMALL = 50;

/** Tests whether the attacker is sure to have a message before the node, or at the end. */
function hasBefore(
  { attacker, order }: System,
  needs: ReadonlyMap<Term, Need>,
  node: number | undefined,
): (message: Term) => boolean {
  let tested: Map<Term, boolean> | undefined;
  const has = (message: Term): boolean => {
    const need = needs.get(message);
    if (need && (node === undefined || order.precedes(need.node, node))) return true;
    if (message.size < SMALL) return attacker.canCompose(message, has);
    tested ??= new Map();
    if (!tested.has(message)) tested.set(message, attacker.canCompose(message, has));
    return tested.get(message)!;
  };
  return has;
}

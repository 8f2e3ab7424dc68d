/* Who takes part in a run, and what they and the names that they make are called. */
import { listAt } from "../../../base/lists.js";
import type { Machine, Waiting } from "../../../check/process/machine.js";
import type { Thread } from "../../../check/process/thread.js";
import { symbolsOf } from "../translate/symbols.js";

export interface Participant {
  readonly position: number;
  /** Its macro, with its number if there are several. */
  readonly name: string;
  readonly number?: number;
}

/**
 * `actors` are those of the steps that are shown, in order. Threads that a participant starts within its macro are
 * numbered after it, and if there is only one, it is the same participant.
 */
export function castOf({ model }: Machine, actors: readonly Waiting[]): Map<Thread, Participant> {
  const { macros } = symbolsOf(model);
  const titles = new Map<Thread, string>();
  const origins = new Map<Thread, Thread | string>();
  const siblings = new Map<Thread | string, Thread[]>();
  const homes = new Map<Thread, string | undefined>();
  for (const { thread, action } of actors) homes.set(thread, homes.get(thread) ?? macros.get(action.point.id));
  for (const [thread, macro] of homes) {
    let { parent } = thread;
    while (parent && !titles.has(parent)) parent = parent.parent;
    titles.set(thread, macro ?? (thread.parent ? "thread" : "main"));
    origins.set(thread, parent && titles.get(parent) === macro ? parent : titles.get(thread)!);
    listAt(siblings, origins.get(thread)!).push(thread);
  }
  const cast = new Map<Thread, Participant>();
  let position = 0;
  for (const [thread, origin] of origins) {
    const all = siblings.get(origin)!;
    const number = all.length > 1 ? all.indexOf(thread) + 1 : undefined;
    const parent = typeof origin === "string" ? undefined : cast.get(origin)!;
    const name = `${parent?.name ?? origin}${number ? `${parent?.number ? "." : "#"}${number}` : ""}`;
    cast.set(thread, parent && !number ? parent : { position: position++, number, name });
  }
  return cast;
}

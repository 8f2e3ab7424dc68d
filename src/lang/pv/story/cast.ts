/* Who takes part in a run, and what they and the names that they make are called. */
import { listAt } from "../../../base/lists.js";
import type { Machine, Waiting } from "../../../check/process/machine.js";
import type { Thread } from "../../../check/process/thread.js";
import { walk } from "../../../model/process-walk.js";

export interface Participant {
  readonly position: number;
  /** Its macro, with its number if there are several. */
  readonly name: string;
  readonly number?: number;
}

/** `actors` are those of the steps that are shown, in order. */
export function castOf({ model }: Machine, actors: readonly Waiting[]): Map<Thread, Participant> {
  const macros = new Map<number, string | undefined>();
  walk(model.process, ({ id }, { macro }) => macros.set(id, macro));
  const titles = new Map<Thread, string>();
  const namesakes = new Map<string, Thread[]>();
  for (const { thread, action } of actors) {
    if (titles.has(thread)) continue;
    const title = macros.get(action.point.id) ?? (thread.parent ? "thread" : "main");
    titles.set(thread, title);
    listAt(namesakes, title).push(thread);
  }
  return new Map(
    [...titles].map(([thread, title], position) => {
      const all = namesakes.get(title)!;
      const number = all.length > 1 ? all.indexOf(thread) + 1 : undefined;
      return [thread, { position, number, name: number ? `${title}#${number}` : title }];
    }),
  );
}

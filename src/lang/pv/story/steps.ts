/* Which steps of a run are shown, and the words for each. */
import { listAt } from "../../../base/lists.js";
import { placeOf } from "../../../base/source.js";
import { clockTimes, readsClock } from "../../../check/process/clock.js";
import type { Machine, Moment, Waiting } from "../../../check/process/machine.js";
import { headOf, type Node } from "../../../check/terms.js";
import type { ProcessRun } from "../../../evidence/process-run.js";
import type { ProcessQuery } from "../../../model/process-query.js";
import type { EventStory } from "../../../report/run.js";
import { descendsFrom, referencesOf } from "../replay/slice.js";
import { factsOf } from "../translate/symbols.js";
import type { Telling } from "./ending.js";
import type { Recipes } from "./recipes.js";

export const ATTACKER = "attacker";

/**
 * By time, the number of each step that is shown. Unless `verbose`, a message that the attacker passes on at once is
 * one step, and there is none for an event that no statement mentions or for an output of the main thread that is not
 * used.
 */
export function numbering(
  { model, moments }: Machine,
  query: ProcessQuery,
  run: ProcessRun,
  verbose: boolean,
): Map<number, number> {
  const facts = [query, ...model.assumptions].flatMap((statement) =>
    "premises" in statement ? factsOf(statement) : [],
  );
  const mentioned = new Set(facts.flatMap((fact) => (fact.kind === "event" ? headOf(fact.event.symbol) : [])));
  const used = new Set([...run.steps.flatMap(referencesOf), ...run.violation.flat()]);
  const numbers = new Map<number, number>();
  let [count, last] = [0, -1];
  moments.forEach(({ step, actors, event, mess }, time) => {
    const isBeside = event
      ? !mentioned.has(event.head)
      : step.kind === "out" && !actors[0].thread.parent && !used.has(time);
    if (actors.length === 0 || step.kind === "copy" || (isBeside && !verbose)) return;
    const sent = step.kind === "in" && step.message === last && moments[last].step.kind === "out" && moments[last];
    const isPassedOn = sent && sent.mess![0] === mess![0] && !isSameParticipant(sent.actors[0], actors[0]);
    numbers.set(time, isPassedOn && !verbose ? count : ++count);
    last = time;
  });
  return numbers;
}

function isSameParticipant({ thread }: Waiting, other: Waiting): boolean {
  return thread === other.thread || (thread.parent !== undefined && descendsFrom(other.thread, thread));
}

export function stepStories(telling: Telling, recipes: Recipes): EventStory[] {
  const { machine, cast } = telling;
  const { moments, algebra } = machine;
  const steps = new Map<number, Moment[]>();
  for (const [time, number] of telling.numbers) listAt(steps, number).push(moments[time]);
  const channels = [...steps.values()].flatMap(([first]) =>
    readsClock(machine, first) || isCompromise(machine, first) ? [] : (first.mess?.[0] ?? []),
  );
  const usual = channels.find(({ head, args }) => algebra.constructorOf(head, args.length)?.isPublic);
  const times = machine.model.clock && clockTimes(machine);
  return [...steps].map(([number, parts]): EventStory => {
    const last = parts.at(-1)!;
    const time = times?.[moments.indexOf(last)].toString();
    if (!readsClock(machine, last))
      return { ...(last.mess ? exchange(telling, parts, number, recipes, usual) : localStep(telling, parts[0])), time };
    const session = cast.get(last.actors.at(-1)!.thread)!.position;
    return { kind: "action", session, text: "reads the clock", how: [], time, ...placed(last.actors) };
  });
}

function isCompromise({ model: { compromiseChannel } }: Machine, { mess }: Moment): boolean {
  return !!compromiseChannel && mess?.[0].head === headOf(compromiseChannel);
}

/** The `usual` channel goes without saying. */
function exchange(
  { machine, cast, show }: Telling,
  parts: readonly Moment[],
  number: number,
  recipes: Recipes,
  usual: Node | undefined,
): EventStory {
  const [{ step, mess, learnt }] = parts;
  const [channel, content] = mess!;
  const actors = parts.flatMap((part) => part.actors);
  const [session, receiver] = actors.map(({ thread }) => cast.get(thread)!.position);
  let message = show.whole(content);
  if (isCompromise(machine, parts[0])) message += " (compromised)";
  else if (channel !== usual) message += ` on ${show.part(channel)}`;
  const how = "channel" in step && step.channel !== null ? recipes.work(step.channel) : [];
  const last = parts.at(-1)!.step;
  const origin = last.kind === "in" ? recipes.forMessage(last.message, number) : [];
  if (parts.length === 1) how.push(...origin);
  const common = { session, message, how, ...placed(actors) };
  if (actors.length === 1)
    return { kind: step.kind === "in" ? "receive" : "send", peer: ATTACKER, arrow: "->", ...common };
  const by = parts.length > 1 ? ", through the attacker" : learnt ? ", overheard" : "";
  return { kind: "pass", receiver, ...common, place: common.place + by };
}

function localStep({ machine, cast, numbers, show }: Telling, { step, actors }: Moment): EventStory {
  if (step.kind === "phase") return { kind: "action", text: `phase ${step.phase} begins`, how: [] };
  const [{ action, thread }] = actors;
  const saying = (text: string, session?: number): EventStory => ({
    kind: "action",
    session,
    text,
    how: [],
    ...placed([actors[0]]),
  });
  if (action.kind === "sync") return saying(`all threads pass sync ${action.barrier}`);
  const { position } = cast.get(thread)!;
  if (step.kind === "get" && action.kind === "get") {
    if (step.entry === null) return saying(`get finds nothing that fits in ${action.get.table.name}`, position);
    return saying(
      `get ${show.whole(machine.moments[step.entry].inserted!)}, from step ${numbers.get(step.entry)}`,
      position,
    );
  }
  if (step.kind === "suchthat" && action.kind === "suchthat") {
    if (step.values === null && action.count > 0) return saying("suchthat finds no values", position);
    const atom = machine.algebra.resolve(action.atom, new Map(step.values?.map(machine.terms).entries()));
    return saying(`${show.whole(atom)} is ${step.values !== null}`, position);
  }
  return saying("atom" in action ? `${action.kind} ${show.whole(action.atom)}` : action.kind, position);
}

function placed(actors: readonly Waiting[]): { place: string; line?: number } {
  const spans = actors.map(({ action }) => action.point.span);
  const places = spans.map((span, i) => {
    const { name, isIncluded } = span.source;
    const file = span.source !== spans[i - 1]?.source && (isIncluded || i > 0) ? `${name.replace(/.*[\\/]/, "")} ` : "";
    return `${file}line ${placeOf(span).line}`;
  });
  return { place: places.join(" to "), line: spans[0].source.isIncluded ? undefined : placeOf(spans[0]).line };
}

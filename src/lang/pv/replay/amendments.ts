/* What to change after an attempt that has failed. Clauses forget order and readers, so a plan may lack both. */
import { addressOf, type Waiting } from "../../../check/process/machine.js";
import type { Node } from "../../../check/terms.js";
import type { Sym } from "../../../logic/term.js";
import type {
  Conclusion,
  Correspondence,
  Fact,
  ProcessAssumption,
  ProcessQuery,
} from "../../../model/process-query.js";
import type { Expression } from "../../../model/process.js";
import { factsIn, factsOf } from "../translate/symbols.js";
import type { Amendments, Execution, Impasse } from "./execution.js";
import type { Plan, Target } from "./plan.js";

const MAX_PARTNERS = 8;
const MAX_IMPASSES = 4;

/** The likeliest first. `broken` is the assumption that spoilt a violation, if one did. */
export function amended(
  plan: Plan,
  query: ProcessQuery,
  last: Amendments,
  execution: Execution,
  broken?: ProcessAssumption,
): Amendments[] {
  const { moments, waiting } = execution.recorder.machine;
  const marking = (keys: readonly string[]): Amendments[] =>
    keys.every((key) => last.marked.has(key)) ? [] : [{ ...last, marked: new Set([...last.marked, ...keys]) }];
  const keyAt = (time: number): string => addressOf(moments[time].actors[0]).join();
  const overcoming = ({ obstacle, waiting: threads }: Impasse): Amendments[] => {
    if (obstacle.kind === "entry") return marking(obstacle.inserts.map(keyAt));
    if (obstacle.kind !== "no receiver" && obstacle.kind !== "no sender") return [];
    const kind = obstacle.kind === "no receiver" ? "in" : "out";
    const others = threads.filter(({ thread }) => thread !== obstacle.actor.thread);
    const fits = (point: Target["point"], actor: Waiting): boolean =>
      point.kind === kind && (channelOf(plan, point.channel, actor) ?? obstacle.channel) === obstacle.channel;
    return nearest(plan, others, fits)
      .filter(({ key }) => ![...plan.targets, ...last.after].some((target) => target.key === key))
      .map((target) => ({ ...last, after: [...last.after, target], marked: new Set([...last.marked, target.key]) }));
  };
  const asked = new Set(broken && factsIn(broken.conclusion).map(symbolOf));
  const isAsked = (point: Target["point"]): boolean =>
    (point.kind === "event" && asked.has(point.event)) || (point.kind === "insert" && asked.has(point.table));
  const statements = [query, ...plan.model.assumptions].filter((statement) => "premises" in statement);
  const ordered = new Set(statements.filter(dependsOnOrder).flatMap(factsOf).map(symbolOf));
  const mayWait = (time: number): boolean => {
    const point = moments[time].event && moments[time].actors[0].action.point;
    return point?.kind === "event" && ordered.has(point.event) && !isAsked(point);
  };
  return [
    ...[...execution.impasses.values()]
      .map(overcoming)
      .filter(({ length }) => length > 0)
      .slice(0, MAX_IMPASSES)
      .flat(),
    ...execution.moves.assumptions.flatMap((key) => marking([key])),
    ...(broken ? nearest(plan, [...waiting.values()], isAsked) : []).map((target) => ({
      ...last,
      before: [...last.before, target],
    })),
    ...[...moments.keys()].filter(mayWait).flatMap((time) => marking([keyAt(time)])),
  ];
}

/** The points that pass the test and that one of the threads might go on to. */
function nearest(
  plan: Plan,
  actors: readonly Waiting[],
  test: (point: Target["point"], actor: Waiting) => boolean,
): Target[] {
  const { layout } = plan;
  const locations = [...layout.points.values()].filter(({ point }) =>
    ["in", "out", "event", "insert"].includes(point.kind),
  );
  const found = actors.flatMap((actor) =>
    locations
      .filter(({ point, host }) => layout.leadsTo(actor.thread.point, host) && test(point, actor))
      .map((location) => ({ location, actor, distance: layout.distance(actor.thread.point, location.host) })),
  );
  // A thread that is under way may hold a lock, so it goes before a new copy.
  const isCopy = ({ actor }: (typeof found)[number]): number => Number(actor.action.kind === "copy");
  found.sort((one, other) => isCopy(one) - isCopy(other) || one.distance - other.distance);
  return found.slice(0, MAX_PARTNERS).map(({ location, actor }) => plan.targetAt(location, actor.thread.sessions));
}

/** Nothing if the thread has yet to work it out. */
function channelOf(plan: Plan, channel: Expression, actor: Waiting): Node | undefined {
  if (channel.kind === "construct" && channel.args.length === 0) return plan.algebra.term(channel.symbol.intern([]));
  if (channel.kind !== "variable") return undefined;
  const { point } = plan.layout.binders.get(channel.binder.id)!;
  const alias = point.kind === "let" && point.pattern.kind === "variable" ? point.value : undefined;
  return actor.thread.valueOf(channel.binder) ?? (alias && channelOf(plan, alias, actor));
}

function symbolOf(fact: Fact): Sym | undefined {
  return fact.kind === "event" ? fact.event.symbol : fact.kind === "table" ? fact.entry.symbol : undefined;
}

/** Whether it asks more than that some events come before one. */
function dependsOnOrder(statement: Correspondence): boolean {
  const isNested = (conclusion: Conclusion): boolean =>
    conclusion.kind === "nested" || ("parts" in conclusion && conclusion.parts.some(isNested));
  const { premises, conclusion } = statement;
  if (factsIn(conclusion).length === 0) return false;
  return premises.length > 1 || isNested(conclusion) || factsOf(statement).some(({ kind }) => kind !== "event");
}

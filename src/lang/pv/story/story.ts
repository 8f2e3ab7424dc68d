/* A checked run of a process, in the model's own names. */
import { placeOf, type Span } from "../../../base/source.js";
import { listed } from "../../../base/wording.js";
import type { Moment } from "../../../check/process/machine.js";
import { replayed } from "../../../check/process/run.js";
import { headOf, type Node } from "../../../check/terms.js";
import type { ProcessRun } from "../../../evidence/process-run.js";
import { nameOfStatement } from "../../../logic/problem.js";
import type { Correspondence, ProcessQuery } from "../../../model/process-query.js";
import type { ProcessModel } from "../../../model/process.js";
import type { EventStory, RunStory } from "../../../report/run.js";
import { factsOf } from "../translate/symbols.js";
import { castOf } from "./cast.js";
import { endingOf, type Telling } from "./ending.js";
import { Printer, type Show } from "./printer.js";
import { Recipes } from "./recipes.js";

const ATTACKER = "attacker";

/** Unless `verbose`, it leaves out the events that neither the query nor an assumption mentions. */
export function processStory(model: ProcessModel, position: number, run: ProcessRun, verbose: boolean): RunStory {
  const machine = replayed(model, run);
  const query = model.queries[position];
  const mentioned = eventsIn([query, ...model.assumptions].filter((statement) => "premises" in statement));
  const isShown = ({ step, actors, event }: Moment): boolean =>
    actors.length > 0 && step.kind !== "copy" && (!event || verbose || mentioned.has(event.head));
  const times = [...machine.moments.keys()].filter((time) => isShown(machine.moments[time]));
  const numbers = new Map(times.map((time, i) => [time, i + 1]));
  const actors = times
    .map((time) => machine.moments[time])
    .flatMap((moment) => ("at" in moment.step ? moment.actors : []));
  const cast = castOf(machine, actors);
  const tell = (show: Show): ReturnType<typeof narrated> =>
    narrated({ machine, cast, numbers, show }, query, run, verbose);

  // What deserves a name depends on all that is shown, so the run is told once to find that out.
  const shown = new Set<Node>();
  const note = (node: Node): string => String(shown.add(node).size);
  tell({ whole: note, part: note });
  const printer = new Printer(machine, cast, shown, query.variables);

  const sessions = [...new Set(cast.values())].map((participant) => {
    const { name } = participant;
    const made = printer.made.get(participant)?.map((each) => printer.part(each));
    return {
      name,
      description: made && `${name} makes ${listed(made)}`,
      heading: [name, made ? `new ${made.join(", ")}` : ""],
    };
  });
  return {
    intruder: { name: ATTACKER, heading: ATTACKER },
    sessions,
    ...tell(printer),
    definitions: printer.definitions(),
  };
}

function narrated(
  telling: Telling,
  query: ProcessQuery,
  run: ProcessRun,
  verbose: boolean,
): Pick<RunStory, "events" | "finale" | "conclusion"> {
  const { machine, numbers, show } = telling;
  const { moments, algebra } = machine;
  const recipes = new Recipes(moments, numbers, show, verbose);
  const channels = [...numbers.keys()].flatMap((time) => moments[time].mess?.[0] ?? []);
  const usual = channels.find(({ head, args }) => algebra.constructorOf(head, args.length)?.isPublic);
  const events = [...numbers.keys()].map((time) => eventOf(telling, moments[time], recipes, usual));
  const finale = run.violation.flat().flatMap((time) => {
    const { step, learnt } = moments[time ?? -1] ?? {};
    if (step?.kind === "send") return recipes.forKnowledge(step.message);
    return learnt && !numbers.has(time!) ? recipes.forKnowledge(time!) : [];
  });
  return { events, finale: [...new Set(finale)], conclusion: endingOf(telling, query, run.violation) };
}

/** The `usual` channel goes without saying. */
function eventOf(
  { machine, cast, numbers, show }: Telling,
  moment: Moment,
  recipes: Recipes,
  usual: Node | undefined,
): EventStory {
  const { step, actors, mess } = moment;
  if (step.kind === "phase") return { kind: "action", text: `phase ${step.phase} begins`, how: [] };
  const [{ action, thread }] = actors;
  const place = placed(action.point.span);
  if (action.kind === "sync")
    return { kind: "action", text: `all threads pass sync ${action.barrier}`, how: [], ...place };
  const session = cast.get(thread)!.position;
  if (mess) {
    const message = show.whole(mess[1]) + (mess[0] === usual ? "" : ` on ${show.part(mess[0])}`);
    const how = "channel" in step && step.channel !== null ? recipes.work(step.channel) : [];
    if (step.kind === "pass") {
      const receiver = cast.get(actors[1].thread)!.position;
      return {
        kind: "pass",
        session,
        receiver,
        message,
        how: moment.learnt ? [...how, "overhears it"] : how,
        ...place,
      };
    }
    if (step.kind === "in") how.push(...recipes.forMessage(step.message));
    return {
      kind: step.kind === "in" ? "receive" : "send",
      session,
      peer: ATTACKER,
      arrow: "->",
      message,
      how,
      ...place,
    };
  }
  let text = "atom" in action ? `${action.kind} ` : "";
  if (action.kind === "event" || action.kind === "insert") text += show.whole(action.atom);
  if (step.kind === "get" && action.kind === "get") {
    const entry = step.entry === null ? undefined : show.whole(machine.moments[step.entry].inserted!);
    text = entry
      ? `get ${entry}, from step ${numbers.get(step.entry!)}`
      : `get finds nothing that fits in ${action.get.table.name}`;
  }
  if (step.kind === "suchthat" && action.kind === "suchthat") {
    const atom = machine.algebra.resolve(action.atom, new Map(step.values?.map(machine.terms).entries()));
    text =
      step.values === null && action.count > 0
        ? "suchthat finds no values"
        : `${show.whole(atom)} is ${step.values !== null}`;
  }
  return { kind: "action", session, text, how: [], ...place };
}

function placed(span: Span): Pick<EventStory, "place" | "line"> {
  return { place: nameOfStatement({ span }), line: span.source.isIncluded ? undefined : placeOf(span).line };
}

function eventsIn(statements: readonly Correspondence[]): Set<string> {
  const facts = statements.flatMap(factsOf);
  return new Set(facts.flatMap((fact) => (fact.kind === "event" ? headOf(fact.event.symbol) : [])));
}

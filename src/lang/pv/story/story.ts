/* A checked run of a process, in the model's own names. */
import { listed } from "../../../base/wording.js";
import { replayed } from "../../../check/process/run.js";
import type { Node } from "../../../check/terms.js";
import type { ProcessRun } from "../../../evidence/process-run.js";
import type { ProcessQuery } from "../../../model/process-query.js";
import type { ProcessModel } from "../../../model/process.js";
import type { RunStory } from "../../../report/run.js";
import { castOf } from "./cast.js";
import { endingOf, type Telling } from "./ending.js";
import { Printer, type Show } from "./printer.js";
import { Recipes } from "./recipes.js";
import { ATTACKER, numbering, stepStories } from "./steps.js";

export function processStory(model: ProcessModel, position: number, run: ProcessRun, verbose: boolean): RunStory {
  const machine = replayed(model, run);
  const query = model.queries[position];
  const numbers = numbering(machine, query, run, verbose);
  const actors = [...numbers.keys()]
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
  const { moments } = machine;
  const recipes = new Recipes(moments, numbers, show, verbose);
  const events = stepStories(telling, recipes);
  const finale = run.violation.flat().flatMap((time) => {
    const { step, learnt } = moments[time ?? -1] ?? {};
    if (step?.kind === "send") return recipes.forKnowledge(step.message);
    return learnt && !numbers.has(time!) ? recipes.forKnowledge(time!) : [];
  });
  return { events, finale: [...new Set(finale)], conclusion: endingOf(telling, query, run.violation) };
}

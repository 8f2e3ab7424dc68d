/* A copy of a process with an event wherever a run may fail to arrive, so that the usual translation can ask about it. */
import { variablesFrom } from "../../../logic/substitution.js";
import { apply, type Sym } from "../../../logic/term.js";
import type { Fact } from "../../../model/process-query.js";
import { partsOf } from "../../../model/process-walk.js";
import type { Expression, Process, ProcessModel } from "../../../model/process.js";

/** The start of what follows a step that may stop a thread, or of its `else`. */
export interface Marker {
  readonly step: Process;
  readonly branch: "next" | "otherwise";
  readonly event: Sym;
  /** The nearest marker on the way here. */
  readonly parent?: Marker;
}

export interface Marked {
  /** Its one query names all the markers' events. It assumes nothing, which can only let more runs through. */
  readonly model: ProcessModel;
  /** In the order of the text. */
  readonly markers: readonly Marker[];
  /** For each step, the nearest marker before it. */
  readonly above: ReadonlyMap<Process, Marker | undefined>;
}

export function marked(model: ProcessModel): Marked {
  const markers: Marker[] = [];
  const above = new Map<Process, Marker | undefined>();
  const pending: [Process, Marker | undefined][] = [[model.process, undefined]];
  while (pending.length > 0) {
    const [step, parent] = pending.pop()!;
    above.set(step, parent);
    const mark = (branch: Marker["branch"]): Marker => {
      markers.push({ step, branch, parent, event: model.signature.predicate(`@${branch}${step.id}`, 0) });
      return markers.at(-1)!;
    };
    const next = "next" in step && mayStop(step) ? mark("next") : parent;
    if ("otherwise" in step && step.otherwise.kind !== "nil") pending.push([step.otherwise, mark("otherwise")]);
    if ("next" in step) pending.push([step.next, next]);
    if (step.kind === "parallel") for (const branch of step.branches.toReversed()) pending.push([branch, parent]);
  }

  const events = new Map(markers.map(({ step, branch, event }) => [`${branch} ${step.id}`, event]));
  const after = (step: Process, branch: Marker["branch"], next: Process): Process => {
    const event = events.get(`${branch} ${step.id}`);
    return event ? { kind: "event", id: step.id, span: step.span, event, args: [], next } : next;
  };
  const process = rebuilt([...above.keys()], (step) => {
    const copy = "next" in step ? { ...step, next: after(step, "next", step.next) } : step;
    return "otherwise" in copy ? { ...copy, otherwise: after(step, "otherwise", copy.otherwise) } : copy;
  });
  return { model: askingFor([...events.values()], { ...model, process }), markers, above };
}

/** The original model in which each of these steps is preceded by an event that shows the values of its operands. */
export function probed(
  original: ProcessModel,
  { above }: Marked,
  operands: ReadonlyMap<number, readonly Expression[]>,
): { model: ProcessModel; events: Map<number, Sym> } {
  const events = new Map(
    [...operands].map(([id, args]) => [id, original.signature.predicate(`@operands${id}`, args.length)]),
  );
  const process = rebuilt([...above.keys()], (step) => {
    const { id, span } = step;
    const event = events.get(id);
    if (!event) return step;
    const probe: Process = { kind: "event", id, span, event, args: operands.get(id)!, next: { kind: "nil", id, span } };
    return { kind: "parallel", id, span, branches: [probe, step] };
  });
  return { model: askingFor([...events.values()], { ...original, process }), events };
}

/** Copies a process from its ends upwards. `steps` has each before those that follow it, and the whole first. */
function rebuilt(steps: readonly Process[], change: (step: Process) => Process): Process {
  const copies = new Map<Process, Process>();
  for (const step of steps.toReversed()) {
    let copy = step;
    if ("next" in copy) copy = { ...copy, next: copies.get(copy.next)! };
    if ("otherwise" in copy) copy = { ...copy, otherwise: copies.get(copy.otherwise) ?? copy.otherwise };
    if (copy.kind === "parallel") copy = { ...copy, branches: copy.branches.map((branch) => copies.get(branch)!) };
    copies.set(step, change(copy));
  }
  return copies.get(steps[0])!;
}

function askingFor(events: readonly Sym[], model: ProcessModel): ProcessModel {
  const premises = events.map((symbol): Fact => ({
    kind: "event",
    event: apply(symbol, variablesFrom(0, symbol.arity)),
    isInjective: false,
  }));
  const statement = { premises, conclusion: { kind: "or", parts: [] }, types: [], names: [], variables: [] } as const;
  const query = { ...statement, kind: "correspondence", text: "", isLemma: false, span: model.process.span } as const;
  return { ...model, queries: [query], assumptions: [] };
}

function mayStop(step: Process): boolean {
  if (["in", "if", "get", "suchthat", "sync"].includes(step.kind)) return true;
  if (step.kind === "bind") return false;
  return (step.kind === "let" && step.pattern.kind !== "variable") || partsOf(step).some(mayFail);
}

function mayFail(part: Process | Expression): boolean {
  return part.kind !== "variable" && (part.kind !== "construct" || part.args.some(mayFail));
}

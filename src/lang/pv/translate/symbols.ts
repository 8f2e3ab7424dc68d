/*
 * The symbols that the translations of a model share, and what they need to know of its text. A symbol's name depends
 * on the model alone, so that a certificate means the same whichever translations came before.
 */
import { listAt } from "../../../base/lists.js";
import type { Naturals } from "../../../logic/problem.js";
import type { Sym } from "../../../logic/term.js";
import {
  askedBinders,
  type BoundName,
  type Conclusion,
  type Correspondence,
  type Fact,
} from "../../../model/process-query.js";
import { bindersOf, walk } from "../../../model/process-walk.js";
import type { Binder, Expression, Point, Process, ProcessModel, Restriction } from "../../../model/process.js";
import { Namer } from "../../../report/names.js";

/** The arguments of a name start with its sessions and then the variables by which queries tell its copies apart. */
export interface NameLayout {
  readonly stem: string;
  readonly sessions: number;
  readonly asked: readonly Binder[];
}

const ATTACKER_NAME = "attacker_name";
const known = new WeakMap<ProcessModel, ModelSymbols>();

export function symbolsOf(model: ProcessModel): ModelSymbols {
  if (!known.has(model)) known.set(model, new ModelSymbols(model));
  return known.get(model)!;
}

export class ModelSymbols {
  /** The phases that the process enters or a statement names, in order. Any other is like the one before it. */
  readonly phases: readonly number[];
  readonly attacker: readonly Sym[];
  readonly mess: readonly Sym[];
  readonly table: readonly Sym[];
  readonly end: Sym;
  readonly begin: Sym;
  /** `received(occurrence, message)`, for `precise`. */
  readonly received: Sym;
  /** `value(secret, message)`: a binder that a query `secret x` asks about takes the message. */
  readonly value: Sym;
  readonly attackerName: Sym;
  readonly naturals: Naturals;
  readonly layouts = new Map<Restriction, NameLayout>();
  /** By level: one predicate for each tag, which says that a thread has arrived there. */
  readonly barriers = new Map<number, Sym[]>();
  /** By the point of a `sync`. */
  readonly arrivals = new Map<number, Sym>();
  /** By the point of a step that gives a clause. */
  readonly macros = new Map<number, string>();
  /** The step that binds each variable that a query `secret x` is about. */
  readonly binding = new Map<Binder, Process | Expression>();
  private readonly taken: ReadonlySet<string>;

  constructor(private readonly model: ProcessModel) {
    const { signature, builtIn } = model;
    this.taken = new Set(signature.symbols.flatMap(({ kind, name }) => (kind === "predicate" ? name : [])));
    const statements = [...model.queries.filter((query) => "premises" in query), ...model.assumptions];
    const facts = [...statements.flatMap(factsOf), ...model.hints.map(({ fact }) => fact)];
    const phases = new Set([0, ...facts.flatMap((fact) => ("phase" in fact ? fact.phase : []))]);
    this.survey(
      phases,
      [...statements, ...model.hints].flatMap(({ names }) => names),
    );

    this.phases = [...phases].sort((left, right) => left - right);
    const byPhase = (stem: string, arity: number): Sym[] => {
      const symbols: Sym[] = [];
      for (const phase of this.phases) symbols[phase] = this.predicate(phase > 0 ? `${stem}_p${phase}` : stem, arity);
      return symbols;
    };
    this.attacker = byPhase("attacker", 1);
    this.mess = byPhase("mess", 2);
    this.table = byPhase("table", 1);
    this.end = this.predicate("event", 2);
    this.begin = this.predicate("happened", 2);
    this.received = this.predicate("received", 2);
    this.value = this.predicate("value", 2);
    this.attackerName = signature.function(`${ATTACKER_NAME}[]`, 1);
    this.naturals = {
      zero: builtIn.zero.symbol,
      successor: builtIn.successor,
      isNatural: this.predicate("is_nat", 1),
      isNotNatural: this.predicate("is_not_nat", 1),
      atLeast: this.predicate("at_least", 2),
    };
  }

  /** A predicate that is none of the model's. */
  predicate(stem: string, arity: number): Sym {
    let name = stem;
    while (this.taken.has(name)) name += "_";
    return this.model.signature.predicate(name, arity);
  }

  /** No identifier has an `@`, so these are none of the model's. */
  occurrence({ id }: Point, arity: number): Sym {
    return this.model.signature.function(`@${id}[]`, arity);
  }

  private survey(phases: Set<number>, names: readonly BoundName[]): void {
    const stems = new Namer((name) => name, [ATTACKER_NAME]);
    const tags = new Namer((name) => name);
    const tagged = new Map<string, Sym>();
    const secrets = new Set(this.model.queries.flatMap((query) => (query.kind === "secret" ? query.binders : [])));
    walk(this.model.process, (point, { replications, macro }) => {
      if (secrets.size > 0)
        for (const binder of bindersOf(point)) if (secrets.has(binder)) this.binding.set(binder, point);
      if (macro && point.kind !== "variable" && point.kind !== "construct") this.macros.set(point.id, macro);
      if (point.kind === "phase") phases.add(point.phase);
      if (point.kind === "new") {
        const { restriction } = point;
        this.layouts.set(restriction, {
          stem: `${stems.claim(restriction.binder.name)}[]`,
          sessions: replications,
          asked: askedBinders(names, restriction),
        });
      }
      if (point.kind !== "sync") return;
      const key = `${point.barrier} ${point.tag}`;
      if (!tagged.has(key)) {
        tagged.set(key, this.predicate(tags.claim(`at_sync_${point.barrier}`), 0));
        listAt(this.barriers, point.barrier).push(tagged.get(key)!);
      }
      this.arrivals.set(point.id, tagged.get(key)!);
    });
  }
}

/** Its premises, and all facts in its conclusion. */
export function factsOf({ premises, conclusion }: Pick<Correspondence, "premises" | "conclusion">): Fact[] {
  return [...premises, ...factsIn(conclusion)];
}

export function factsIn(conclusion: Conclusion): Fact[] {
  if (conclusion.kind === "nested") return [conclusion.premise, ...factsIn(conclusion.conclusion)];
  return "parts" in conclusion ? conclusion.parts.flatMap(factsIn) : [conclusion];
}

/* Checks that evidence proves each property that a protocol's goal asks for. The translations are trusted. */
import type { Correspondences, TranslatedProof } from "../evidence/evidence.js";
import type { Problem } from "../logic/problem.js";
import type { ClauseCorrespondence, CorrespondenceSetting } from "../model/correspondence.js";
import type { Property, Protocol } from "../model/protocol.js";
import { checkCorrespondences } from "./correspondence/correspondence.js";
import type { Compiler } from "./saturation/secrecy.js";
import { below, list, record, refuse, type Untrusted } from "./untrusted.js";

/** What a protocol's proofs are checked against. Each method gives nothing if there is no such translation. */
export interface Translator {
  /** The clauses of the named translation, with the goal's secret as their one query. */
  secrecy(abstraction: unknown, goal: number): Problem | undefined;
  /** The clauses of the named translation with events, and the correspondence that stands for a property there. */
  events(
    abstraction: unknown,
  ): { setting: CorrespondenceSetting; correspondence(property: Property): ClauseCorrespondence } | undefined;
  readonly compile: Compiler;
}

/** `accepted` holds the correspondences that have been checked for another goal, and gains those of this one. */
export function checkProof(
  protocol: Protocol,
  goal: number,
  { abstraction, proof, correspondences = [] }: Untrusted<TranslatedProof>,
  translator: Translator,
  accepted: Set<string>,
  checkSecret: (problem: Problem, proof: unknown) => void,
): void {
  const open = new Set(kindsOf(protocol, goal));
  if (open.size === 0) refuse("the goal asks nothing that clauses can prove");
  if (proof !== undefined && open.delete("secrecy"))
    checkSecret(translator.secrecy(abstraction, goal) ?? refuse("the goal has no translation of that name"), proof);
  for (const entry of list(correspondences, "the correspondences")) {
    const fields = record<Correspondences>(entry, "the correspondences");
    const properties = list(fields.properties, "the properties").map((property) => readProperty(protocol, property));
    const text = JSON.stringify(entry);
    if (!accepted.has(text)) {
      const clauses = translator.events(fields.abstraction) ?? refuse("no translation of that name has events");
      checkCorrespondences(clauses.setting, properties.map(clauses.correspondence), fields.proofs);
      accepted.add(text);
    }
    for (const property of properties) if (property.goal === goal) open.delete(property.kind);
  }
  for (const kind of open) refuse(`the evidence has no proof of ${kind}`);
}

function kindsOf({ goals }: Protocol, goal: number): Property["kind"][] {
  const { secrecy, agreement } = goals[goal];
  const kinds = [secrecy && "secrecy", agreement && "agreement", agreement?.isInjective && "uniqueness"] as const;
  return kinds.filter((kind) => !!kind);
}

function readProperty(protocol: Protocol, property: unknown): Property {
  const fields = record<Property>(property, "a property");
  const goal = below(fields.goal, protocol.goals.length, "a goal");
  const kind = kindsOf(protocol, goal).find((asked) => asked === fields.kind);
  return { goal, kind: kind ?? refuse("the goal does not ask for that property") };
}

/* Which events the clauses must tell of, and how. Every event that is left out makes them smaller. */
import type { Sym } from "../../../logic/term.js";
import type { Conclusion, Correspondence, Fact } from "../../../model/process-query.js";
import { factsIn, factsOf } from "./symbols.js";

export interface EventUse {
  /** Clauses conclude these. */
  readonly ends: ReadonlySet<Sym>;
  /** What follows one of these has it as a hypothesis. */
  readonly begins: ReadonlySet<Sym>;
  /** Each execution of these has an occurrence of its own. */
  readonly counted: ReadonlySet<Sym>;
  /** Those of them that a conclusion asks for injectively. */
  readonly injective: ReadonlySet<Sym>;
}

export function eventUse(asked: readonly Correspondence[], assumed: readonly Correspondence[]): EventUse {
  const [ends, begins, counted] = [new Set<Sym>(), new Set<Sym>(), new Set<Sym>()];
  const injective = new Set<Sym>();
  const add = (facts: readonly Fact[], ...sets: Set<Sym>[]): void => {
    for (const fact of facts) if (fact.kind === "event") for (const set of sets) set.add(fact.event.symbol);
  };
  for (const statement of asked) {
    const facts = factsOf(statement);
    add(statement.premises, ends);
    add(factsIn(statement.conclusion), begins);
    add(facts.filter(isInjective), counted);
    add(factsIn(statement.conclusion).filter(isInjective), injective);
    add([...nestedPremises(statement.conclusion), ...timedFacts(facts)], ends, begins, counted);
  }
  for (const statement of assumed) {
    const facts = factsOf(statement);
    add(facts, begins);
    add(timedFacts(facts), counted);
  }
  return { ends, begins, counted, injective };
}

export function isInjective(fact: Fact): boolean {
  return fact.kind === "event" && fact.isInjective;
}

function nestedPremises(conclusion: Conclusion): Fact[] {
  if (conclusion.kind === "nested") return [conclusion.premise, ...nestedPremises(conclusion.conclusion)];
  return "parts" in conclusion ? conclusion.parts.flatMap(nestedPremises) : [];
}

/** Those whose times are compared. */
function timedFacts(facts: readonly Fact[]): Fact[] {
  const compared = facts.flatMap((fact) => (fact.kind === "times" ? [fact.left, fact.right] : []));
  return facts.filter(({ time }) => time !== undefined && compared.includes(time));
}

/* A correspondence in the form that the search uses: atoms for premises, and a disjunction of conjunctions. */
import { TermTooLarge } from "../../base/limits.js";
import { choices } from "../../base/lists.js";
import type { Problem } from "../../logic/problem.js";
import { apply, type Term, variable } from "../../logic/term.js";
import type { ClauseConclusion, ClauseCorrespondence, ClauseFact, RunVocabulary } from "../../model/correspondence.js";
import { variablesIn } from "./unifier.js";

/** An atom that holds at some time. For an event it is `begin(event, occurrence)`, with a variable for the latter. */
export interface TimedAtom {
  readonly atom: Term;
  /** A variable of its own if the user gave it none. */
  readonly time: number;
  /** For an injective event, a number that tells it from the statement's others. */
  readonly injection?: number;
}

export interface Order {
  readonly relation: "=" | "<>" | "<" | "<=";
  readonly left: number;
  readonly right: number;
}

export interface Conjunction {
  readonly atoms: readonly TimedAtom[];
  /** Equalities, disequalities and arithmetic, as the problem writes them. */
  readonly constraints: readonly Term[];
  readonly orders: readonly Order[];
}

export interface Statement {
  readonly variableCount: number;
  /** The variables of the premises. */
  readonly universal: ReadonlySet<number>;
  readonly premises: Conjunction;
  readonly disjuncts: readonly Conjunction[];
}

const MAX_DISJUNCTS = 4096;
const TRUE: Conjunction = { atoms: [], constraints: [], orders: [] };

/** Each fact takes two new variables, for its occurrence and its time. `A ==> B` inside means `A`, and `B` no later. */
export function statementOf(source: ClauseCorrespondence, problem: Problem, { begin }: RunVocabulary): Statement {
  let { variableCount } = source;
  const literal = (fact: ClauseFact, deadline?: number): Conjunction => {
    if (fact.kind === "times") return { ...TRUE, orders: [fact] };
    if (fact.kind !== "event" && fact.kind !== "atom") return { ...TRUE, constraints: [constraintOf(fact, problem)] };
    const own = variableCount;
    variableCount += 2;
    const time = fact.time ?? own + 1;
    const atom =
      fact.kind === "atom"
        ? { atom: fact.atom, time }
        : { atom: apply(begin, [fact.event, variable(own)]), time, injection: fact.isInjective ? own : undefined };
    const orders: Order[] = deadline === undefined ? [] : [{ relation: "<=", left: time, right: deadline }];
    return { atoms: [atom], constraints: [], orders };
  };
  const disjunctsOf = (part: ClauseConclusion, deadline?: number): Conjunction[] => {
    if (part.kind === "nested") {
      const premise = literal(part.premise, deadline);
      return disjunctsOf(part.conclusion, premise.atoms[0]?.time ?? deadline).map((rest) => joined([premise, rest]));
    }
    if (!("parts" in part)) return [literal(part, deadline)];
    const parts = part.parts.map((inner) => disjunctsOf(inner, deadline));
    if (part.kind === "or") return parts.flat();
    if (parts.reduce((count, { length }) => count * length, 1) > MAX_DISJUNCTS)
      throw new TermTooLarge(`the conclusion has more than ${MAX_DISJUNCTS} alternatives`);
    return choices(parts).map(joined);
  };
  const stated = joined(source.premises.map((fact) => literal(fact)));
  // Premises with one time variable say more than their atoms do.
  const times = stated.atoms.map(({ time }) => time);
  const shared = times.filter((time, i) => times.indexOf(time) < i);
  const orders = [...stated.orders, ...shared.map((time): Order => ({ relation: "=", left: time, right: time }))];
  const premises = { ...stated, orders };
  const disjuncts = disjunctsOf(source.conclusion);
  const universal = new Set(variablesIn([...premises.atoms.map(({ atom }) => atom), ...premises.constraints]));
  return { variableCount, universal, premises, disjuncts };
}

function joined(parts: readonly Conjunction[]): Conjunction {
  return {
    atoms: parts.flatMap(({ atoms }) => atoms),
    constraints: parts.flatMap(({ constraints }) => constraints),
    orders: parts.flatMap(({ orders }) => orders),
  };
}

function constraintOf(fact: Exclude<ClauseFact, { kind: "event" | "atom" | "times" }>, problem: Problem): Term {
  const { signature, naturals } = problem;
  if (fact.kind === "is_nat") return apply(naturals!.isNatural, [fact.value]);
  const { kind, left, right } = fact;
  if (kind === "=" || kind === "<>") return apply(kind === "=" ? signature.equals : signature.differs, [left, right]);
  return apply(naturals!.atLeast, [left, kind === ">" ? apply(naturals!.successor, [right]) : right]);
}

/** Constraints of which one holds exactly if this one does not. None if the atom is no constraint. */
export function negationsOf({ symbol, args }: Term, { signature, naturals }: Problem): Term[] {
  if (symbol === signature.equals) return [apply(signature.differs, args)];
  if (symbol === signature.differs) return [apply(signature.equals, args)];
  if (symbol === naturals?.isNatural) return [apply(naturals.isNotNatural, args)];
  if (symbol === naturals?.isNotNatural) return [apply(naturals.isNatural, args)];
  if (symbol !== naturals?.atLeast) return [];
  const smaller = apply(symbol, [args[1], apply(naturals.successor, [args[0]])]);
  return [smaller, ...args.map((arg) => apply(naturals.isNotNatural, [arg]))];
}

/** The premises whose executions count in an injective correspondence: those marked so, or else all the events. */
export function countedPremises({ premises: { atoms } }: Statement, { begin }: RunVocabulary): number[] {
  const marked = [...atoms.keys()].filter((i) => atoms[i].injection !== undefined);
  return marked.length > 0 ? marked : [...atoms.keys()].filter((i) => atoms[i].atom.symbol === begin);
}

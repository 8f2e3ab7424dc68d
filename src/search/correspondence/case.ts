/*
 * A case stands for the runs in which, for some values of its variables, its facts happened in the order that it gives
 * and its constraints hold. A step asks the engine a goal that is true of those runs, and each solution gives a
 * smaller case. Together they cover the first.
 */
import { variablesFrom } from "../../logic/substitution.js";
import { apply, Sym, type Term, variable } from "../../logic/term.js";
import type { CorrespondenceSetting, RunVocabulary } from "../../model/correspondence.js";
import type { HornGoal, Solution } from "../horn/solution.js";
import type { Statement } from "./statement.js";
import { type Bindings, instantiator, noBindings, Unifier } from "./unifier.js";

export interface Case {
  readonly variableCount: number;
  /** By variable of the statement. Those of existential variables mean nothing. */
  readonly values: readonly Term[];
  /** The premises come first. A fact keeps its position in every smaller case. */
  readonly facts: readonly Fact[];
  readonly constraints: readonly Term[];
  /** Whether the engine has seen all of it together, so that asking again would tell nothing new. */
  readonly isSettled: boolean;
  readonly origin?: CaseOrigin;
}

/** One moment of a run. An event is `begin(event, occurrence)`, even if it is a premise. */
export interface Fact {
  readonly atom: Term;
  /** It is no later than the latest of these facts. A premise has no bound. */
  readonly bound?: readonly number[];
  /** It is even strictly earlier. */
  readonly isStrict?: boolean;
  /** Clauses define it, and it has no derivation yet. */
  readonly isOpen?: boolean;
  /** What had to come before it is among the facts. */
  readonly isTraced?: boolean;
}

export type CaseOrigin =
  | { readonly kind: "step"; readonly parent: Case; readonly step: Step; readonly solution: Solution }
  | { readonly kind: "pair"; readonly sides: readonly [Case, Case] };

/** Each list of assumptions gives a goal, with the case's constraints and these facts. One of the lists must hold. */
export type Step = { readonly facts: readonly number[]; readonly assumptions: readonly (readonly Term[])[] } &
  /** How did the facts come about? With `unfolds`, the fact itself is no answer. */
  (
    | { readonly rule: "trace"; readonly unfolds?: boolean }
    /** A constraint holds, or fails in one of the ways in which it can. */
    | { readonly rule: "split" }
    /** Terms that belong to one session are equal. */
    | { readonly rule: "identify" }
    /** The conclusion holds of `earlier`, which are the premises under these values. */
    | { readonly rule: "induct"; readonly earlier: readonly number[]; readonly values: readonly Term[] }
  );

export function firstCase({ variableCount, premises }: Statement): Case {
  const facts = premises.atoms.map(({ atom }) => ({ atom }));
  return {
    variableCount,
    values: variablesFrom(0, variableCount),
    facts,
    constraints: premises.constraints,
    isSettled: false,
  };
}

export function goalOf(parent: Case, step: Step, assumed: readonly Term[], setting: CorrespondenceSetting): HornGoal {
  const { begin, end } = setting.vocabulary;
  const atoms = step.facts.map((i) => {
    const { symbol, args } = parent.facts[i].atom;
    if (step.rule !== "trace") return parent.facts[i].atom;
    return apply(symbol === begin ? end : (setting.induction?.lastSteps.get(symbol) ?? symbol), args);
  });
  return { atoms: [...atoms, ...parent.constraints, ...assumed], answer: variablesFrom(0, parent.variableCount) };
}

export function childOf(
  parent: Case,
  step: Step,
  assumed: readonly Term[],
  solution: Solution,
  setting: CorrespondenceSetting,
): Case {
  const { problem, vocabulary } = setting;
  const instance = instantiator((index) => solution.answer[index]);
  const isEvent = (atom: Term): boolean => atom.symbol === vocabulary.begin;
  const isTrace = step.rule === "trace";
  const facts = parent.facts.map((fact, i): Fact => {
    const atom = instance(fact.atom);
    if (!step.facts.includes(i)) return { ...fact, atom };
    const isOpen = !isTrace && solution.unresolved.includes(atom);
    return { ...fact, atom, isOpen, isTraced: fact.isTraced || (isTrace && step.facts.length === 1) };
  });
  const known = new Set(isTrace ? [] : step.facts.map((i) => facts[i].atom));
  const servesEvents = step.facts.every((i) => isEvent(facts[i].atom));
  for (const atom of [...solution.blocking, ...solution.unresolved]) {
    const isStrict = isTrace && (servesEvents || isEvent(atom));
    if (!known.has(atom)) facts.push({ atom, bound: step.facts, isStrict, isOpen: solution.unresolved.includes(atom) });
  }
  // The answer has taken the equalities in.
  const kept = [...parent.constraints, ...assumed].filter(({ symbol }) => symbol !== problem.signature.equals);
  const isWhole = !parent.origin && step.facts.length === parent.facts.length;
  return {
    variableCount: solution.variableCount,
    values: parent.values.map(instance),
    facts,
    constraints: [...new Set([...kept.map(instance), ...solution.constraints])],
    isSettled: !isTrace || (isWhole && (step.facts.length === 1 || !problem.lemmas?.length)),
    origin: { kind: "step", parent, step, solution },
  };
}

/** Renames the variables of one side of a pair: the first side gets the even numbers, the second the odd. */
export function onSide(side: number): (term: Term) => Term {
  return instantiator((index) => variable(2 * index + side));
}

/** Both cases in one run, where the two events at these positions are one execution. */
export function pairOf(sides: readonly [Case, Case], shared: readonly [number, number]): Case {
  const renamings = [onSide(0), onSide(1)];
  const facts = sides.flatMap((side, i) =>
    side.facts.map((fact) => ({
      ...fact,
      atom: renamings[i](fact.atom),
      bound: fact.bound?.map((position) => position + i * sides[0].facts.length),
    })),
  );
  const [one, other] = sides.map((side, i) => renamings[i](side.facts[shared[i]].atom));
  const equalities = one.args.map((arg, i) => apply(one.symbol.signature.equals, [arg, other.args[i]]));
  return {
    variableCount: 2 * Math.max(sides[0].variableCount, sides[1].variableCount),
    values: [],
    facts,
    constraints: [...sides.flatMap((side, i) => side.constraints.map(renamings[i])), ...equalities],
    isSettled: false,
    origin: { kind: "pair", sides },
  };
}

/** Two terms with one key belong to one session, and so are equal in every run. Most terms have none. */
export function sessionKey({ symbol, args }: Term, { sessions }: RunVocabulary): string | undefined {
  const positions = sessions.get(symbol);
  return positions && `${symbol.id}:${positions.map((position) => args[position].id).join()}`;
}

/** Whether the atom asks only that the attacker know the value of a variable, which it always can. */
export function isTrivial({ args }: Term): boolean {
  return args.length === 1 && args[0].variable >= 0;
}

/** Whether one solution of a goal is an instance of another. It takes the first match for each hypothesis. */
export function covers(general: Case, special: Case): boolean {
  const [one, other] = [general, special].map(
    ({ origin }) => (origin as Extract<CaseOrigin, { kind: "step" }>).solution,
  );
  const unifier = new Unifier(undefined);
  const apart = instantiator((index) => variable(other.variableCount + index));
  const start = noBindings(other.variableCount, other.variableCount + one.variableCount);
  const targets = [...other.blocking, ...other.unresolved, ...other.constraints];
  let [bindings]: (Bindings | undefined)[] = unifier.unifiers(
    one.answer.map((term, i) => [apart(term), other.answer[i]]),
    start,
  ).found;
  for (const atom of [...one.blocking, ...one.unresolved, ...one.constraints]) {
    const known: Bindings | undefined = bindings;
    if (!known) return false;
    [bindings] = targets.flatMap((target) => unifier.unifiers([[apart(atom), target]], known).found);
  }
  return bindings !== undefined;
}

/** The event of a `begin`, and the predicate of any other atom. */
export function nameOf({ symbol, args }: Term, { begin }: RunVocabulary): Sym {
  return symbol === begin ? args[0].symbol : symbol;
}

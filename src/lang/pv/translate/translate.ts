/* From a process model to Horn clauses. docs/translation.md says why they describe every run. */
import { type Theory, unfoldedTheory } from "../../../algebra/equations/theory.js";
import { type Recognised, recogniseGroups } from "../../../algebra/theories/recognition.js";
import { Bindings } from "../../../attacker/symbolic/bindings.js";
import { Conditions } from "../../../attacker/symbolic/conditions.js";
import { exactTheoryOf } from "../../../attacker/symbolic/exact-theory.js";
import { GroupUnifier } from "../../../attacker/symbolic/group-unifier.js";
import type { Constraint } from "../../../attacker/symbolic/state.js";
import { NO_EQUATIONS, Unifier } from "../../../attacker/symbolic/unifier.js";
import { listAt } from "../../../base/lists.js";
import type { Abstraction } from "../../../evidence/process-proof.js";
import { type Lemma, nameOfStatement, type Problem } from "../../../logic/problem.js";
import { apply, type Term, variable } from "../../../logic/term.js";
import { type ClauseCorrespondence, keepingToRuns } from "../../../model/correspondence.js";
import { type Correspondence, termsOf } from "../../../model/process-query.js";
import type { Binder, ProcessModel } from "../../../model/process.js";
import { AttackerClauses } from "./attacker-clauses.js";
import { ClauseList } from "./clause-list.js";
import { eventUse } from "./events.js";
import { Forms } from "./forms.js";
import { ProcessClauses } from "./process-clauses.js";
import { Statements } from "./statements.js";
import { factsIn, factsOf, type ModelSymbols, symbolsOf } from "./symbols.js";
import type { Translation } from "./translation.js";
import { Types } from "./types.js";

/** How far equations are unfolded where they cannot be compiled away. */
const UNFOLDING = 2;
/** A weight above any that a user gives. */
const NEVER = 1e9;

const known = new WeakMap<ProcessModel, Map<string, WeakRef<Translation>>>();

/** It cannot pause, so it belongs inside `budget.guard`. */
export function translate(model: ProcessModel, abstraction: Abstraction): Translation {
  if (!known.has(model)) known.set(model, new Map());
  const { queries, lemmas, precise, byInduction, coarseNames } = abstraction;
  const key = JSON.stringify([queries, lemmas, precise, !!byInduction, !!coarseNames]);
  const translation = known.get(model)!.get(key)?.deref() ?? translateAnew(model, abstraction);
  known.get(model)!.set(key, new WeakRef(translation));
  return translation;
}

/** The abstraction that is tried first: one set of clauses for all queries. */
export function firstAbstraction({ queries }: ProcessModel): Abstraction {
  const positions = queries.flatMap(({ kind }, position) => (kind === "unchecked" ? [] : position));
  return { queries: positions, lemmas: [], precise: [] };
}

function translateAnew(model: ProcessModel, abstraction: Abstraction): Translation {
  const { signature } = model;
  const symbols = symbolsOf(model);
  const { theory, incompleteness } = theoryOf(model);
  const unifier = unifierOf(model, theory);
  const conditions = new Conditions(model.builtIn, unifier);
  const forms = new Forms(incompleteness ? NO_EQUATIONS : theory);
  const list = new ClauseList(signature, symbols.naturals, conditions, forms);
  const types = model.ignoresTypes ? undefined : new Types(model, symbols, theory);

  const statementsAt = (positions: readonly number[]): Correspondence[] =>
    positions.map((position) => model.queries[position]).filter((query) => query.kind === "correspondence");
  const asked = statementsAt(abstraction.queries);
  const assumed = [...orderedAssumptions(model), ...statementsAt(abstraction.lemmas)].filter(
    (statement) => !types || !dependsOnTypes(statement, types),
  );
  const secretOf = (query: number): Term => signature.constant(`@query${query + 1}`);
  const secrets = new Map<Binder, Term[]>();
  for (const position of abstraction.queries) {
    const query = model.queries[position];
    if (query.kind === "secret") for (const binder of query.binders) listAt(secrets, binder).push(secretOf(position));
  }

  const attacker = new AttackerClauses(model, symbols, conditions, list);
  attacker.computations();
  addDefinitions(model, list);
  const definitions = [...list.clauses];
  const events = eventUse(asked, abstraction.byInduction ? [...assumed, ...asked] : assumed);
  const process = new ProcessClauses({ model, abstraction, symbols, events, secrets, types, unifier, list });
  process.translate();
  const askedPhases = asked.flatMap(factsOf).flatMap((fact) => (fact.kind === "mess" ? fact.phase : []));
  for (const phase of new Set([...process.channelPhases, ...askedPhases])) attacker.channels(phase);
  for (const table of process.tables) attacker.keep(table);
  const heads = [...model.constructors.keys(), ...process.names.keys()].filter(({ kind }) => kind === "function");
  for (const [type, predicate] of types?.predicates ?? [])
    attacker.typing(
      predicate,
      heads.filter((head) => types!.allows(type, head)),
    );

  const statements = new Statements(model, symbols, process.names, types);
  const correspondencesOf = (position: number): ClauseCorrespondence[] => {
    const query = model.queries[position];
    return query.kind === "correspondence" ? statements.obligations(query) : [statements.secrecy(secretOf(position))];
  };
  const concludesAtoms = asked.some(({ conclusion }) =>
    factsIn(conclusion).some(({ kind }) => ["attacker", "mess", "table", "predicate"].includes(kind)),
  );
  const { selection, underivable } = statements.hints();
  const typeTests = [...(types?.predicates.values() ?? [])].map((predicate) => apply(predicate, [variable(0)]));
  const blocking = [...model.predicates.values()].flatMap(({ symbol, isBlocking }) => (isBlocking ? symbol : []));
  const problem: Problem = {
    signature,
    clauses: list.clauses,
    equations: [],
    queries: [],
    universals: list.universals,
    naturals: symbols.naturals,
    blocking: [symbols.begin, symbols.received, ...blocking],
    compiled:
      model.equations.length === 0
        ? undefined
        : {
            variants: [...theory.variants.values()].flat().map(({ left, right }) => ({ left, right })),
            reducible: [...theory.reductions.map(({ left }) => left), ...forms.laterPatterns(list.clauses)],
          },
    lemmas: [
      ...(process.usesPrecise ? [receivedOnce(symbols)] : []),
      ...(concludesAtoms ? [keepingToRuns(symbols.end)] : []),
    ],
    hints: {
      selection: [
        ...selection,
        ...typeTests.map((pattern) => ({ pattern, wildcards: [], weight: -NEVER, on: "hypothesis" as const })),
      ],
      underivable,
    },
  };
  return {
    model,
    abstraction,
    problem,
    vocabulary: { ...symbols, names: process.names },
    runs: {
      end: symbols.end,
      begin: symbols.begin,
      sessions: new Map([...process.sessionCounts].map(([head, count]) => [head, [...Array(count).keys()]])),
      definitions,
      stores: symbols.phases.flatMap((phase) => [symbols.mess[phase], symbols.table[phase]]),
    },
    assumed: assumed.flatMap((statement) => statements.correspondences(statement)),
    incompleteness,
    induced: abstraction.byInduction ? abstraction.queries.flatMap(correspondencesOf) : [],
    correspondencesOf,
    originOf: (clause) => list.origins[clause](),
  };
}

/** Beside other equations a homomorphism of xor gives no proof either way, and unfolding them all finds more attacks. */
function groupsOf(model: ProcessModel): Recognised | undefined {
  const groups = recogniseGroups(model);
  return model.xor && groups?.others.length ? undefined : groups;
}

const groupUnifiers = new WeakMap<ProcessModel, GroupUnifier>();

/** With groups it is one for the model, so that it can say whether any translation has missed a unifier. */
export function unifierOf(model: ProcessModel, theory: Theory): Unifier {
  const groups = groupsOf(model);
  if (!groups) return new Unifier(model.signature, theory);
  if (!groupUnifiers.has(model)) groupUnifiers.set(model, new GroupUnifier(groups));
  return groupUnifiers.get(model)!;
}

export function theoryOf(model: ProcessModel): { theory: Theory; incompleteness?: string } {
  const { equations } = model;
  if (groupsOf(model))
    return { theory: NO_EQUATIONS, incompleteness: "saturation does not follow the laws of a group" };
  const theory = equations.length > 0 ? exactTheoryOf(model) : NO_EQUATIONS;
  if ("variants" in theory) return { theory };
  const steps = unfoldedTheory(equations, UNFOLDING);
  let next = steps.next();
  while (!next.done) next = steps.next();
  return { theory: next.value, incompleteness: `the equation at ${nameOfStatement(theory.equation)} ${theory.why}` };
}

/** The clauses that define the model's predicates. */
function addDefinitions({ signature, clauses }: ProcessModel, list: ClauseList): void {
  for (const [position, { hypotheses, conclusions, variables, label, span }] of clauses.entries()) {
    const isTest = ({ symbol }: Term): boolean => symbol === signature.differs;
    const constraints = hypotheses
      .filter(isTest)
      .map(({ args }): Constraint => ({ kind: "differs", lefts: [args[0]], rights: [args[1]], universals: [0, 0] }));
    list.add(
      {
        hypotheses: hypotheses.filter((atom) => !isTest(atom)),
        conclusion: conclusions[0],
        label,
        span,
        names: variables.map((name, i) => [variable(i), name]),
        origin: () => ({ kind: "definition", clause: position }),
      },
      { bindings: new Bindings(variables.length), constraints },
    );
  }
}

/**
 * The search takes the events of an assumed conclusion for earlier ones. Once a restriction looks ahead, a part of a run
 * that counts need not count itself, so the events that an axiom promises may come later too.
 */
function orderedAssumptions({ assumptions }: ProcessModel): readonly Correspondence[] {
  if (!assumptions.some(({ looksAhead }) => looksAhead)) return assumptions;
  return assumptions.filter(({ conclusion }) => factsIn(conclusion).every(({ kind }) => kind !== "event"));
}

/** `attacker(x)` speaks only of one type, which the clauses do not show. Such a statement cannot be assumed there. */
function dependsOnTypes({ premises }: Correspondence, types: Types): boolean {
  return premises.some(
    (fact) => (fact.kind === "attacker" || fact.kind === "mess") && types.hidesType(termsOf(fact).at(-1)!),
  );
}

/** One session takes a step once, and so with one value. */
function receivedOnce({ received }: ModelSymbols): Lemma {
  const [occurrence, first, second] = [0, 1, 2].map((index) => variable(index));
  return {
    premises: [apply(received, [occurrence, first]), apply(received, [occurrence, second])],
    cases: [[apply(received.signature.equals, [first, second])]],
    matchesConclusion: false,
  };
}

/* A correspondence with its conclusion in disjunctive normal form, and the check of a witness for it. */
import type { WitnessEvidence } from "../../evidence/correspondence-proof.js";
import type { Term } from "../../logic/term.js";
import type { ClauseConclusion, ClauseCorrespondence, ClauseFact } from "../../model/correspondence.js";
import { substitution, variablesOf } from "../saturation/unification.js";
import { EQUALS, type Node } from "../terms.js";
import { below, list, pick, record, refuse, type Untrusted } from "../untrusted.js";
import type { Case, Language, Relation } from "./language.js";

/** One place in the conclusion. `deadline` is the premise of the nested correspondence that it stands in. */
export interface ConclusionAtom {
  readonly fact: ClauseFact;
  readonly deadline?: ConclusionAtom;
}

type TimedFact = Extract<ClauseFact, { kind: "event" | "atom" }>;

export class Statement {
  readonly disjuncts: readonly (readonly ConclusionAtom[])[];
  readonly premises: readonly TimedFact[];
  /** The case whose facts are the premises. */
  readonly start: Case;
  private readonly universal: readonly Node[];

  constructor(
    readonly source: ClauseCorrespondence,
    private readonly language: Language,
    private readonly termAt: (row: unknown) => Node,
  ) {
    const { read, nodes } = language.logic;
    this.disjuncts = disjunctsOf(source.conclusion);
    this.premises = source.premises.filter(isTimed);
    const facts = this.premises.map((fact, i) => ({
      atom:
        fact.kind === "atom"
          ? read(fact.atom)
          : language.atom(
              language.setting.vocabulary.begin,
              read(fact.event),
              nodes.variable(source.variableCount + 2 * i),
            ),
    }));
    const constraints = this.constraintsOf(source.premises, read);
    this.universal = variablesOf([...facts.map(({ atom }) => atom), ...constraints]);
    this.start = {
      values: Array.from({ length: source.variableCount }, (_, i) => nodes.variable(i)),
      facts,
      constraints,
    };
  }

  /** Refuses the witness unless it makes the conclusion true. Returns the facts that stand for injective events. */
  checkWitness(current: Case, witness: Untrusted<WitnessEvidence>): Map<ConclusionAtom, number> {
    const { language } = this;
    const given = list(witness.values, "the values").map(this.termAt);
    const read = this.reader(
      this.start.values.map((unknown, i) => (this.universal.includes(unknown) ? current.values[i] : given[i])),
    );
    const literals = pick(this.disjuncts, witness.disjunct, "the disjunct");
    const timed = literals.flatMap((literal) => (isTimed(literal.fact) ? { literal, fact: literal.fact } : []));
    const chosen = list(witness.facts, "the facts");
    const positions = new Map<ConclusionAtom, number>();
    const times = new Map(
      this.premises.flatMap(({ time }, position) => (time === undefined ? [] : [[time, position]])),
    );
    const holds = (relation: Relation, left: number | undefined, right: number | undefined): boolean =>
      left !== undefined && right !== undefined && language.holds(current, relation, left, right);
    const demand = (isMet: boolean): void => {
      if (!isMet) refuse("the facts are not known to be in the order that the conclusion asks");
    };
    const defined = timed.filter(({ fact }, i) => chosen[i] === null && fact.kind === "atom");
    for (const [i, { literal, fact }] of timed.entries()) {
      if (defined.includes(timed[i])) continue;
      const position = this.matched(fact, read, current, chosen[i]);
      positions.set(literal, position);
      if (literal.deadline) demand(holds("<=", position, positions.get(literal.deadline)));
      if (fact.time !== undefined && times.has(fact.time)) demand(holds("=", position, times.get(fact.time)));
      else if (fact.time !== undefined) times.set(fact.time, position);
    }
    const facts = literals.map(({ fact }) => fact);
    const orders = facts.filter((fact) => fact.kind === "times");
    for (const { relation, left, right } of orders)
      if (!defined.some(({ fact }) => fact.time === left)) demand(holds(relation, times.get(left), times.get(right)));
    // What definitions prove holds once the facts that they use do, and before any event if they use none.
    for (const { literal, fact } of defined) {
      demand(
        fact.time === undefined ||
          (!times.has(fact.time) && defined.filter((other) => other.fact.time === fact.time).length === 1),
      );
      const limits = orders
        .filter(({ left }) => left === fact.time)
        .map(({ relation, right }) => ({ relation, later: times.get(right) }));
      if (literal.deadline) limits.push({ relation: "<=", later: positions.get(literal.deadline) });
      for (const { relation, later } of limits)
        demand(
          later !== undefined &&
            (relation === "<=" || (relation === "<" && language.isEvent(current.facts[later].atom))),
        );
      const isEarly = (position: number): boolean =>
        limits.every(({ relation, later }) => holds(relation, position, later));
      demandAll(
        [read((fact as Extract<TimedFact, { kind: "atom" }>).atom)],
        this.knownIn(current, isEarly, witness.definitions),
        language,
      );
    }
    demandAll(this.constraintsOf(facts, read), current.constraints, language);
    return new Map([...positions].filter(([{ fact }]) => fact.kind === "event" && fact.isInjective));
  }

  /** If the premises are these facts under the values: what each disjunct then says of the premises' variables. */
  consequences(current: Case, facts: readonly number[], rows: unknown): Node[][] {
    const read = this.reader(list(rows, "the values").map(this.termAt));
    const isPlain = this.source.premises.every(({ kind }) => kind === "event");
    if (!isPlain || facts.length !== this.premises.length) refuse("induction needs one event for each premise");
    const times = this.premises.flatMap(({ time }) => time ?? []);
    if (new Set(times).size < times.length) refuse("induction needs premises with times of their own");
    this.premises.forEach((premise, i) => this.matched(premise, read, current, facts[i]));
    const isUniversal = (fact: ClauseFact): boolean =>
      variablesOf(this.constraintsOf([fact], this.language.logic.read)).every((one) => this.universal.includes(one));
    return this.disjuncts.map((literals) =>
      this.constraintsOf(literals.map(({ fact }) => fact).filter(isUniversal), read),
    );
  }

  private matched(fact: TimedFact, read: (term: Term) => Node, current: Case, chosen: unknown): number {
    const { language } = this;
    const position = below(chosen, current.facts.length, "a fact");
    const { atom } = current.facts[position];
    const isMatch =
      fact.kind === "event"
        ? language.isEvent(atom) && language.areEqual(atom.args[0], read(fact.event))
        : this.isTrue(current, position) && language.areEqual(atom, read(fact.atom));
    return isMatch ? position : refuse(`fact ${position} is not the one that the correspondence asks for`);
  }

  /** Without a lemma on what clauses conclude, a set may derive through facts that did not happen. */
  private isTrue({ facts }: Case, position: number): boolean {
    const { logic } = this.language;
    return logic.keepsToRuns || !facts[position].bound || logic.isBlocking(facts[position].atom);
  }

  /** The case's constraints and usable facts, and what these instances of definitions make of them. */
  private knownIn(current: Case, isUsable: (position: number) => boolean, definitions: unknown): Node[] {
    const facts = current.facts.filter((_, i) => this.isTrue(current, i) && isUsable(i));
    const known = [...facts.map(({ atom }) => atom), ...current.constraints];
    for (const untrusted of list(definitions, "the definitions")) {
      const { clause, values } = record<WitnessEvidence["definitions"][number]>(untrusted, "a definition");
      const { hypotheses, conclusions } = pick(this.language.setting.vocabulary.definitions, clause, "a definition");
      const read = this.reader(list(values, "the values").map(this.termAt));
      if (conclusions.length === 1 && hypotheses.every((atom) => isKnown(read(atom), known, this.language)))
        known.push(read(conclusions[0]));
    }
    return known;
  }

  private constraintsOf(facts: readonly ClauseFact[], read: (term: Term) => Node): Node[] {
    return facts.flatMap((fact) =>
      isTimed(fact) || fact.kind === "times" ? [] : this.language.constraintOf(fact, read),
    );
  }

  private reader(values: readonly (Node | undefined)[]): (term: Term) => Node {
    const { nodes, read } = this.language.logic;
    return (term) => {
      const unknowns = variablesOf([read(term)]);
      const pairs = unknowns.map((one): [Node, Node] => [
        one,
        values[one.variable] ?? refuse("a variable has no value"),
      ]);
      return substitution(nodes, new Map(pairs))(read(term));
    };
  }
}

function isKnown(atom: Node, known: readonly Node[], language: Language): boolean {
  if (atom.head === EQUALS) return language.areEqual(atom.args[0], atom.args[1]);
  return known.some((other) => other.head === atom.head && language.areEqual(other, atom));
}

function demandAll(atoms: readonly Node[], known: readonly Node[], language: Language): void {
  if (!atoms.every((atom) => isKnown(atom, known, language)))
    refuse("the case does not have all that the witness needs");
}

function isTimed(fact: ClauseFact): fact is TimedFact {
  return fact.kind === "event" || fact.kind === "atom";
}

function disjunctsOf(part: ClauseConclusion, deadline?: ConclusionAtom): ConclusionAtom[][] {
  if (part.kind === "nested") {
    const premise = { fact: part.premise, deadline };
    return disjunctsOf(part.conclusion, isTimed(part.premise) ? premise : deadline).map((rest) => [premise, ...rest]);
  }
  if (!("parts" in part)) return [[{ fact: part, deadline }]];
  const parts = part.parts.map((inner) => disjunctsOf(inner, deadline));
  if (part.kind === "or") return parts.flat();
  return parts.reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => [...head, ...tail])), [[]]);
}

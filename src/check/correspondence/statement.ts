/* A correspondence with its conclusion in disjunctive normal form, and the check of a witness for it. */
import type { WitnessEvidence } from "../../evidence/correspondence-proof.js";
import type { Term } from "../../logic/term.js";
import type { ClauseConclusion, ClauseCorrespondence, ClauseFact } from "../../model/correspondence.js";
import { substitution, variablesOf } from "../saturation/unification.js";
import { EQUALS, type Node } from "../terms.js";
import { below, list, pick, record, refuse, type Untrusted } from "../untrusted.js";
import type { Case, Language } from "./language.js";

/** One place in the conclusion. `deadline` is the premise of the nested correspondence that it stands in. */
export interface Literal {
  readonly fact: ClauseFact;
  readonly deadline?: Literal;
}

type TimedFact = Extract<ClauseFact, { kind: "event" | "atom" }>;

export class Statement {
  readonly disjuncts: readonly (readonly Literal[])[];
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
  checkWitness(current: Case, witness: Untrusted<WitnessEvidence>): Map<Literal, number> {
    const { language } = this;
    const given = list(witness.values, "the values").map(this.termAt);
    const read = this.reader(
      this.start.values.map((unknown, i) => (this.universal.includes(unknown) ? current.values[i] : given[i])),
    );
    const literals = pick(this.disjuncts, witness.disjunct, "the disjunct");
    const known = this.knownIn(current, witness.definitions);
    const positions = new Map<Literal, number>();
    const times = new Map(this.premises.map(({ time }, position) => [time, position]));
    const demand = (relation: "=" | "<>" | "<" | "<=", left: number | undefined, right: number | undefined): void => {
      if (left === undefined || right === undefined || !language.holds(current, relation, left, right))
        refuse("the facts are not known to be in the order that the conclusion asks");
    };
    for (const [i, literal] of literals.filter(({ fact }) => isTimed(fact)).entries()) {
      const fact = literal.fact as TimedFact;
      const chosen = list(witness.facts, "the facts")[i];
      if (chosen === null && fact.kind === "atom") this.require(read(fact.atom), known);
      else positions.set(literal, this.matched(fact, read, current, chosen));
      if (literal.deadline) demand("<=", positions.get(literal), positions.get(literal.deadline));
      if (fact.time === undefined) continue;
      if (times.has(fact.time)) demand("=", positions.get(literal), times.get(fact.time));
      else times.set(fact.time, positions.get(literal)!);
    }
    const facts = literals.map(({ fact }) => fact);
    for (const fact of facts)
      if (fact.kind === "times") demand(fact.relation, times.get(fact.left), times.get(fact.right));
    for (const constraint of this.constraintsOf(facts, read)) this.require(constraint, known);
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
    const { logic, setting } = this.language;
    const keepsToRuns = setting.problem.lemmas?.some(
      ({ premises }) => !premises.every((atom) => logic.isBlocking(logic.read(atom))),
    );
    return !!keepsToRuns || !facts[position].bound || logic.isBlocking(facts[position].atom);
  }

  /** The case's facts and constraints, and what these instances of definitions make of them. */
  private knownIn(current: Case, definitions: unknown): Node[] {
    const known = [
      ...current.facts.filter((_, i) => this.isTrue(current, i)).map(({ atom }) => atom),
      ...current.constraints,
    ];
    for (const untrusted of list(definitions, "the definitions")) {
      const { clause, values } = record<WitnessEvidence["definitions"][number]>(untrusted, "a definition");
      const { hypotheses, conclusions } = pick(this.language.setting.vocabulary.definitions, clause, "a definition");
      const read = this.reader(list(values, "the values").map(this.termAt));
      for (const atom of hypotheses) this.require(read(atom), known);
      if (conclusions.length === 1) known.push(read(conclusions[0]));
    }
    return known;
  }

  private require(atom: Node, known: readonly Node[]): void {
    const { language } = this;
    const holds =
      atom.head === EQUALS
        ? language.areEqual(atom.args[0], atom.args[1])
        : known.some((other) => other.head === atom.head && language.areEqual(other, atom));
    if (!holds) refuse("the case does not have all that the witness needs");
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

function isTimed(fact: ClauseFact): fact is TimedFact {
  return fact.kind === "event" || fact.kind === "atom";
}

function disjunctsOf(part: ClauseConclusion, deadline?: Literal): Literal[][] {
  if (part.kind === "nested") {
    const premise = { fact: part.premise, deadline };
    return disjunctsOf(part.conclusion, isTimed(part.premise) ? premise : deadline).map((rest) => [premise, ...rest]);
  }
  if (!("parts" in part)) return [[{ fact: part, deadline }]];
  const parts = part.parts.map((inner) => disjunctsOf(inner, deadline));
  if (part.kind === "or") return parts.flat();
  return parts.reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => [...head, ...tail])), [[]]);
}

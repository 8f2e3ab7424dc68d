/* What the atoms of a correspondence mean, and the order in time of a case's facts. */
import type { Sym, Term } from "../../logic/term.js";
import type { ClauseFact, CorrespondenceSetting } from "../../model/correspondence.js";
import type { Logic } from "../saturation/logic.js";
import { subtermsOf, variablesOf } from "../saturation/unification.js";
import { DIFFERS, EQUALS, headOf, type Node } from "../terms.js";
import { refuse } from "../untrusted.js";

/** One moment of a run. An event is `begin(event, occurrence)`. */
export interface Fact {
  readonly atom: Node;
  /** It is no later than the latest of these facts. A premise has no bound. */
  readonly bound?: readonly number[];
  readonly isStrict?: boolean;
}

/** The runs in which, for some values of the variables, the facts happened and the constraints hold. */
export interface Case {
  /** By variable of the correspondence. */
  readonly values: readonly Node[];
  readonly facts: readonly Fact[];
  readonly constraints: readonly Node[];
}

export type Relation = "=" | "<>" | "<" | "<=";

export class Language {
  private readonly sessions: ReadonlyMap<string, readonly number[]>;

  constructor(
    readonly logic: Logic,
    readonly setting: CorrespondenceSetting,
  ) {
    this.sessions = new Map(
      [...setting.vocabulary.sessions].map(([symbol, at]) => [`${headOf(symbol)}/${symbol.arity}`, at]),
    );
  }

  atom(symbol: Sym, ...args: Node[]): Node {
    return this.logic.nodes.apply(headOf(symbol), args);
  }

  has(atom: Node, symbol: Sym | undefined): boolean {
    return symbol !== undefined && atom.head === headOf(symbol) && atom.args.length === symbol.arity;
  }

  isEvent(atom: Node): boolean {
    return this.has(atom, this.setting.vocabulary.begin);
  }

  /** A comparison of terms as a constraint. */
  constraintOf(fact: Exclude<ClauseFact, { kind: "event" | "atom" | "times" }>, read: (term: Term) => Node): Node {
    const { naturals } = this.setting.problem;
    if (fact.kind === "is_nat") return this.atom(naturals!.isNatural, read(fact.value));
    const [left, right] = [read(fact.left), read(fact.right)];
    if (fact.kind === "=" || fact.kind === "<>")
      return this.logic.nodes.apply(fact.kind === "=" ? EQUALS : DIFFERS, [left, right]);
    return this.atom(naturals!.atLeast, left, fact.kind === ">" ? this.atom(naturals!.successor, right) : right);
  }

  /** Constraints of which one holds if this one does not. */
  negationsOf(constraint: Node): Node[] {
    const { naturals, universals = [] } = this.setting.problem;
    const { head, args } = constraint;
    if ([...subtermsOf(args)].some((term) => universals.some((symbol) => this.has(term, symbol))))
      refuse("a constraint with universal variables has no negation");
    if (head === EQUALS || head === DIFFERS) return [this.logic.nodes.apply(head === EQUALS ? DIFFERS : EQUALS, args)];
    if (this.has(constraint, naturals?.isNatural)) return [this.atom(naturals!.isNotNatural, ...args)];
    if (!this.has(constraint, naturals?.atLeast)) refuse("a split must be on a constraint");
    const smaller = this.atom(naturals!.atLeast, args[1], this.atom(naturals!.successor, args[0]));
    return [smaller, ...args.map((arg) => this.atom(naturals!.isNotNatural, arg))];
  }

  /** Modulo the equations: some unifier only renames the variables. */
  areEqual(left: Node, right: Node): boolean {
    if (left === right) return true;
    const variables = variablesOf([left, right]);
    const unifiers = this.logic.theory.unifiers([[left, right]], variables) ?? [];
    return unifiers.some(
      (values) => values.every(({ variable }) => variable >= 0) && new Set(values).size === values.length,
    );
  }

  /** Names or occurrences with one head and the same session identifiers. */
  shareSession(left: Node, right: Node): boolean {
    const positions = this.sessionsOf(left);
    return (
      positions !== undefined &&
      positions === this.sessionsOf(right) &&
      left.head === right.head &&
      positions.every((i) => left.args[i] === right.args[i])
    );
  }

  holds({ facts }: Case, relation: Relation, left: number, right: number): boolean {
    if (relation === "=") return this.areOne(facts, left, right);
    if (relation === "<>")
      return (
        this.areApart(facts[left].atom, facts[right].atom) ||
        this.precedes(facts, left, right, true) ||
        this.precedes(facts, right, left, true)
      );
    return this.precedes(facts, left, right, relation === "<" && !this.areApart(facts[left].atom, facts[right].atom));
  }

  private precedes(facts: readonly Fact[], fact: number, target: number, isStrict: boolean): boolean {
    const [noLater, earlier] = [new Set<number>(), new Set<number>()];
    const add = (set: Set<number>, position: number): void => {
      if (!set.has(position)) for (const other of facts.keys()) if (this.areOne(facts, position, other)) set.add(other);
    };
    add(noLater, target);
    for (let known = -1; known < noLater.size + earlier.size;) {
      known = noLater.size + earlier.size;
      for (const [position, { bound, isStrict }] of facts.entries()) {
        if (!bound?.length || !bound.every((later) => noLater.has(later))) continue;
        add(noLater, position);
        if (isStrict || bound.every((later) => earlier.has(later))) add(earlier, position);
      }
    }
    return (isStrict ? earlier : noLater).has(fact);
  }

  private areOne(facts: readonly Fact[], left: number, right: number): boolean {
    const [one, other] = [facts[left].atom, facts[right].atom];
    return (
      left === right || (this.isEvent(one) && this.isEvent(other) && this.shareSession(one.args[1], other.args[1]))
    );
  }

  /** Events of two names, or of two statements, never happen at once. */
  private areApart(one: Node, other: Node): boolean {
    if (!this.isEvent(one) || !this.isEvent(other)) return false;
    const [[event, occurrence], [otherEvent, otherOccurrence]] = [one.args, other.args];
    if (event.variable < 0 && otherEvent.variable < 0 && event.head !== otherEvent.head) return true;
    return (
      occurrence.head !== otherOccurrence.head && !!this.sessionsOf(occurrence) && !!this.sessionsOf(otherOccurrence)
    );
  }

  private sessionsOf({ head, args }: Node): readonly number[] | undefined {
    return this.sessions.get(`${head}/${args.length}`);
  }
}

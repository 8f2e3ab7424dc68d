/*
 * Removes nested terms: C[f(x)] becomes f(x) != y | C[y]. A ground term is named by a constant, once for the whole
 * problem, and each of its occurrences gets a variable of its own, which lets the clause be split further.
 */
import type { Clause } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import type { Sym, Term } from "../../../logic/term.js";
import { CANCEL, type FlatLiteral, FlatProblem, type Relation } from "./flat.js";
import { FlatSplitter } from "./split.js";

/** A flat clause in the making. */
class Draft {
  readonly literals: FlatLiteral[] = [];
  readonly values = new Map<Term, number>();
  private count = 0;

  fresh(): number {
    return this.count++;
  }

  add(relation: Relation, positive: boolean, args: readonly number[]): void {
    this.literals.push({ relation, positive, args });
  }
}

export class Flattener {
  readonly flat = new FlatProblem();
  private readonly splitter = new FlatSplitter(this.flat);
  private readonly relations = new Map<Sym, Relation>();
  private readonly groundTerms = new Map<Term, { readonly name: Relation; uses: number }>();
  private readonly undefinedNames: Term[] = [];

  /** With a guard, the clause need hold only where that proposition is true. */
  *add({ hypotheses, conclusions }: Clause, guard?: Relation): Generator<undefined> {
    const draft = new Draft();
    for (const atom of hypotheses) this.addAtom(draft, atom, false);
    for (const atom of conclusions) this.addAtom(draft, atom, true);
    if (guard) draft.add(guard, false, []);
    yield* this.splitter.add(draft.literals);

    for (let term = this.undefinedNames.pop(); term; term = this.undefinedNames.pop()) {
      const definition = new Draft();
      const value = definition.fresh();
      this.addApplication(definition, term, value, false);
      definition.add(this.groundTerms.get(term)!.name, true, [value]);
      yield* this.splitter.add(definition.literals);
      yield;
    }
  }

  /** Gives the terms' symbols tables, although no clause may mention them. */
  declare(terms: readonly Term[]): void {
    for (const term of subterms(terms)) {
      if (term.symbol.kind !== "function") continue;
      if (term.args.length === 0) this.nameOf(term);
      else this.relationOf(term.symbol);
    }
  }

  /** The names of the ground terms, most used first. Zero leads, since its value is fixed. */
  rankedGroundTerms(): Relation[] {
    const rank = (term: Term, uses: number): number => (term === term.symbol.signature.zero ? 2 ** 31 : uses);
    const ranked = Array.from(this.groundTerms, ([term, { name, uses }]) => ({ name, rank: rank(term, uses) }));
    return ranked.sort((left, right) => right.rank - left.rank).map(({ name }) => name);
  }

  private addAtom(draft: Draft, { symbol, args }: Term, positive: boolean): void {
    const { equals, differs } = symbol.signature;
    // Different messages may share an element, so a hypothesis `<>` has to count as true.
    if (symbol === differs && !positive) return;
    if (symbol === equals || symbol === differs) this.addEquality(draft, args, positive && symbol === equals);
    else
      draft.add(
        this.relationOf(symbol),
        positive,
        args.map((arg) => this.valueOf(draft, arg)),
      );
  }

  private addEquality(draft: Draft, sides: readonly Term[], positive: boolean): void {
    const [left, right] = sides[0].variable < 0 ? sides : sides.toReversed();
    const value = this.valueOf(draft, right);
    if (left.variable >= 0) draft.add(CANCEL, positive, [this.valueOf(draft, left), value]);
    else this.addGraph(draft, left, value, positive);
  }

  private valueOf(draft: Draft, term: Term): number {
    let value = draft.values.get(term);
    if (value !== undefined) return value;
    value = draft.fresh();
    if (!term.ground) draft.values.set(term, value);
    if (term.variable < 0) this.addGraph(draft, term, value, false);
    return value;
  }

  /** Adds the literal `term = value`, or its negation. */
  private addGraph(draft: Draft, term: Term, value: number, positive: boolean): void {
    if (term.ground) draft.add(this.nameOf(term), positive, [value]);
    else this.addApplication(draft, term, value, positive);
  }

  private addApplication(draft: Draft, { symbol, args }: Term, value: number, positive: boolean): void {
    if (symbol.kind !== "xor") {
      return draft.add(this.relationOf(symbol), positive, [...args.map((arg) => this.valueOf(draft, arg)), value]);
    }
    // A long sum is added up two at a time, the ground summands first.
    const values = args.toSorted((left, right) => +left.ground - +right.ground).map((arg) => this.valueOf(draft, arg));
    while (values.length > 2) {
      const subtotal = draft.fresh();
      draft.add(CANCEL, false, [...values.splice(-2), subtotal]);
      values.push(subtotal);
    }
    draft.add(CANCEL, positive, [...values, value]);
  }

  private nameOf(term: Term): Relation {
    let entry = this.groundTerms.get(term);
    if (!entry) {
      const isConstant = term.symbol.kind === "function" && term.args.length === 0;
      if (!isConstant) this.undefinedNames.push(term);
      entry = { name: this.flat.addRelation(1, true, isConstant ? term.symbol : undefined), uses: 0 };
      this.groundTerms.set(term, entry);
    }
    entry.uses++;
    return entry.name;
  }

  private relationOf(symbol: Sym): Relation {
    let relation = this.relations.get(symbol);
    if (!relation) {
      const isFunction = symbol.kind === "function";
      this.relations.set(symbol, (relation = this.flat.addRelation(symbol.arity + +isFunction, isFunction, symbol)));
    }
    return relation;
  }
}

/*
 * Ground deduction modulo groups. A shortest derivation passes, between its runs of one group's operations, only through
 * *relevant* terms: the parts of the messages and of the target, and in the purse their images. So these are tried until
 * nothing new is known. A run of group operations is a whole-number combination, which a lattice finds.
 */
import { Lattice, type Vector } from "../../algebra/lattice.js";
import type { Group } from "../../algebra/theories/group.js";
import { Homomorphism } from "../../algebra/theories/homomorphism.js";
import { Unification } from "../../algebra/theories/unifier.js";
import { checkpoint } from "../../base/limits.js";
import { listAt } from "../../base/lists.js";
import { variablesFrom } from "../../logic/substitution.js";
import { subterms } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import { match } from "../../logic/unification.js";
import type { Intruder, Opening } from "./intruder.js";
import type { Recipe } from "./recipe.js";

/** An opening of a known message, whose keys are not all known yet. */
interface Lock {
  readonly message: Recipe;
  readonly opening: Opening;
  readonly values: readonly Term[];
  readonly keys: readonly Term[];
}

/** Terms are in normal form. Their variables count as constants. */
export class Knowledge {
  /** Whether a ground term without a recipe cannot be derived, given an intruder without `obscurity`. */
  isExact = true;
  private readonly known = new Map<Term, Recipe>();
  private readonly unknown = new Set<Term>();
  private readonly relevant = new Set<Term>();
  private readonly lattices = new Map<Group, Lattice<Term, Recipe>>();
  /** For each exponentiation, the known powers of each base. */
  private readonly orbits: readonly Map<Term, Recipe[]>[];
  private readonly locks = new Set<Lock>();
  /** The most homomorphisms that stand on top of each other in a relevant term. */
  private degree = 0;
  private isSaturated = true;

  constructor(private readonly intruder: Intruder) {
    this.orbits = intruder.exponentiations.map(() => new Map());
    // Atoms of a higher degree come first, so the rows without them span all that the lattice has of lower degree.
    const rank = (atom: Term): number => this.degreeOf(atom) * 2 ** 32 + atom.id;
    for (const group of intruder.groups) this.lattices.set(group, new Lattice(group.modulus, rank));
  }

  add(term: Term): void {
    this.consider(term);
    this.learn({ kind: "given", term, args: [] });
  }

  derive(term: Term): Recipe | undefined {
    this.consider(term);
    while (!this.known.has(term) && !this.isSaturated) this.pass();
    return this.known.get(term);
  }

  /** What the group's operations make of all that is known, as far as it bears on the terms asked about so far. */
  latticeOf(group: Group): Lattice<Term, Recipe> {
    while (!this.isSaturated) this.pass();
    return this.lattices.get(group)!;
  }

  private consider(start: Term): void {
    const { algebra, exponentiations } = this.intruder;
    const pending = [start];
    const note = (term: Term): void => {
      if (!this.known.has(term)) this.unknown.add(term);
    };
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (this.relevant.has(term)) continue;
      this.relevant.add(term);
      this.isSaturated = false;
      this.degree = Math.max(this.degree, this.degreeOf(term));
      note(term);
      const group = this.intruder.groups.find((each) => each.interprets(term.symbol));
      for (const part of group ? group.vectorOf(term).keys() : term.args) pending.push(part);
      for (const exponentiation of exponentiations) {
        if (!exponentiation.link) continue;
        pending.push(exponentiation.split(term)[1]);
        note(algebra.apply(exponentiation.link.symbol, [term]));
      }
    }
  }

  private pass(): void {
    this.isSaturated = true;
    for (const lock of this.locks) this.tryToOpen(lock);
    // Parts were considered after their wholes.
    for (const term of [...this.unknown].reverse()) {
      checkpoint();
      const recipe = this.composed(term) ?? this.combined(term) ?? this.raised(term);
      if (recipe) this.learn(recipe);
    }
    this.closeUnderEndomorphisms();
  }

  private learn(recipe: Recipe): void {
    const { algebra, exponentiations, homomorphisms, openings } = this.intruder;
    const { term } = recipe;
    if (this.known.has(term)) return;
    this.known.set(term, recipe);
    this.unknown.delete(term);
    this.isSaturated = false;
    for (const [group, lattice] of this.lattices) lattice.add(group.vectorOf(term), recipe);
    for (const homomorphism of homomorphisms)
      if (homomorphism.from !== homomorphism.to) this.addImage(homomorphism, recipe);
    exponentiations.forEach((exponentiation, i) => listAt(this.orbits[i], exponentiation.split(term)[0]).push(recipe));
    if (recipe.kind === "apply" && recipe.symbol === term.symbol) return;
    for (const opening of openings) {
      for (const values of opening.message.symbol === term.symbol ? this.matchers(opening, term) : []) {
        const keys = opening.keys.map((key) => algebra.instance(key, values));
        for (const key of keys) this.consider(key);
        this.locks.add({ message: recipe, opening, values, keys });
      }
    }
  }

  private matchers({ message, variableCount }: Opening, term: Term): Term[][] {
    const { algebra } = this.intruder;
    const bindings: Term[] = [];
    if ([...subterms([message])].every((part) => part.ground || part.variable >= 0 || algebra.isRigid(part)))
      return match(message, term, bindings) ? [bindings] : [];
    if (!term.ground) return [];
    const unification = new Unification(algebra, [[message, term]], variableCount);
    const found = Array.from(unification.solutions(), ({ values }) =>
      variablesFrom(0, variableCount).map((unknown) => algebra.instance(unknown, values)),
    );
    const determined = found.filter((values) => values.every(({ ground }) => ground));
    this.isExact &&= unification.isComplete && determined.length === found.length;
    return determined;
  }

  private tryToOpen(lock: Lock): void {
    const { message, opening, values } = lock;
    const keys = this.allKnown(lock.keys);
    if (!keys) return;
    this.locks.delete(lock);
    const term = this.intruder.algebra.instance(opening.result, values);
    this.learn({ kind: "open", term, opening, values, args: [message, ...keys] });
  }

  private composed(term: Term): Recipe | undefined {
    const { symbol } = term;
    const isSum = symbol.kind === "xor";
    const args = term.variable < 0 && !isSum && this.intruder.builds(symbol) && this.allKnown(term.args);
    return args ? { kind: "apply", term, symbol, args } : undefined;
  }

  private combined(term: Term): Recipe | undefined {
    for (const group of this.lattices.keys()) {
      const recipe = this.product(group, term);
      if (recipe) return recipe;
    }
    return undefined;
  }

  private raised(term: Term): Recipe | undefined {
    for (const [i, exponentiation] of this.intruder.exponentiations.entries()) {
      const { group, symbol } = exponentiation;
      const [base, exponent] = exponentiation.split(term);
      for (const power of this.orbits[i].get(base) ?? []) {
        const rest = this.product(group, group.quotient(exponent, exponentiation.split(power.term)[1]));
        if (rest) return { kind: "apply", term, symbol, args: [power, rest] };
      }
    }
    return undefined;
  }

  private product(group: Group, term: Term): Recipe | undefined {
    const powers = this.lattices.get(group)!.express(group.vectorOf(term));
    if (!powers || powers.size > 0) return powers && productOf(group, term, powers);
    const [any] = this.known.values();
    return any && { kind: "product", term, group, args: [any, any], powers: [1n, -1n] };
  }

  /**
   * A lattice that holds the image of each of its members of less than the highest degree holds all of that degree that
   * the endomorphisms lead to: a sum of higher images can only come down if their highest parts cancel before.
   */
  private closeUnderEndomorphisms(): void {
    for (const homomorphism of this.intruder.homomorphisms) {
      const { from: group, to } = homomorphism;
      for (const { vector, sources } of group === to ? (this.lattices.get(group)?.rows ?? []) : []) {
        if ([...vector.keys()].some((atom) => this.degreeOf(atom) >= this.degree)) continue;
        if (this.addImage(homomorphism, productOf(group, group.termOf(vector), sources))) this.isSaturated = false;
      }
    }
  }

  private addImage(homomorphism: Homomorphism, recipe: Recipe): boolean {
    const { symbol, to } = homomorphism;
    const term = homomorphism.imageOf(recipe.term);
    return this.lattices.get(to)?.add(to.vectorOf(term), { kind: "apply", term, symbol, args: [recipe] }) ?? false;
  }

  private degreeOf(atom: Term): number {
    let degree = 0;
    for (; this.intruder.algebra.theoryOf(atom.symbol) instanceof Homomorphism; atom = atom.args[0]) degree++;
    return degree;
  }

  private allKnown(terms: readonly Term[]): Recipe[] | undefined {
    return terms.every((term) => this.known.has(term)) ? terms.map((term) => this.known.get(term)!) : undefined;
  }
}

function productOf(group: Group, term: Term, powers: Vector<Recipe>): Recipe {
  const [[only, power]] = powers;
  if (powers.size === 1 && power === 1n) return only;
  return { kind: "product", term, group, args: [...powers.keys()], powers: [...powers.values()] };
}

/* Disequalities and constraints on natural numbers. Each test says "yes" only if that is so for all values. */
import type { Problem } from "../../logic/problem.js";
import { DIFFERS, headOf, type Node, type Nodes } from "../terms.js";
import type { Theory } from "./theory.js";
import { freshVariable, rewriter, substitution, variablesOf } from "./unification.js";

type Heads = Readonly<Record<keyof NonNullable<Problem["naturals"]>, string>>;

export class Constraints {
  private readonly universals: ReadonlySet<Node>;
  private readonly heads: Heads | undefined;

  constructor(
    private readonly nodes: Nodes,
    private readonly theory: Theory,
    { universals = [], naturals }: Problem,
  ) {
    this.universals = new Set(universals.map((symbol) => nodes.apply(headOf(symbol), [])));
    this.heads = naturals && {
      zero: headOf(naturals.zero),
      successor: headOf(naturals.successor),
      isNatural: headOf(naturals.isNatural),
      isNotNatural: headOf(naturals.isNotNatural),
      atLeast: headOf(naturals.atLeast),
    };
  }

  isConstraint({ head, args }: Node): boolean {
    const { isNatural, isNotNatural, atLeast } = this.heads ?? {};
    return args.length === 2
      ? head === DIFFERS || head === atLeast
      : args.length === 1 && (head === isNatural || head === isNotNatural);
  }

  areContradictory(constraints: readonly Node[]): boolean {
    const disequalities = constraints.filter(({ head }) => head === DIFFERS);
    if (disequalities.some((disequality) => this.neverHolds(disequality))) return true;
    if (disequalities.length === constraints.length) return false;
    const forced = this.forcedValues(constraints.filter(({ head }) => head !== DIFFERS));
    return !forced || (forced.size > 0 && this.areContradictory(disequalities.map(substitution(this.nodes, forced))));
  }

  /** The numbers that the constraints force on variables. Terms that are not evaluated must not enter a fact. */
  forcedNumbers(constraints: readonly Node[]): Map<Node, Node> | undefined {
    const isPlain = (side: Node): boolean => !this.theory.isDefined(this.split(side).base);
    const numeric = constraints.filter(({ head, args }) => head !== DIFFERS && args.every(isPlain));
    return numeric.length > 0 ? this.forcedValues(numeric) : undefined;
  }

  /** Shown by refuting each way in which `wanted` could fail. */
  imply(known: readonly Node[], wanted: Node): boolean {
    if (known.includes(wanted)) return true;
    const cases =
      wanted.head === DIFFERS
        ? this.equalities(wanted, known)
        : this.negations(wanted).map((negation) => [...known, negation]);
    return cases !== undefined && cases.every((constraints) => this.areContradictory(constraints));
  }

  /** Some unifier of the sides only renames the variables, and so needs only the right universal ones. */
  private neverHolds(disequality: Node): boolean {
    const isRenaming = (values: readonly Node[]): boolean =>
      values.every(({ variable }) => variable >= 0) && new Set(values).size === values.length;
    return this.equalities(disequality, variablesOf([disequality]))?.some(isRenaming) ?? false;
  }

  private equalities(disequality: Node, carried: readonly Node[]): Node[][] | undefined {
    const { nodes } = this;
    const open = rewriter(nodes, (term) => (this.universals.has(term) ? freshVariable(nodes) : undefined));
    return this.theory.unifiers([[open(disequality.args[0]), open(disequality.args[1])]], carried);
  }

  private negations({ head, args }: Node): Node[] {
    const { nodes } = this;
    const { isNatural, isNotNatural, atLeast } = this.heads!;
    if (head === isNotNatural) return [nodes.apply(isNatural, args)];
    const nonNumbers = args.map((side) => nodes.apply(isNotNatural, [side]));
    return head === isNatural ? nonNumbers : [...nonNumbers, nodes.apply(atLeast, [args[1], this.plus(args[0], 1)])];
  }

  /**
   * The values that the numeric constraints leave some variables, or nothing if they cannot hold. Each side is some
   * successors around a base, and `least[i][j]` is the least that base `i` can exceed base `j` by.
   */
  private forcedValues(constraints: readonly Node[]): Map<Node, Node> | undefined {
    const { zero, isNotNatural, atLeast } = this.heads!;
    const basesOf = (atoms: readonly Node[]): Node[] =>
      atoms.flatMap(({ args }) => args.map((side) => this.split(side).base));
    const nonNumbers = basesOf(constraints.filter(({ head }) => head === isNotNatural));
    const bases = [
      ...new Set([this.nodes.apply(zero, []), ...basesOf(constraints.filter(({ head }) => head !== isNotNatural))]),
    ];
    const mayBeNumber = (base: Node): boolean => base.variable >= 0 || base === bases[0] || this.theory.isDefined(base);
    if (bases.some((base) => !mayBeNumber(base) || nonNumbers.includes(base))) return undefined;

    const least = bases.map((_, i) => bases.map((__, j) => (i === j || j === 0 ? 0 : -Infinity)));
    for (const { args } of constraints.filter(({ head }) => head === atLeast)) {
      const [greater, lesser] = args.map((side) => this.split(side));
      const [i, j] = [bases.indexOf(greater.base), bases.indexOf(lesser.base)];
      least[i][j] = Math.max(least[i][j], lesser.added - greater.added);
    }
    for (const k of bases.keys())
      for (const row of least) for (const j of bases.keys()) row[j] = Math.max(row[j], row[k] + least[k][j]);
    if (least.some((row, i) => row[i] > 0)) return undefined;

    const values = new Map<Node, Node>();
    for (const [i, base] of bases.entries()) {
      const tied = [...bases.keys()].filter((j) => least[i][j] === -least[j][i]);
      const lowest = tied.reduce((best, j) => (least[i][j] > least[i][best] ? j : best));
      if (base.variable >= 0 && lowest !== i) values.set(base, this.plus(bases[lowest], least[i][lowest]));
    }
    return values;
  }

  private split(term: Node): { base: Node; added: number } {
    let added = 0;
    for (; term.head === this.heads!.successor && term.args.length === 1; term = term.args[0]) added++;
    return { base: term, added };
  }

  private plus(term: Node, added: number): Node {
    for (let i = 0; i < added; i++) term = this.nodes.apply(this.heads!.successor, [term]);
    return term;
  }
}

import { Algebra } from "../../../algebra/theories/algebra.js";
import { AbelianGroup } from "../../../algebra/theories/group.js";
import { recogniseGroups } from "../../../algebra/theories/recognition.js";
import type { Equation, Problem } from "../../../logic/problem.js";
import type { Sym } from "../../../logic/term.js";

/** One group of a problem as the numbers modulo the domain's size, so that its tables need not be searched for. */
export class CyclicGroup {
  private readonly algebra: Algebra;

  private constructor(private readonly group: AbelianGroup) {
    this.algebra = new Algebra(group.times.signature, [group]);
  }

  /** The first group that the problem states, if it has one. */
  static of(problem: Problem): CyclicGroup | undefined {
    const group = recogniseGroups(problem)?.algebra.groups.findLast((each) => each instanceof AbelianGroup);
    return group && new CyclicGroup(group);
  }

  interprets(symbol: Sym): boolean {
    return this.group.interprets(symbol);
  }

  satisfies({ left, right }: Equation): boolean {
    return !left.hasSum && !right.hasSum && this.algebra.normalise(left) === this.algebra.normalise(right);
  }

  /** The value of one of its symbols at each tuple of arguments, in lexicographic order. */
  tableOf(symbol: Sym, size: number): number[] {
    const factor = Number((this.group.products.powerOf(symbol) ?? 1n) % BigInt(size)) + size;
    return Array.from(
      { length: size ** symbol.arity },
      (_, tuple) => (factor * (Math.floor(tuple / size) + tuple)) % size,
    );
  }
}

import { subterms, variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import { combination, Lattice, type Vector } from "../lattice.js";
import type { TermPair } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";
import type { Group } from "./group.js";

const MAX_CANDIDATES = 80;

/**
 * Linear algebra of bounded degree, for equations that are linear in their variables under endomorphisms. Each value is
 * sought as a product of candidate atoms: those of the equations, their divisors, and what the equations make of them.
 * Variables in other places get the unit. The result is a guess, which the caller must test.
 */
export function guessLinearly(algebra: Algebra, group: Group, equations: readonly TermPair[]): Term[] | undefined {
  const differences = equations.map(([left, right]) => group.quotient(left, right));
  const isLinear = ({ symbol }: Term, i: number): boolean =>
    group.interprets(symbol) || (i === 0 && algebra.theoryOf(symbol)?.divisors !== undefined);
  const others = variablesOf(
    [...subterms(differences)].flatMap((term) => term.args.filter((_, i) => !isLinear(term, i))),
  );
  const unknowns = variablesOf(differences).filter((index) => !others.includes(index));
  const units: Term[] = [];
  for (const index of [...unknowns, ...others]) units[index] = group.unit;
  const candidates = new Set<Term>();
  const consider = (atom: Term): void => {
    if (candidates.size >= MAX_CANDIDATES || candidates.has(atom) || group.interprets(atom.symbol)) return;
    candidates.add(atom);
    algebra.theoryOf(atom.symbol)?.divisors?.(atom).forEach(consider);
  };
  const valueAt = (values: readonly Term[]): Vector<number> => {
    const vector = new Map<number, bigint>();
    differences.forEach((difference, i) => {
      for (const [atom, power] of group.vectorOf(algebra.instance(difference, values))) {
        consider(atom);
        vector.set(atom.id * differences.length + i, power);
      }
    });
    return vector;
  };

  const constant = valueAt(units);
  for (const term of subterms(differences)) if (term.ground) consider(term);
  const lattice = new Lattice<number, readonly [number, Term]>(group.modulus, (column) => column);
  for (const atom of candidates) {
    for (const index of unknowns) {
      const ends = [valueAt(units.with(index, atom)), constant];
      lattice.add(
        combination(
          ends.map((end, i) => [end, i === 0 ? 1n : -1n]),
          group.modulus,
        ),
        [index, atom],
      );
    }
    const powers = lattice.express(constant);
    if (!powers) continue;
    for (const [[index, factor], power] of powers) units[index] = group.scaled(units[index], factor, -power);
    return units;
  }
  return undefined;
}

/*
 * One step in solving `difference = unit` in a group with free symbols. The *sums* of the equation are the difference
 * and the arguments of its open atoms, at any depth.
 *
 *   shift      if multiplying the variables by powers of an atom removes it from every sum, do so. The atom's own
 *              arguments stay as they are, so this is a change of variables, and no solution is lost;
 *   identify   otherwise two atoms are equal in any solution. If none were, the atom with the largest value could lie
 *              in no argument's value, and its powers in the variables' values would be such a shift. Try each pair;
 *   Euclid     without atoms the equation is linear, and changes of variables reduce it to one variable.
 *
 * The first two leave fewer distinct atoms, so the search ends.
 */
import { checkpoint } from "../../base/limits.js";
import type { Term } from "../../logic/term.js";
import { gcd, Lattice, magnitude, type Vector } from "../lattice.js";
import type { TermPair } from "../xor-unification.js";
import type { Algebra } from "./algebra.js";
import type { Group } from "./group.js";
import { binding, type Case, type SolvingContext, type Split } from "./theory.js";

export function solveInGroup(group: Group, difference: Term, { algebra }: SolvingContext): Split {
  const equation: TermPair = [difference, group.unit];
  const top = group.vectorOf(difference);
  const atoms = [...top.keys()].filter((atom) => atom.variable < 0);
  if (atoms.length === 0) return { cases: [{ equations: [equation], values: euclid(group, top) }] };
  const identifying = (pairs: readonly TermPair[]): Case[] => pairs.map((pair) => ({ equations: [pair, equation] }));

  if (!atoms.some((atom) => algebra.mayBecome(atom, group))) {
    // What the variables cannot cancel needs a partner.
    const divisor = [...top].reduce((common, [atom, power]) => (atom.variable < 0 ? common : gcd(common, power)), 0n);
    const choices = atoms
      .filter((atom) => divisor === 0n || top.get(atom)! % divisor !== 0n)
      .map((atom) => partners(algebra, atom, atoms));
    if (choices.length > 0)
      return { cases: identifying(choices.reduce((fewest, pairs) => (pairs.length < fewest.length ? pairs : fewest))) };
  }

  const columns = columnsOf(group, top);
  const values = shift(group, columns);
  if (values) return { cases: [{ equations: [equation], values }] };
  const everyAtom = [...columns.keys()].filter((atom) => atom.variable < 0);
  const isPartial = everyAtom.some((atom) => !isPlain(algebra, group, atom));
  // Pairing an atom that another theory may collapse need not make the equation simpler.
  return {
    cases: identifying(everyAtom.flatMap((atom, i) => partners(algebra, atom, everyAtom.slice(i)))),
    isPartial,
    mayRepeat: isPartial,
  };
}

function partners(algebra: Algebra, atom: Term, others: readonly Term[]): TermPair[] {
  checkpoint(others.length);
  return others.filter((other) => other !== atom && algebra.mayUnify(atom, other)).map((other) => [atom, other]);
}

/** Whether each instance is one atom that holds the values of its arguments, which no other group can cancel. */
function isPlain(algebra: Algebra, group: Group, atom: Term): boolean {
  if (atom.ground || algebra.isRigid(atom)) return true;
  return !algebra.groups.some((other) => algebra.mayBecome(atom, other)) && !group.interprets(atom.symbol);
}

/** For each variable and atom, its power in each sum, by the sum's number. */
function columnsOf(group: Group, top: Vector<Term>): Map<Term, Map<number, bigint>> {
  const columns = new Map<Term, Map<number, bigint>>();
  const sums = [top];
  for (const [number, vector] of sums.entries()) {
    for (const [atom, power] of vector) {
      if (!columns.has(atom) && !atom.ground) sums.push(...atom.args.map((arg) => group.vectorOf(arg)));
      columns.set(atom, (columns.get(atom) ?? new Map<number, bigint>()).set(number, power));
    }
  }
  return columns;
}

function shift(group: Group, columns: ReadonlyMap<Term, Vector<number>>): Term[] | undefined {
  const lattice = new Lattice<number, Term>(group.modulus, (number) => number);
  for (const [atom, column] of columns) if (atom.variable >= 0) lattice.add(column, atom);
  for (const [atom, column] of columns) {
    const powers = atom.variable < 0 && lattice.express(column);
    if (!powers) continue;
    const values: Term[] = [];
    for (const [unknown, power] of powers) values[unknown.variable] = group.scaled(unknown, atom, -power);
    return values;
  }
  return undefined;
}

/** The group is free of torsion but for its modulus, so a lone variable is the unit. */
function euclid(group: Group, vector: Vector<Term>): Case["values"] {
  const [[least, divisor], ...others] = [...vector].sort(([, left], [, right]) =>
    magnitude(left) < magnitude(right) ? -1 : 1,
  );
  const parts = others.map(([unknown, power]) => [unknown, -(power / divisor)] as const);
  return binding(least, others.length === 0 ? group.unit : group.combine([[least, 1n], ...parts]));
}

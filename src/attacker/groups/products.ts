/* The rules of the constraint solver for a goal whose last step is a product. */
import { Lattice, magnitude, type Vector } from "../../algebra/lattice.js";
import type { Group } from "../../algebra/theories/group.js";
import { type Term, variable } from "../../logic/term.js";
import type { Choice, Situation } from "./choice.js";
import type { PartialProduct } from "./system.js";

/**
 * The goal is not in the lattice of what is known, so something must happen to an atom that the lattice ties to it: the
 * atom is derived in another way, or equals another, or lies in a product that is still to be reached.
 */
export function* factorChoices(situation: Situation, partial: PartialProduct): Generator<Choice> {
  const { group, wasAtom, factors, covered } = partial;
  const { intruder, goal, knowledge, sources } = situation;
  const { algebra } = intruder;
  const lattice = knowledge.latticeOf(group);
  const atomsOf = (vector: Vector<Term>): Term[] => [...vector.keys()].filter((atom) => !knowledge.derive(atom));
  const rows = lattice.rows.map(({ vector }) => atomsOf(vector));
  const wanted = atomsOf(group.vectorOf(goal.term));
  const sent = sources.filter(({ term }) => group.interprets(term.symbol));
  const products = sent.filter(({ term }) => !knowledge.derive(term));
  const present = new Set([...wanted, ...rows.flat()]);

  const alone = wanted.find((atom) => !rows.some((row) => row.includes(atom)));
  const tied = new Set(alone ? [alone] : wanted);
  for (const atom of tied) for (const row of rows) if (row.includes(atom)) for (const other of row) tied.add(other);

  // An atom's own goal finds the known atoms that it may equal, but not those that are known only by the chosen factors.
  const revealed = (factors.length > 0 ? sent : [])
    .flatMap(({ term }) => [...group.vectorOf(term).keys()])
    .filter((atom) => knowledge.derive(atom));

  const passed = [...covered];
  function* offer(key: string, { goals, ...rest }: Choice, factor?: Term): Generator<Choice> {
    if (passed.includes(key)) return;
    const product = { ...partial, factors: factor ? [...factors, factor] : factors, covered: [...passed] };
    yield { ...rest, goals: [...goals, { term: goal.term, ancestors: goal.ancestors ?? [], product }] };
    passed.push(key);
  }
  for (const atom of tied) {
    if (atom !== goal.term) yield* offer(`${atom.id}`, { goals: [{ term: atom, not: group }] }, atom);
    // A product that has cancelled down to one atom has had no other last step tried.
    else if (!wasAtom)
      yield* offer(`${atom.id}`, { goals: [{ term: atom, not: group, ancestors: goal.ancestors ?? [] }] }, atom);
    for (const other of [...present, ...revealed]) {
      if (other === atom || atom.variable >= 0 || other.variable >= 0 || !algebra.mayUnify(atom, other)) continue;
      yield* offer([atom.id, other.id].sort().join("="), { goals: [], equations: [[atom, other]] });
    }
    for (const source of products) {
      const goals = source.isBound ? [{ term: source.term, not: group, ancestors: goal.ancestors ?? [] }] : [];
      // Two openings may reach one product with the same keys, and differ only in the shape that they ask for.
      const way = [source.term, ...source.goals.map(({ term }) => term), ...source.equations.flat()];
      for (const other of group.vectorOf(source.term).keys()) {
        if (other.variable >= 0 || !algebra.mayUnify(atom, other)) continue;
        const key = `${atom.id}=${other.id} in ${way.map(({ id }) => id).join()}`;
        yield* offer(key, { goals, equations: [[atom, other]], source }, source.term);
      }
    }
  }
}

/**
 * For a product with unknown variables among its factors, none of which can be isolated. Two of them are reduced by
 * Euclid's algorithm. One, as in `a * X^2`, needs a root, and the root that the lattice gives may not be the only one.
 */
export function rootChoices({ goal, knowledge, solved, unused, miss }: Situation, group: Group): Choice[] | undefined {
  const vector = group.vectorOf(goal.term);
  const unknowns = [...vector]
    .filter(([atom]) => atom.variable >= 0 && !solved.includes(atom))
    .sort(([, left], [, right]) => (magnitude(left) < magnitude(right) ? -1 : 1));
  if (unknowns.length === 0) return undefined;
  const [[unknown, degree], next] = unknowns;
  const fresh = variable(unused);
  const taking = (value: Term, goals: Choice["goals"]): Choice => ({
    goals: [...goals, { term: goal.term, ancestors: goal.ancestors ?? [] }],
    equations: [[unknown, value]],
    unused: unused + 1,
  });
  if (next) return [taking(group.scaled(fresh, next[0], -(next[1] / degree)), [])];

  miss("a message needs a root of a product");
  const lattice = new Lattice<Term, Term | undefined>(group.modulus, ({ id }) => id);
  const rows = knowledge.latticeOf(group).rows.map((row) => row.vector);
  const rest = group.vectorOf(group.scaled(goal.term, unknown, -degree));
  for (const row of rows) lattice.add(row, undefined);
  for (const atom of new Set([rest, ...rows].flatMap((each) => [...each.keys()])))
    lattice.add(new Map([[atom, degree]]), atom);
  const root = [...(lattice.express(rest) ?? [])].flatMap(([atom, power]) => (atom ? [[atom, -power] as const] : []));
  return [...new Set([group.combine([[fresh, 1n], ...root]), fresh])].map((value) => taking(value, [{ term: fresh }]));
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { substitute, variablesFrom } from "../../../src/logic/substitution.js";
import { match, unify } from "../../../src/logic/unification.js";
import { AtomIndex, Wanted } from "../../../src/search/horn/atom-index.js";
import { Matcher } from "../../../src/search/horn/matcher.js";
import { Unifier } from "../../../src/search/horn/unifier.js";
import { Vocabulary } from "../../../src/search/horn/vocabulary.js";
import { a, b, f, I, pair, signature, X, Y, Z } from "../../support/built-problems.js";

const { term } = fc.letrec((self) => ({
  term: fc.oneof(
    { maxDepth: 4, withCrossShrink: true },
    fc.constantFrom(X, Y, Z, X, Y, a, b),
    self("term").map(f),
    self("term").map((part) => pair(part, part)),
    fc.tuple(self("term"), self("term")).map((parts) => pair(...parts)),
  ),
}));
const atom = fc.tuple(term, term).map((parts) => I(...parts));
const apart = (one) => substitute(one, variablesFrom(3, 3));

test("unification and matching agree with the plain ones", () => {
  const vocabulary = new Vocabulary({ signature });
  const [unifier, matcher] = [new Unifier(vocabulary.terms), new Matcher(vocabulary.terms)];
  let unified = 0;
  const property = fc.property(atom, atom, (left, right) => {
    const [one, other] = vocabulary.ownAll([left, right]);
    matcher.reset(3);
    expect(matcher.match(one, other)).toBe(match(left, right, []));
    const expected = unify(left, apart(right));
    unifier.reset(3);
    expect(unifier.unify(one, other | 1)).toBe(expected !== undefined);
    if (!expected) return;
    unifier.startInstances(true);
    const [found, wanted] = [vocabulary.plain(unifier.instance(one)), substitute(left, expected)];
    expect(vocabulary.plain(unifier.instance(other | 1))).toBe(found);
    expect([match(found, wanted, []), match(wanted, found, [])]).toEqual([true, true]);
    unified++;
  });
  fc.assert(property, { seed: 145, numRuns: 1500 });
  expect(unified).toBeGreaterThan(100);
});

test("released terms leave the store, and older ones keep their numbers", () => {
  const vocabulary = new Vocabulary({ signature });
  const { terms } = vocabulary;
  const kept = vocabulary.own(f(a));
  const mark = terms.top;
  const tower = () => Array.from({ length: 5000 }).reduce((inner) => terms.make(terms.head(kept), [inner]), kept);
  const first = tower();
  terms.release(mark);
  expect([terms.top, terms.make(terms.head(kept), terms.args(kept)), tower()]).toEqual([mark, kept, first]);
  expect(terms.top).toBeGreaterThan(first);
});

test("the index misses nothing that a scan finds, and nothing stays in it after removal", () => {
  const vocabulary = new Vocabulary({ signature });
  const index = new AtomIndex(vocabulary.terms);
  const all = [...new Set(fc.sample(atom, { seed: 146, numRuns: 400 }))];
  for (const one of all) index.insert(vocabulary.own(one), one);
  const removed = all.splice(0, 100);
  for (const one of removed) index.remove(vocabulary.own(one), one);
  const tests = [
    [Wanted.Generalisations, (stored, query) => match(stored, query, [])],
    [Wanted.Instances, (stored, query) => match(query, stored, [])],
    [Wanted.Unifiable, (stored, query) => unify(stored, apart(query))],
  ];
  for (const query of fc.sample(atom, { seed: 147, numRuns: 60 })) {
    for (const [wanted, holds] of tests) {
      const found = new Set(index.candidates(vocabulary.own(query), wanted));
      expect(all.filter((stored) => holds(stored, query) && !found.has(stored))).toEqual([]);
      expect(removed.filter((one) => found.has(one))).toEqual([]);
    }
  }
});

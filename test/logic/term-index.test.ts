import fc from "fast-check";
import { expect, test } from "vitest";
import { matchers, unifiers } from "../../src/algebra/xor-unification.js";
import { substitute, variablesFrom } from "../../src/logic/substitution.js";
import { TermIndex } from "../../src/logic/term-index.js";
import { signature, terms } from "./terms.js";

const related = {
  unifiable: (stored, query) => unifiers(signature, stored, substitute(query, variablesFrom(2, 2)), 4).length > 0,
  generalisations: (stored, query) => matchers(signature, [[stored, query]]).length > 0,
  instances: (stored, query) => matchers(signature, [[query, stored]]).length > 0,
};

test.each([false, true])("retrieval misses nothing that a scan finds, and filters (sums: %s)", (sums) => {
  let [returned, scanned] = [0, 0];
  const property = fc.property(fc.array(terms({ variables: 2, sums }), { minLength: 60, maxLength: 80 }), (stored) => {
    const index = new TermIndex((position) => position % 7 > 0);
    stored.forEach((query, count) => {
      for (const [retrieval, holds] of Object.entries(related)) {
        const found = index.retrieve(query, retrieval);
        const wanted = stored.slice(0, count).flatMap((term, at) => (at % 7 > 0 && holds(term, query) ? [at] : []));
        expect(wanted.filter((at) => !found.includes(at))).toEqual([]);
        expect(found.filter((at, i) => at % 7 === 0 || found.indexOf(at) < i)).toEqual([]);
        [returned, scanned] = [returned + found.length, scanned + count];
      }
      index.insert(query, count);
    });
  });
  fc.assert(property, { seed: 3, numRuns: 12 });
  expect(returned).toBeLessThan(0.6 * scanned);
});

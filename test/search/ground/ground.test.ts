import fc from "fast-check";
import { expect, test } from "vitest";
import { Basis } from "../../../src/algebra/basis.js";
import { Signature, sum } from "../../../src/logic/term.js";
import { Tableau } from "../../../src/search/ground/tableau.js";

const ATOMS = 9;
const atoms = (most) => fc.uniqueArray(fc.nat(ATOMS - 1), { maxLength: most });
const rule = fc.tuple(atoms(3), atoms(3)).filter(([body, heads]) => body.length + heads.length > 1);
const satisfies =
  (isTrue) =>
  ([body, heads]) =>
    !body.every(isTrue) || heads.some(isTrue);

test("the tableau agrees with truth tables as rules arrive, and proves only what holds in every model", () => {
  const outcomes = { model: 0, refuted: 0 };
  const property = fc.property(
    fc.array(fc.array(rule, { minLength: 1, maxLength: 6 }), { minLength: 15, maxLength: 20 }),
    (batches) => {
      const tableau = new Tableau();
      const all = Array.from({ length: ATOMS }, () => tableau.newAtom());
      let models = Array.from({ length: 2 ** ATOMS }, (_, bits) => (atom) => ((bits >> atom) & 1) === 1);
      const rules = [];
      for (const batch of batches) {
        for (const [body, heads] of batch) tableau.add(body, heads, "payload");
        rules.push(...batch);
        models = models.filter((model) => batch.every(satisfies(model)));
        const outcome = tableau.settle(Infinity);
        outcomes[outcome]++;
        expect(outcome).toBe(models.length > 0 ? "model" : "refuted");
        if (outcome === "refuted") break;
        expect(rules.every(satisfies((atom) => tableau.isTrue(atom)))).toBe(true);
        expect(all.filter((atom) => tableau.isProved(atom) && !models.every((model) => model(atom)))).toEqual([]);
      }
    },
  );
  fc.assert(property, { seed: 4, numRuns: 400 });
  expect(outcomes.refuted).toBeGreaterThan(100);
});

test("the basis reaches exactly the goals that some subset of the facts adds up to", () => {
  const signature = new Signature();
  const constants = Array.from({ length: 70 }, (_, i) => signature.constant(`c${i}`));
  const total = (terms) => sum(signature, terms);
  const subset = (items) => fc.subarray(items).map(total);
  const problem = fc
    .array(subset(constants), { maxLength: 7 })
    .chain((facts) => fc.tuple(fc.constant(facts), fc.array(fc.oneof(subset(constants), subset(facts)))));
  const property = fc.property(problem, ([facts, goals]) => {
    const reached = new Set();
    const basis = new Basis((goal, parts) => {
      expect(total(parts)).toBe(goal);
      reached.add(goal);
    });
    for (const goal of goals) basis.await(goal, goal);
    for (const fact of facts) basis.add(fact, fact);
    const span = facts.reduce((sums, fact) => [...sums, ...sums.map((term) => total([term, fact]))], [signature.zero]);
    for (const goal of goals) expect(reached.has(goal)).toBe(span.includes(goal));
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

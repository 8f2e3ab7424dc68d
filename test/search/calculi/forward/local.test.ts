import fc from "fast-check";
import { expect, test } from "vitest";
import { checkEvidence } from "../../../../src/check/check.js";
import { certificate, check, parse, prove, toText } from "../../../../src/index.js";
import { localAttacks } from "../../../../src/search/calculi/forward/local.js";
import { generalFiles, oneCopyFiles, xorFiles } from "../../../support/random-clauses.js";

const findingsOf = (problem) => [...localAttacks({ problem, open: new Set(problem.queries.keys()) })].filter(Boolean);
const outcome = (problem, evidence, steps) =>
  checkEvidence(problem, 0, "attack", { ...evidence, cases: [{ assume: [], steps }] }).reason ?? "accepted";

const chain = (length) =>
  `use dolev_yao. I(k0).\n${Array.from({ length }, (_, i) => `I({k${length - i}}k${length - i - 1}).`).join("\n")}
   query I(<k0, k${length}>).`;

test("each derivation of the subterm search holds", () => {
  let found = 0;
  const property = fc.property(fc.oneof(oneCopyFiles, xorFiles, generalFiles), (text) => {
    const { problem } = parse(text);
    for (const { query, evidence } of findingsOf(problem)) {
      expect(checkEvidence(problem, query, "attack", structuredClone(evidence)).reason).toBeUndefined();
      found++;
    }
  });
  fc.assert(property, { seed: 35, numRuns: 300, endOnFailure: true });
  expect(found).toBeGreaterThan(50);
});

test("a derivation in which every step is needed is refused after any change", () => {
  const { problem } = parse(chain(80));
  const [{ evidence }] = findingsOf(problem);
  const good = evidence.cases[0].steps;
  const place = fc.nat(good.length - 1);
  const number = fc.integer({ min: -3, max: 100 });
  const changes = fc.oneof(
    fc.tuple(place, number).map(([at, clause]) => good.with(at, { ...good[at], clause })),
    fc.tuple(place, number).map(([at, row]) => good.with(at, { ...good[at], values: good[at].values.map(() => row) })),
    place.map((at) => good.toSpliced(at, 1)),
    place.map((length) => good.slice(0, length)),
    fc.constant([...good, good[0]]),
  );
  const property = fc.property(changes, (changed) => {
    expect(outcome(problem, evidence, changed) === "accepted").toBe(JSON.stringify(changed) === JSON.stringify(good));
  });
  fc.assert(property, { seed: 36, numRuns: 500 });
});

test("a derivation cannot take one case of a disjunction, nor give a variable two values", () => {
  const { problem } = parse("P(a) | Q(a). R(a, b). R(X, X) -> P(X). query P(a).");
  const evidence = { kind: "derivation", terms: [["a"], ["b"]] };
  const step = (clause, ...values) => ({ clause, values });
  expect(outcome(problem, evidence, [step(0), step("query")])).toMatch(/step 0: two conclusions/);
  expect(outcome(problem, evidence, [step(1), step(2, 0, 1), step("query")])).toMatch(
    /step 1: hypothesis 0 is not known/,
  );
});

test("the ends of a long attack are those of the whole, and its certificate holds", async () => {
  const input = parse(chain(3000));
  const report = await prove(input);
  const [short, whole] = [false, true].map((verbose) =>
    toText(input, report, { verbose })
      .replace(/ \[.*\]/g, "")
      .split("\n"),
  );
  expect(short.filter((line) => !whole.includes(line))).toEqual(["  ... 5,973 more steps; --verbose shows them"]);
  const stored = JSON.parse(JSON.stringify(await certificate(input, report)));
  expect((await check(parse(chain(3000)), stored)).outcome).toBe("valid");
});

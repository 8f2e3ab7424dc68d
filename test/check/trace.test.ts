import fc from "fast-check";
import { expect, test } from "vitest";
import { checkEvidence, checkTraced } from "../../src/check/check.js";
import { traceOf } from "../../src/evidence/trace.js";
import { certificate, check, parse, prove, toText } from "../../src/index.js";
import { tableOf } from "../../src/logic/flat/clause-table.js";
import { localAttacks } from "../../src/search/calculi/forward/local.js";
import { generalFiles, oneCopyFiles, xorFiles } from "../support/random-clauses.js";

const findingsOf = (problem) => [...localAttacks({ problem, open: new Set(problem.queries.keys()) })].filter(Boolean);
const outcome = (problem, query, cells) =>
  checkTraced(tableOf(problem), problem.queries[query], { cells: Int32Array.from(cells) }, {}).reason ?? "accepted";

const chain = (length) =>
  `use dolev_yao. I(k0).\n${Array.from({ length }, (_, i) => `I({k${length - i}}k${length - i - 1}).`).join("\n")}
   query I(<k0, k${length}>).`;

test("each trace of the subterm search holds, and so does the derivation written from it", () => {
  let found = 0;
  const property = fc.property(fc.oneof(oneCopyFiles, xorFiles, generalFiles), (text) => {
    const { problem } = parse(text);
    for (const { query, evidence } of findingsOf(problem)) {
      expect(outcome(problem, query, traceOf(evidence).cells)).toBe("accepted");
      expect(checkEvidence(problem, query, "attack", structuredClone(evidence)).reason).toBeUndefined();
      found++;
    }
  });
  fc.assert(property, { seed: 35, numRuns: 300, endOnFailure: true });
  expect(found).toBeGreaterThan(50);
});

test("a trace in which every step is needed is refused after any change", () => {
  const { problem } = parse(chain(80));
  const { cells, ends } = traceOf(findingsOf(problem)[0].evidence);
  const good = [...cells];
  const changes = fc.oneof(
    fc.tuple(fc.nat(good.length - 1), fc.integer({ min: -3, max: 400 })).map(([at, value]) => good.with(at, value)),
    fc.nat(ends.length - 1).map((step) => good.toSpliced(ends[step - 1] ?? 0, ends[step] - (ends[step - 1] ?? 0))),
    fc.nat(good.length - 1).map((length) => good.slice(0, length)),
    fc.constant([...good, 0]),
  );
  const property = fc.property(changes, (changed) => {
    expect(outcome(problem, 0, changed) === "accepted").toBe(changed.join() === good.join());
  });
  fc.assert(property, { seed: 36, numRuns: 1500 });
});

test("a trace cannot take one case of a disjunction, nor give a variable two values", () => {
  const { problem } = parse("P(a) | Q(a). R(a, b). R(X, X) -> P(X). query P(a).");
  const [[p, q], [r]] = problem.clauses.map(({ conclusions }) => conclusions.map(({ id }) => id));
  expect(outcome(problem, 0, [0, p, q, -1, p])).toBe("step 0: the clause is not Horn");
  expect(outcome(problem, 0, [1, r, 2, r, p, -1, p])).toMatch(/^step 1: atom 0 is no instance/);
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

import fc from "fast-check";
import { expect, test } from "vitest";
import { checkEvidence } from "../../src/check/check.js";
import { certificate, check, parse, prove } from "../../src/index.js";
import { alterations } from "../support/alterations.js";
import { certifiedFindings } from "../support/findings.js";

const PROTOCOL = `use dolev_yao. I(a). I({k}m). I({s}k).
  I({X}m) -> I({h(X)}n).
  I({X, a}n) -> I(X).
  query I(s).`;
/** The same but for one fact. No set may be accepted for it. */
const broken = parse(PROTOCOL.replace("I({h(X)}n)", "I({X, a}n)")).problem;
const { problem } = parse(PROTOCOL);
const [{ evidence: set }] = certifiedFindings("selection", problem, 500);
const reasonOf = (evidence, about = problem) => checkEvidence(about, 0, "secure", evidence).reason;

test("a saturated set is accepted for its problem, and not for one with an attack", () => {
  expect(reasonOf(set)).toBeUndefined();
  expect(reasonOf(set, broken)).toMatch(/not covered/);
});

test("no clause of the set can be dropped", () => {
  expect(set.clauses.length).toBeGreaterThan(8);
  for (const position of set.clauses.keys())
    expect(reasonOf({ ...set, clauses: set.clauses.toSpliced(position, 1) })).toMatch(/not covered/);
});

test("a set is refused if a changed selection leaves it open", () => {
  const reselected = (change) =>
    set.clauses.flatMap((clause, position) => {
      const changed = change(clause);
      return changed ? [reasonOf({ ...set, clauses: set.clauses.with(position, changed) })] : [];
    });
  const nowSelecting = reselected(
    (clause) => clause.selected === undefined && clause.hypotheses.length > 0 && { ...clause, selected: 0 },
  );
  const nowSolved = reselected((clause) => clause.selected !== undefined && { ...clause, selected: undefined });
  expect(nowSelecting).toEqual([expect.stringMatching(/resolvent .* is not covered/)]);
  expect(nowSolved.filter((reason) => /resolvent .* is not covered/.test(reason)).length).toBeGreaterThan(2);
});

test("a derivable atom cannot be called underivable, nor a bare variable data", () => {
  const fact = set.clauses.find(({ hypotheses }) => hypotheses.length === 0).conclusion;
  expect(reasonOf({ ...set, underivable: [fact] })).toMatch(/may be derived/);
  const [part] = set.data[0].hypotheses;
  expect(reasonOf({ ...set, data: [{ hypotheses: [], conclusion: part }] })).toMatch(/not a composition/);
  expect(reasonOf({ ...set, data: [set.data[0], set.data[0]] })).toMatch(/not a composition/);
});

test("a goal cannot be a predicate of the clauses, whose data would then pass for facts", () => {
  expect(reasonOf({ ...set, goals: ["I"] })).toMatch(/I has another use/);
});

test("no alteration of a set proves a query that has an attack", () => {
  const attacked = parse(`${PROTOCOL} query I({h(k)}n). query I(<a, a>).`).problem;
  const property = fc.property(alterations(set), (altered) => {
    for (const query of [1, 2]) expect(checkEvidence(attacked, query, "secure", altered).ok).toBe(false);
  });
  fc.assert(property, { seed: 144, numRuns: 200 });
});

test.each([
  ["use xor. I(a + s). query I(s).", /xor/],
  ["I(a) | I(b). query I(s).", /Horn/],
  ["equation f(X) = s. I(f(a)). query I(s).", /equations/],
])("a set is no evidence for %s", (text, reason) => {
  expect(reasonOf(set, parse(text).problem)).toMatch(reason);
});

test("a certificate is of version 2 only if it holds a set, and says when it trusts the variants", async () => {
  const certify = async (text) => {
    const input = parse(text);
    const stored = await certificate(input, await prove(input, { strategy: "selection", certify: true }));
    const { outcome, queries } = await check(input, JSON.parse(JSON.stringify(stored)));
    return [stored.version, stored.evidence.length, outcome, queries[0].trusts];
  };
  expect(await certify("I(s). query I(s).")).toEqual([1, 1, "valid", undefined]);
  expect(await certify(`${PROTOCOL} query I(k).`)).toEqual([2, 1, "valid", undefined]);
  const text =
    "equation dec(enc(X, Y), Y) = X. I(X), I(Y) -> I(dec(X, Y)). I({s}k). query I(s). query I(dec({k}a, a)).";
  expect(await certify(text)).toEqual([2, 1, "valid", "the table of the equations' variants"]);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, prove } from "../../../src/index.js";
import { plansFor } from "../../../src/search/portfolio/plans.js";
import { mergeAlikeConstants } from "../../../src/search/transformations/merge.js";
import { findingsOf } from "../../support/findings.js";
import { generalFiles, oneCopyFiles, specialFiles, xorFiles } from "../../support/random-clauses.js";
import { agree, verdicts } from "../../support/verdicts.js";

const decidable = fc.oneof(oneCopyFiles, specialFiles, xorFiles);
const VARIANTS = [
  "ordered:selection=none",
  "ordered:splitting=off",
  "selection:selection=smallest,subsumption=forward",
];

test("no two strategies, variants or approximations disagree", () => {
  const decided = new Map();
  const property = fc.property(fc.oneof(decidable, generalFiles), (text) => {
    const { problem } = parse(text);
    const plans = ["auto", ...VARIANTS].flatMap((strategy) => plansFor(problem, strategy, false));
    const all = plans.map((plan) => findingsOf(plan, problem, 25).map((finding) => finding?.verdict ?? "unknown"));
    for (const left of all) expect(all.filter((right) => !agree(left, right))).toEqual([]);
    plans.forEach(({ strategy, isExact }, i) => {
      const key = isExact ? strategy : "approximation";
      decided.set(key, (decided.get(key) ?? 0) + all[i].filter((verdict) => verdict !== "unknown").length);
    });
  });
  fc.assert(property, { seed: 21, numRuns: 70, endOnFailure: true });
  expect([...decided].filter(([, count]) => count > 20)).toHaveLength(5);
});

test("renaming, reordering and an unused clause change no verdict", async () => {
  const property = fc.asyncProperty(decidable, fc.nat(), async (text, turn) => {
    const [queries, clauses] = [true, false].map((wanted) =>
      text.split("\n").filter((line) => line.startsWith("query") === wanted),
    );
    const cut = turn % clauses.length;
    const changed = ["Unused(X) -> I(s).", ...clauses.slice(cut).reverse(), ...clauses.slice(0, cut), ...queries].join(
      "\n",
    );
    const renamed = changed.replace(/\b[a-dsf]\b/g, (name) => `${name}_`).replace(/\bX\b/g, "W");
    expect(await verdicts(renamed)).toEqual(await verdicts(text));
  });
  await fc.assert(property, { seed: 22, numRuns: 80, endOnFailure: true });
});

test("more knowledge never removes an attack", async () => {
  const property = fc.asyncProperty(decidable, fc.constantFrom("b", "c", "f(d)", "<c, d>"), async (text, message) => {
    const [before, after] = [await verdicts(text), await verdicts(`I(${message}).\n${text}`)];
    expect(before.filter((verdict, i) => verdict === "attack" && after[i] !== "attack")).toEqual([]);
  });
  await fc.assert(property, { seed: 23, numRuns: 80, endOnFailure: true });
});

test("merging agents proves what holds, and hides no attack", async () => {
  const protocol = (name) => `use dolev_yao. I(X), I(K) -> I(aenc(X, K)). I(aenc(X, pk(i))) -> I(X).
    for A, B in i, ${Array.from({ length: 14 }, (_, n) => `a${n}`)} where A != B do
      I(<A, pk(A), aenc(<na(A, B), A>, pk(B))>).
      I(aenc(<X, A>, pk(B))) -> I(aenc(<X, nb(B, A)${name}>, pk(A))).
      I(aenc(<na(A, B), Y${name}>, pk(A))) -> I(aenc(Y, pk(B))).
    end query I(nb(a1, a0)).`;
  const steps = mergeAlikeConstants.apply(parse(protocol(", B")).problem);
  steps.next();
  expect(steps.next().value.problem.clauses.length).toBeLessThan(100);
  expect([await verdicts(protocol(", B")), await verdicts(protocol(""))]).toEqual([["secure"], ["attack"]]);
});

const ENDLESS = "I(X), I(Y) -> I({X}Y). grow: I({X, Y}Z) -> I({X}Z). I(<m, n>). I(k). query I(k). query I({n}k).";

test("an abort keeps the verdicts so far, and says what kept growing", async () => {
  const controller = new AbortController();
  const options = {
    strategy: "ordered",
    signal: controller.signal,
    onProgress: ({ kept }) => kept > 50 && controller.abort(),
  };
  const [first, second] = (await prove(parse(ENDLESS), options)).queries;
  expect([first.verdict, second.verdict, second.reason]).toEqual(["attack", "unknown", "interrupted"]);
  expect(second.notes.join()).toMatch(/kept growing, fed by grow/);
});

test("a strategy is not run on what it would ignore", async () => {
  const [result] = (await prove(parse("use xor. I(a + s). I(a). query I(s)."), { strategy: "selection" })).queries;
  expect([result.verdict, result.reason]).toEqual(["unknown", "the strategy selection does not handle xor"]);
});

test("coverage names the clause with a typing error", async () => {
  const text = "use dolev_yao. I({a}k). good: I({X}k) -> I(X). typo: I({X}kk) -> I(s). query I(s).";
  const { coverage } = await prove(parse(text), { coverage: true });
  expect(coverage.map(({ label, fires }) => [label, fires])).toEqual([["typo", "never"]]);
});

import { afterEach, expect, test, vi } from "vitest";
import { parse, prove } from "../../../src/index.js";
import { packProblem, runPortfolioJob } from "../../../src/search/portfolio/job.js";
import { plansFor } from "../../../src/search/portfolio/plans.js";
import { Scheduler } from "../../../src/search/portfolio/scheduler.js";
import { constrainedProblems } from "../../support/constrained-problems.js";
import { certifiedFindings } from "../../support/findings.js";
import fc from "fast-check";

afterEach(() => vi.restoreAllMocks());

/** A clock that goes on by a millisecond each time it is read. */
function useCountingClock() {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now++);
}

test("the favourite keeps three quarters of its thread, and the others share the rest", () => {
  useCountingClock();
  const endless = (share, isExact) => ({
    share,
    isExact,
    stage: "main",
    start: () => ({ steps: { next: () => ({ done: false }) }, statistics: { made: 0, kept: 0 } }),
  });
  const scheduler = new Scheduler({ problem: parse("I(a). query I(s).").problem, open: new Set([0]) }, true);
  scheduler.add([endless(3, false), endless(1, true), endless(2, true)]);
  for (let slice = 0; slice < 400; slice++) scheduler.slice();
  const total = scheduler.runs.reduce((sum, { spent }) => sum + spent, 0);
  expect(scheduler.runs.map(({ spent }) => Math.round((100 * spent) / total))).toEqual([15, 75, 10]);
});

test("other threads get exactly the plans that have not begun", async () => {
  useCountingClock();
  // A binary counter, which no plan gets to the end of.
  const bits = (bit) => `P(${Array.from({ length: 24 }, (_, i) => bit(i))})`;
  const carry = (at) =>
    `${bits((i) => (i < at ? "l" : i === at ? "o" : `X${i}`))} -> ${bits((i) => (i < at ? "o" : i === at ? "l" : `X${i}`))}.`;
  const carries = Array.from({ length: 24 }, (_, at) => carry(at));
  const input = parse(`${bits(() => "o")}. ${carries.join(" ")} query ${bits(() => "l")}.`);
  const controller = new AbortController();
  const dealt = [];
  const startWorker = (job) => {
    dealt.push(...job.plans);
    controller.abort();
    return () => {};
  };
  await prove(input, { signal: controller.signal, host: { workers: 2, startWorker } });
  const plans = plansFor(input.problem, "auto", false);
  expect(dealt.sort((left, right) => left - right)).toEqual(
    [...plans.keys()].filter((i) => plans[i].stage !== "opener"),
  );
});

test("constraints, lemmas and hints cross threads", () => {
  let compared = 0;
  for (const problem of fc.sample(constrainedProblems, { seed: 148, numRuns: 15 })) {
    const expected = certifiedFindings("selection", problem, 100).map((finding) => finding?.verdict);
    if (expected.includes(undefined)) continue;
    const found = [];
    const job = {
      ...packProblem(problem),
      strategy: "selection",
      plans: [0],
      settled: new Uint8Array(expected.length),
    };
    runPortfolioJob(structuredClone(job), ({ finding }) => finding && (found[finding.query] = finding.verdict));
    expect(found).toEqual(expected);
    compared++;
  }
  expect(compared).toBeGreaterThan(5);
});

import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { parse } from "../../src/index.js";
import { WORKER_ARGUMENT } from "../../src/node/host.js";
import { preemptibly } from "../../src/node/preemption.js";
import { packProblem } from "../../src/search/portfolio/job.js";
import { COMMAND } from "../support/command.js";

test("the command serves a job in a worker thread", async () => {
  const { problem } = parse("use dolev_yao. I({s}k). I({t}l). I(k). query I(s). query I(t).");
  const job = {
    ...packProblem(problem),
    strategy: "ordered",
    terminates: true,
    plans: [0],
    settled: new Uint8Array(2),
  };
  const worker = new Worker(COMMAND, { argv: [WORKER_ARGUMENT], workerData: job });
  const verdicts = [];
  await new Promise((resolve, reject) => {
    worker.on("error", reject).on("message", ({ kind, finding }) => {
      if (kind === "finding") verdicts[finding.query] = finding.verdict;
      if (kind === "done") resolve();
    });
  });
  await worker.terminate();
  expect(verdicts).toEqual(["attack", "secure"]);
});

test("work that never ends is broken off, and later work still runs", () => {
  const spin = () => {
    for (;;);
  };
  expect(preemptibly(spin, 20)).toBe("time");
  expect(preemptibly(() => 7, Infinity)).toEqual({ value: 7 });
  expect(() => preemptibly(() => JSON.parse("{"), Infinity)).toThrow(SyntaxError);
});

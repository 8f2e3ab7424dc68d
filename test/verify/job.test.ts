import { expect, test } from "vitest";
import { parse, runJob, UsageError } from "../../src/index.js";
import { packProblem } from "../../src/search/portfolio/job.js";

async function messagesOf(job) {
  const messages = [];
  await runJob(structuredClone(job), (message) => messages.push(structuredClone(message)));
  return messages;
}

test("a job on clauses sends a finding for each query that is not settled, and then says that it is done", async () => {
  const { problem } = parse("use dolev_yao. I({s}k). I(k). query I(s). query I(t). query I(k).");
  const settled = Uint8Array.of(0, 0, 1);
  const messages = await messagesOf({
    ...packProblem(problem),
    strategy: "ordered",
    terminates: true,
    plans: [0],
    settled,
  });
  const findings = messages.flatMap(({ finding }) => (finding ? [[finding.query, finding.verdict]] : []));
  expect(Object.fromEntries(findings)).toEqual({ 0: "attack", 1: "secure" });
  expect(messages.at(-1)).toEqual({ kind: "done" });
});

test("a job that no language runs is refused", async () => {
  await expect(messagesOf({ format: "tptp" })).rejects.toThrow(UsageError);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { familyText } from "../../../src/bench/families.js";
import { checkEvidence } from "../../../src/check/check.js";
import { parse } from "../../../src/index.js";
import { packProblem, runPortfolioJob } from "../../../src/search/portfolio/job.js";
import { oneCopyFiles, xorFiles } from "../../support/random-clauses.js";
import { verdicts } from "../../support/verdicts.js";

/** The first finding on each query, with the job and each message copied as they are between threads. */
function findingsOfJob(problem, strategy) {
  const settled = new Uint8Array(new SharedArrayBuffer(problem.queries.length));
  const findings = [];
  runPortfolioJob(
    structuredClone({ ...packProblem(problem), strategy, terminates: true, plans: [0], settled }),
    (message) => {
      if (message.kind !== "finding") return;
      findings[message.finding.query] ??= structuredClone(message.finding);
      settled[message.finding.query] = 1;
    },
  );
  return findings;
}

test("a job for another thread gives the same verdicts, with attacks that hold of the original problem", async () => {
  const seen = { attack: 0, secure: 0 };
  const property = fc.asyncProperty(fc.oneof(oneCopyFiles, xorFiles), async (text) => {
    const { problem } = parse(text);
    const findings = findingsOfJob(problem, "ordered");
    expect(findings.map(({ verdict }) => verdict)).toEqual(await verdicts(text));
    for (const { query, verdict, evidence } of findings) {
      if (verdict === "attack") expect(checkEvidence(problem, query, verdict, evidence).reason).toBeUndefined();
      seen[verdict]++;
    }
  });
  await fc.assert(property, { seed: 37, numRuns: 80, endOnFailure: true });
  expect(Math.min(seen.attack, seen.secure)).toBeGreaterThan(15);
});

test("an attack of the subterm search crosses threads as a derivation", () => {
  const { problem } = parse(familyText("keys:200"));
  const [{ verdict, evidence }] = findingsOfJob(problem, "forward");
  expect([verdict, checkEvidence(problem, 0, verdict, evidence).reason]).toEqual(["attack", undefined]);
});

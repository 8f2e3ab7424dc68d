import fc from "fast-check";
import { expect, test } from "vitest";
import { verdicts } from "../models.js";
import { expressionModels } from "./random-expressions.js";

test("the clauses and the search for runs never disagree on random expressions", async () => {
  const agreed = { secure: 0, attack: 0 };
  for (const text of fc.sample(expressionModels, { seed: 1, numRuns: 25 })) {
    const [byClauses, byRuns] = [
      await verdicts(text, { strategy: "selection" }),
      await verdicts(text, { strategy: "bounded" }),
    ].map((line) => line.split(" "));
    for (const [query, verdict] of byClauses.entries()) {
      if (!(verdict in agreed) || !(byRuns[query] in agreed)) continue;
      expect(verdict, text).toBe(byRuns[query]);
      agreed[verdict]++;
    }
  }
  expect(Math.min(agreed.secure, agreed.attack)).toBeGreaterThan(10);
});

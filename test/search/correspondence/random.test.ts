import fc from "fast-check";
import { expect, test } from "vitest";
import { checkCorrespondences } from "../../../src/check/correspondence/correspondence.js";
import { Refusal } from "../../../src/check/untrusted.js";
import { alterations } from "../../support/alterations.js";
import { dice, randomQuery, randomThreads, randomTrace, satisfies, textOf } from "./event-processes.js";
import { modelOf, outcomes, proverFor } from "./support.js";

const SEEDS = Array.from({ length: 16 }, (_, i) => i);

function sample(seed) {
  const random = dice(seed);
  const threads = randomThreads(random);
  const queries = Array.from({ length: 12 }, () => randomQuery(random));
  const traces = Array.from({ length: 60 }, () => randomTrace(threads, random));
  const text = textOf(threads, queries);
  return {
    text,
    model: modelOf(text),
    isBroken: queries.map((query) => traces.some((trace) => !satisfies(trace, query))),
  };
}

const samples = SEEDS.map(sample).map((one) => ({ ...one, found: outcomes(one.model) }));

test("no run breaks a correspondence that is proved, and most that no run breaks are proved", () => {
  const counts = { proved: 0, broken: 0, neither: 0 };
  for (const { text, found, isBroken } of samples) {
    found.forEach(({ kind, isVacuous }, i) => {
      expect(kind === "holds" && isBroken[i], `query ${i + 1} of\n${text}`).toBe(false);
      if (!isVacuous) counts[kind === "holds" ? "proved" : isBroken[i] ? "broken" : "neither"]++;
    });
  }
  expect(Math.min(counts.proved, counts.broken), JSON.stringify(counts)).toBeGreaterThan(Math.max(20, counts.neither));
});

test("nor is one that a run breaks proved by induction, or with the proved ones as lemmas", () => {
  let attempts = 0;
  for (const { text, model, found, isBroken } of samples.slice(0, 8)) {
    const lemmas = [...found.keys()].filter((i) => found[i].kind === "holds" && !found[i].isVacuous).slice(0, 3);
    const broken = [...found.keys()].filter((i) => isBroken[i]);
    const byInduction = broken.flatMap((i) => outcomes(model, [i], { byInduction: true }));
    for (const { kind } of [...outcomes(model, broken, { lemmas }), ...byInduction]) {
      expect(kind, text).toBe("violation");
      attempts++;
    }
  }
  expect(attempts).toBeGreaterThan(20);
});

test("the checker takes no proof, as it is or altered, for a correspondence that a run breaks", () => {
  let refusals = 0;
  for (const [seed, { model, found, isBroken }] of samples.entries()) {
    const broken = proverFor(model, [...found.keys()]).asked.filter((_, i) => isBroken[i]);
    for (const { evidence, setting } of found.filter(({ kind }) => kind === "holds").slice(0, 2)) {
      const forgeries = fc
        .sample(alterations(evidence.proofs), { seed, numRuns: 2 })
        .map((proofs) => ({ ...evidence, proofs }));
      for (const forgery of [evidence, ...forgeries]) {
        for (const correspondence of broken.slice(0, 3)) {
          expect(() => checkCorrespondences(setting, [correspondence], forgery)).toThrow(Refusal);
          refusals++;
        }
      }
    }
  }
  expect(refusals).toBeGreaterThan(100);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../../../src/index.js";
import { naiveAttack } from "../../../support/naive-search.js";
import { xorFiles } from "../../../support/random-clauses.js";
import { verdictsOf } from "./support.js";

const INTRUDER = "I(X), I(Y) -> I(X + Y). I(X), I(Y) -> I(<X, Y>). I(<X, Y>) -> I(X). I(<X, Y>) -> I(Y). I(a).";

test.each([
  ["a pad that is used twice", "I(s + k). I(a + k).", "attack"],
  ["a pair that only a sum reveals", "I(<s, b> + <a, a>).", "attack"],
  ["two pairs that hide each other", "I(<s, a> + <a, k>).", "secure"],
  ["two summands that an instance cancels", "I(X), I(f(X) + f(a)) -> I(s).", "attack"],
  ["a variable that also lies below a summand", "I(X + f(X)) -> I(s). I(k + f(k) + a).", "attack"],
  ["such a variable, and no value for it", "I(X + f(X)) -> I(s). I(k + f(b)).", "secure"],
  ["two variables below each other's summands", "I(X + Y + f(X) + g(Y)) -> I(s). I(b + c + f(b)). I(g(c)).", "attack"],
  ["a key that no input can cancel", "I(X) -> I(h(X + k)). I(Y), I(h(Y + l)) -> I(s).", "secure"],
  ["an input that shifts one key to another", "I(k + l). I(X) -> I(h(X + k)). I(Y), I(h(Y + l)) -> I(s).", "attack"],
  ["a service that answers its own answers", "I(X), I(h(X + k)) -> I(h(h(X + k) + k)). I(h(a + k)).", "secure"],
  ["knowledge that is kept for later", "J(X), J(Y) -> J(X + Y). I(X) -> J(X). I(k + b). J(b). J(k) -> I(s).", "attack"],
  ["knowledge that comes too late", "J(X), J(Y) -> J(X + Y). I(X) -> J(X). I(s + b). J(b).", "secure"],
  ["a fact of every message", "I(a) -> I(X + k).", "attack"],
])("%s", (_, clauses, verdict) => {
  expect(verdictsOf(parse(`${INTRUDER} ${clauses} query I(s).`).problem, 500)).toEqual([verdict]);
});

test("a unifier that is too large leaves every query of the saturation unproved", () => {
  const list = (make) => Array.from({ length: 22 }, (_, i) => make(i)).join(", ");
  const doubling = `P(${list((i) => `X${i + 1}`)}, ${list((i) => `h(X${i}, X${i})`)}).`;
  const repeating = `P(${list((i) => `Y${i}`)}, ${list((i) => `Y${i}`)}) -> I(s).`;
  const { problem } = parse(`${INTRUDER} ${doubling} ${repeating} query I(s). query I(s).`);
  expect(verdictsOf(problem, 500)).toEqual(["unknown", "unknown"]);
});

test("on random clauses each derivation is sound, and no proof has a naive attack", () => {
  const counts = { secure: 0, attack: 0, unknown: 0 };
  for (const text of fc.sample(xorFiles, { seed: 17, numRuns: 80 })) {
    const { problem } = parse(text);
    if (problem.clauses.some(({ conclusions }) => conclusions.length !== 1)) continue;
    for (const [query, verdict] of verdictsOf(problem, 100).entries()) {
      counts[verdict]++;
      if (verdict === "secure") expect(naiveAttack(problem, query, 12), text).toBe(false);
    }
  }
  expect(Math.min(counts.secure, counts.attack)).toBeGreaterThan(10 * counts.unknown);
});

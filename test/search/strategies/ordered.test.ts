import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { classify, parse, prove } from "../../../src/index.js";
import { naiveAttack } from "../../support/naive-search.js";
import { oneCopyFiles, specialFiles, xorFiles } from "../../support/random-clauses.js";
import { verdicts } from "../../support/verdicts.js";

const ordered = { strategy: "ordered" };

test.each([
  ["one-copy", oneCopyFiles],
  ["special", specialFiles],
  ["xor", xorFiles],
])("decides random %s files, and misses no attack that naive instantiation finds", async (_, files) => {
  const seen = { secure: 0, attack: 0, naive: 0 };
  const property = fc.asyncProperty(files, async (text) => {
    const input = parse(text);
    const report = await prove(input, ordered);
    expect(report.classification.terminates).toBe(true);
    report.queries.forEach(({ verdict }, query) => {
      expect(verdict).not.toBe("unknown");
      seen[verdict]++;
      if (!naiveAttack(input.problem, query, 16)) return;
      seen.naive++;
      expect(verdict).toBe("attack");
    });
  });
  await fc.assert(property, { seed: 11, numRuns: 150, endOnFailure: true });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(30);
});

describe("xor", () => {
  test.each([
    [
      "a variable fixed by a later hypothesis",
      "use xor. I(a + c). I(b + d). I(h(c + d)). I(a + b + X), I(h(X)) -> I(s). query I(s).",
      "attack",
    ],
    ["a cancellation under a symbol", "use xor. I(b). I(X) -> I(f(X + a) + f(b + a) + s). query I(s).", "attack"],
    ["two open summands that cancel", "use xor. Q(a). Q(X) -> I(f(X, a) + f(a, X) + s). query I(s).", "attack"],
    ["the xor clause written another way", "K(X + Y), K(Y) -> K(X). K(a + s). K(a). query K(s).", "attack"],
    ["no xor clause", "I(a + s). I(a). query I(s).", "secure"],
    ["zero needs a first fact", "use xor. Q(a + b). query I(0).", "secure"],
    [
      "cosets that cover everything",
      "use xor. I(X) | I(X + a). I(b) -> false. I(c) -> false. query I(b + c).",
      "attack",
    ],
    [
      "one closed predicate inside another",
      "use xor. J(X), J(Y) -> J(X + Y). I(X) -> J(X + c). I(a). J(b). query J(a + b).",
      "attack",
    ],
    ["a variable that cancels in the input", "use xor. I(Y + Y + X). query P(a).", "secure"],
  ])("%s", async (_, text, verdict) => {
    expect(await verdicts(text, ordered)).toEqual([verdict]);
  });

  test("an intersection of closed predicates is never called secure", async () => {
    const text = `use xor. J(X), J(Y) -> J(X + Y). I(a + b). I(c + d). J(a + c). J(b + d + e).
      I(X), J(X + e) -> I(s). query I(s).`;
    expect(await verdicts(text, ordered)).not.toEqual(["secure"]);
  });
});

test.each([
  ["use dolev_yao. I({X}k) -> I({f(X)}k). query I(s).", "one-copy", undefined],
  ["use dolev_yao, cbc_first_field. I(X) -> I({a, X}k(a)). query I(s).", "special", undefined],
  ["use dolev_yao. I({X, Y}Z) -> I({Y}Z). query I(s).", "special", undefined],
  ["use dolev_yao, xor. I(X) -> I(X + f(X)). query I(s).", "xor", undefined],
  ["I(<X, a, Y>) -> I(X). query I(s).", null, /several variables/],
  ["use dolev_yao, cbc_first_field. I(X) -> I({X}f(X)). query I(s).", null, /not well-behaved/],
  ["use cbc_first_field. I(X), I(Y) -> I({X}Y). query I(s).", null, /not saturated/],
  ["use dolev_yao. J({X, Y}Z) -> J({X}Z). I(X) -> J(X). query J(s).", null, /one predicate/],
  ["use xor. I(f(X + Y)) -> I(X). query I(s).", null, /several variables/],
])("classifies %s", (text, name, reason) => {
  const classification = classify(parse(text));
  expect(classification.class).toBe(name);
  expect(classification.obstacles[0]?.reason ?? "").toMatch(reason ?? /^$/);
});

test("a long attack is rebuilt without recursion", async () => {
  const links = Array.from({ length: 12_000 }, (_, i) => `I({k${i + 1}}k${i}).`);
  expect(await verdicts(`use dolev_yao. I(k0). ${links.join("\n")} query I(k12000).`, ordered)).toEqual(["attack"]);
});

import { expect, test } from "vitest";
import { verdicts } from "../../support/verdicts.js";

const PRELUDE = `free c: channel. free s: bitstring [private]. const a, b: bitstring. const k: bitstring [private].
  fun h(bitstring): bitstring. query attacker(s).`;

test.each([
  ["a = b", "if a = b then out(c, s)", "attack"],
  ["a = b", "if a <> b then out(c, s)", "secure"],
  ["k = a", "in(c, =k); out(c, s)", "attack"],
  ["a = k", "in(c, =k); out(c, s)", "attack"],
  ["k = h(a)", "in(c, =k); out(c, s)", "attack"],
  ["k = h(s)", "in(c, =k); out(c, s)", "secure"],
])("the equation %s rewrites a constant in: %s", async (equation, process, verdict) => {
  expect(await verdicts(`${PRELUDE} equation ${equation}. process ${process}`, { name: "m.pv" })).toEqual([verdict]);
});

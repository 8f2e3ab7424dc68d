import { describe, expect, test } from "vitest";
import { verdicts } from "../models.js";

describe("a secret parameter of a letfun", () => {
  const HEAD = `letfun f(x: bitstring) = x. letfun second(y: bitstring, x: bitstring) = x. table T(bitstring).
    let P(y: bitstring, z: bitstring) = 0. query secret x. process`;

  test.each([
    ["if false && f(a) = b then 0", "attack"],
    ["if true || f(a) = b then 0", "attack"],
    ["if dec(a, a) = a && f(a) = b then 0", "attack"],
    ["P(dec(a, a), f(a))", "attack"],
    ["let (=f(a), z: bitstring) = dec(a, a) in 0", "attack"],
    ["get T(=f(a)) in 0", "attack"],
    ["if dec(a, a) = a && f(s) = b then 0", "secure"],
    ["if a = s then out(c, f(a))", "secure"],
    ["in(c, y: bitstring); let z = second(y, s) in 0", "secure"],
    ["out(c, (event start(dec(a, a)); f(a)))", "secure"],
    ["out(c, second(dec(a, a), a))", "unchecked"],
    ["out(c, f(dec(a, a)))", "unchecked"],
    ["out(c, if a = s then f(a) else b)", "unchecked"],
    ["out(c, let z = dec(a, a) in f(a) else b)", "unchecked"],
    ["out(c, let (=f(s), z: bitstring) = dec(a, a) in a else b)", "unchecked"],
    ["get T(z) suchthat f(a) = b in 0", "unchecked"],
  ])("%s", async (text, verdict) => expect(await verdicts(`${HEAD} ${text}`)).toBe(verdict));
});

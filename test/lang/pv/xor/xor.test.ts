import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, prove } from "../../../../src/index.js";
import { verdicts } from "../../../support/verdicts.js";
import { explore, replay } from "./bit-strings.js";
import { protocols, QUERIES } from "./random-roles.js";
import { linesOf } from "./support.js";

const PRELUDE = `free c: channel. free a, b: bitstring. free s, k: bitstring [private]. const g: bitstring.
  fun h(bitstring): bitstring. fun f(bitstring, bitstring): bitstring.
  event sent(bitstring, bitstring). event got(bitstring, bitstring).`;
const decide = (text, options = {}) => verdicts(`${PRELUDE} ${text}`, { name: "m.pv", ...options });

test.each([
  ["in a later phase", "process out(c, xor(s, k)); phase 1; out(c, xor(k, a))", "attack"],
  ["in a disequality", "process !in(c, x: bitstring); if xor(x, a) <> zero then if x = a then out(c, s)", "secure"],
  [
    "beside another equation",
    "equation forall x, y: bitstring; f(x, y) = f(y, x). process !in(c, x: bitstring); out(c, xor(s, xor(f(k, x), f(h(a), k))))",
    "attack",
  ],
  [
    "in a rule that then cannot fail",
    "reduc forall x: bitstring; d(xor(x, g)) = x. process !in(c, y: bitstring); let z = d(y) in 0 else out(c, s)",
    "secure",
  ],
  [
    "where types count",
    "set ignoreTypes = false. process out(c, xor(k, h(k))); !in(c, x: bitstring); if xor(x, k) = h(k) then out(c, s)",
    "attack",
  ],
])("xor is real %s", async (_, text, verdict) => {
  expect(await decide(`query attacker(s). ${text}`)).toEqual([verdict]);
});

test.each([
  [
    "a comparison",
    "reduc forall x, y: bitstring; same(f(x, y), f(y, x)) = true. process if same(f(a, b), f(b, a)) then out(c, s)",
  ],
  [
    "a cipher around a sum",
    `fun enc(bitstring, bitstring): bitstring. reduc forall x, y, z: bitstring; dec(enc(f(x, y), z), z) = f(x, y).
    process let z = dec(a, k) in 0 else out(c, s)`,
  ],
  ["a test for zero", "reduc forall x, y: bitstring; d(f(x, x), y) = y. process let z = d(a, b) in 0 else out(c, s)"],
  [
    "what undoes it for one mask",
    "reduc forall x: bitstring; d(f(x, g), g) = x. process let z = d(a, b) in 0 else out(c, s)",
  ],
  [
    "what undoes it and adds a constant",
    "reduc forall x, y: bitstring; d(f(f(x, y), g), y) = x. process if f(a, g) = a then 0 else out(c, s)",
  ],
])("the flag does not take %s for xor", async (_, text) => {
  expect(await decide(`query attacker(s). ${text}`, { xor: "f" })).toEqual(["attack"]);
});

test("the flag makes no constant zero that is only the sum of two others", async () => {
  const text = "const l, m: bitstring. equation f(l, m) = g. query attacker(s). process if l = m then 0 else out(c, s)";
  expect((await decide(text, { xor: "f", timeout: 1 }))[0]).toMatch(/attack$/);
});

test.each([
  ["is data", "[data]", ""],
  ["is private", "[private]", ""],
  ["has a law that xor lacks", "", "equation forall x: bitstring; p(x, g) = g."],
])("a function with the four laws that %s is not real xor", (reason, options, law) => {
  const text = `${PRELUDE} fun p(bitstring, bitstring): bitstring ${options}.
    equation forall x, y: bitstring; p(x, y) = p(y, x); forall x, y, z: bitstring; p(p(x, y), z) = p(x, p(y, z));
      forall x: bitstring; p(x, g) = x; forall x: bitstring; p(x, x) = g. ${law}
    query attacker(s). process out(c, p(s, k))`;
  const { model, warnings } = parse(text, { name: "m.pv" });
  expect(model.xor).toBeUndefined();
  expect(warnings).toMatchObject([{ code: "fake-xor", message: expect.stringContaining(`p ${reason}`) }]);
});

test("a constant that an equation makes the unit gives no false proof", async () => {
  const text =
    "equation forall x: bitstring; xor(x, x) = g. query attacker(s). process if xor(g, a) = a then out(c, s)";
  expect((await decide(text, { timeout: 1 }))[0]).toMatch(/attack$/);
});

test("a file cannot have a zero of its own beside the built-in xor", () => {
  const text = `${PRELUDE} const zero: bitstring. process if xor(a, a) = zero then out(c, s)`;
  expect(() => parse(text, { name: "m.pv" })).toThrow(/zero is the unit of the built-in xor/);
});

test("a homomorphism beside another equation gives no proof", async () => {
  const text = `equation forall x, y: bitstring; h(xor(x, y)) = xor(h(x), h(y)).
    equation forall x, y: bitstring; f(f(x, y), y) = x.
    query attacker(s). process out(c, xor(h(k), s))`;
  expect(await decide(text, { timeout: 0.5 })).toEqual(["unknown"]);
});

test("a hash of a sum authenticates the sum, and not its summands", async () => {
  const text = `query x, y, u, v: bitstring;
      event(got(x, y)) ==> event(sent(x, y));
      event(got(x, y)) ==> event(sent(u, v)) && xor(x, y) = xor(u, v);
      inj-event(got(x, y)) ==> inj-event(sent(u, v)).
    process (!new m: bitstring; new n: bitstring; event sent(m, n); out(c, (m, n, h(xor(k, xor(m, n))))))
      | !in(c, (x: bitstring, y: bitstring, t: bitstring)); if t = h(xor(k, xor(x, y))) then event got(x, y)`;
  expect(await decide(text)).toEqual(["attack", "secure", "attack"]);
});

test("aliveness is proved of a role that accepts its own answers", async () => {
  const text = `query x, y, u, v: bitstring;
      event(got(x, y)) ==> event(sent(u, v));
      event(got(x, y)) ==> event(sent(u, y)).
    process (!new m: bitstring; event sent(a, m); out(c, (m, h(xor(k, m)))))
      | !new n: bitstring; out(c, n); in(c, y: bitstring); in(c, =h(xor(k, xor(n, y))));
        out(c, h(xor(k, xor(n, h(xor(k, xor(n, y))))))); event got(n, y)`;
  expect(await decide(text)).toEqual(["secure", "attack"]);
});

test("the customary equation gets its verdict as written, and a warning that names the flag", async () => {
  const text = `equation forall x, y: bitstring; f(f(x, y), y) = x. query attacker(s).
    process out(c, f(a, k)); in(c, x: bitstring); if f(x, k) = b then out(c, s)`;
  const warnings = (options) => parse(`${PRELUDE} ${text}`, { name: "m.pv", ...options }).warnings;
  expect(warnings({})).toMatchObject([{ code: "fake-xor", line: 2, message: expect.stringContaining("--xor f") }]);
  expect(warnings({ xor: "f" })).toEqual([]);
  expect([await decide(text), await decide(text, { xor: "f" })]).toEqual([["secure"], ["attack"]]);
});

test("on random protocols each attack works on bit strings, and no random run breaks a proof", async () => {
  const counts = { secure: 0, attack: 0, confirmed: 0 };
  for (const [salt, protocol] of fc.sample(protocols, { seed: 1, numRuns: 40 }).entries()) {
    const input = parse(protocol.text, { name: "random.pv" });
    const { queries } = await prove(input, { timeout: 2 });
    const found = explore(protocol, 20);
    for (const [i, name] of Object.keys(QUERIES).entries()) {
      const { verdict, evidence } = queries[i];
      if (verdict === "secure") expect([...found], protocol.text).not.toContain(name);
      if (verdict === "attack")
        expect(replay(protocol, evidence.steps, linesOf(input.model), salt), protocol.text).toContain(name);
      counts[verdict]++;
      if (found.has(name)) counts.confirmed++;
    }
  }
  expect(Math.min(counts.secure, counts.attack, counts.confirmed)).toBeGreaterThan(20);
});

import { expect, test } from "vitest";
import { certificate, check, parse, prove } from "../../../../src/index.js";
import { verdicts } from "../../../support/verdicts.js";
import { PRELUDE } from "./support.js";

const decide = (text, options = {}) => verdicts(PRELUDE + text, { name: "m.pv", ...options });

test("public_vars gives the attacker those variables, in that query alone", async () => {
  const text = `query attacker(s); attacker(s) public_vars x; attacker(s) public_vars y; secret x public_vars y, x.
    let P(x: bitstring) = new y: key; 0. process P((a, s))`;
  const input = parse(PRELUDE + text, { name: "m.pv" });
  const report = await prove(input, { certify: true });
  expect(report.queries.map(({ verdict }) => verdict)).toEqual(["secure", "attack", "secure", "attack"]);
  const { queries } = await check(input, await certificate(input, report));
  expect([queries[1].evidence, queries[3].evidence]).toEqual(["holds", "holds"]);
  expect(await decide(`restriction event(e(a)) ==> false. ${text}`)).toEqual(["secure", ...Array(3).fill("unchecked")]);
});

const CIPHER = `fun senc(key, bitstring): bitstring. reduc forall k: key, m: bitstring; sdec(k, senc(k, m)) = m.
  query attacker(s). process new k: key; out(c, senc(k, (a, b, c)));`;

test.each([
  ["(a, b)", ["secure", "attack", "attack"]],
  ["a", ["secure", "attack", "attack"]],
  ["(b, a)", ["secure", "secure", "attack"]],
  ["(a, s)", ["secure", "secure", "secure"]],
])(
  "without a theory, with cbc and with ecb, a ciphertext of (a, b, c) may give one of %s",
  async (wanted, expected) => {
    const text = `${CIPHER} in(c, =senc(k, ${wanted})); out(c, s)`;
    const found = [];
    for (const theories of [[], ["cbc"], ["ecb=senc"]]) found.push(...(await decide(text, { theories })));
    expect(found).toEqual(expected);
  },
);

test("a theory must name a cipher of the model", () => {
  const read = (theory) => () => parse(`${PRELUDE}${CIPHER} 0`, { name: "m.pv", theories: [theory] });
  expect(read("cbc=sen")).toThrow(/did you mean senc/);
  expect(read("blind")).toThrow(/the theories are cbc=CIPHER and ecb=CIPHER/);
});

import { expect, test } from "vitest";
import { prove, toText } from "../../../../src/index.js";
import { withClock } from "../../../../src/lang/pv/read/clock.js";
import { blockedWarnings } from "../../../../src/lang/pv/vacuity/blocked.js";
import { read, verdicts } from "../models.js";

const STRICT = "set keyCompromise = strict. ";
const SERVER = "(!new n: bitstring; out(c, enc(n, k)))";
const SECRECY = "query attacker(new m). process ";

test.each([
  // A key from a compromised session is replayed, unless a nonce makes its message fresh.
  [`${SECRECY} ${SERVER} | !in(c, x: bitstring); new m: bitstring; out(c, enc(m, dec(x, k)))`, "secure", "attack"],
  [
    `${SECRECY} (!in(c, r: bitstring); new n: bitstring; out(c, enc((r, n), k)))
      | !new r: bitstring; out(c, r); in(c, x: bitstring); let (=r, n: bitstring) = dec(x, k) in
        new m: bitstring; out(c, enc(m, n))`,
    "secure",
    "secure",
  ],
  ["query attacker(s). process !new n: bitstring; out(c, enc(s, n))", "secure", "attack"],
  ["query attacker(s). let P = !new n: bitstring; out(c, enc(s, n)). process !P", "secure", "attack"],
  ["query attacker(s). process new n: bitstring; !out(c, enc(s, n))", "secure", "secure"],
  [
    `table u(bitstring). ${SECRECY} (!new n: bitstring; insert u(n)) | !get u(n) in new m: bitstring; out(c, enc(m, n))`,
    "secure",
    "attack",
  ],
  // The compromised sessions are over before the others begin.
  [
    `${SECRECY} (!new n: bitstring; out(d, n)) | !in(d, n: bitstring); new m: bitstring; out(c, enc(m, n))`,
    "secure",
    "secure",
  ],
  ["query event(finish(a)). process !new n: bitstring; in(c, =n); event finish(a)", "secure", "secure"],
  [
    `query x: bitstring; event(finish(x)) ==> event(start(x)); inj-event(finish(x)) ==> inj-event(start(x)).
      process (!new n: bitstring; event start(n); out(c, enc(n, k))) | !in(c, x: bitstring); event finish(dec(x, k))`,
    "secure attack",
    "secure attack",
  ],
])("%s", async (text, plain, compromised) => {
  expect([await verdicts(text), await verdicts(STRICT + text)]).toEqual([plain, compromised]);
});

test.each([
  ["query attacker(s). process in(c, x: bitstring)", "in outside"],
  ["query attacker(s). process event start(a)", "event outside"],
  ["query attacker(s). process out(d, a)", "not a public name"],
  [`table u(bitstring). query attacker(s). process ${SERVER} | insert u(a)`, "insert"],
  ["query attacker(s). process !phase 1; 0", "phase"],
  ["query attacker(s). letfun f() = new r: bitstring; r. process !out(c, f())", "inside a term"],
  ["query attacker(s). set attacker = passive. process 0", "passive"],
  ["query attacker(s). restriction event(start(a)) ==> false. process 0", "assumption"],
  [`query secret n. process ${SERVER}`, "secret"],
  [`query attacker(s) public_vars n. process ${SERVER}`, "public_vars"],
  ["query mess(d, a). process 0", "mess"],
  ["query event(start(a)) ==> attacker(s). process 0", "conclusion"],
  ["query event(start(a)) ==> (event(finish(a)) ==> false). process 0", "nested"],
  ["query i: time, j: time; event(start(a))@i ==> event(finish(a))@j && j < i. process 0", "time"],
])("%s is unchecked", (text, cause) => {
  const [{ kind, reason }] = read(STRICT + text).model.queries;
  expect([kind, reason]).toEqual(["unchecked", expect.stringContaining(cause)]);
});

test("a macro that is never called leaves the queries checked", async () => {
  const text = `let P = !out(c, new r: bitstring; r). query attacker(s). process ${SERVER}`;
  expect(await verdicts(STRICT + text)).toBe("secure");
});

test("a compromised event in a macro is named after the event alone", () => {
  const { model } = read(`${STRICT} let P = !event start(a). query event(finish(a)) ==> event(start(a)). process P`);
  expect(model.queries[0].conclusion.parts.map(({ event }) => event.symbol.name)).toEqual(["start", "old_start"]);
});

test.each([
  ["event finish(a)", 0],
  ["out(c, h(x))", 1],
])("a test that keeps honest runs from %s draws %i warnings", (rest, count) => {
  const text = `query event(finish(a)). process !in(c, x: bitstring); if x = h(k) then ${rest}`;
  expect(blockedWarnings(read(STRICT + text).model)).toHaveLength(count);
});

test("the channel of compromised names is no clock", () => {
  const { model } = read(`${STRICT} process ${SERVER}`);
  expect(() => withClock(model, "time")).toThrow(/this model has c$/);
});

test("an attack says which names are compromised", async () => {
  const input = read(`${STRICT} query attacker(s). process !new n: bitstring; out(c, enc(s, n))`);
  expect(toText(input, await prove(input))).toMatch(/attacker: n \(compromised\).*\n.*attacker: enc\(s, n\) +\[/);
});

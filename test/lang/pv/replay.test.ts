import { expect, test } from "vitest";
import { prove, toSvg, toText } from "../../../src/index.js";
import { attackOn, processInput } from "../../support/processes.js";
import { verdicts } from "./models.js";

const SECRET = "query attacker(s). process";
const count = ({ evidence }, kind) => evidence.steps.filter((step) => step.kind === kind).length;

test.each([
  ["a reader for a private output", `${SECRET} (out(d, a); out(c, s)) | ! in(c, =b); in(d, x: bitstring)`],
  ["a second copy of a sender", `${SECRET} (! out(d, a)) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)`],
  [
    "a lock that must be given back",
    `${SECRET} out(d, a) | out(c, enc(enc(s, k), k)) | ! in(d, =a); in(c, x: bitstring); out(c, dec(x, k)); out(d, a)`,
  ],
  [
    "an else before an insertion",
    `${SECRET} (insert t(a); out(c, enc(s, k))) | in(c, =b); get t(=a) in 0 else out(c, k)`,
  ],
  [
    "one input that two outputs need",
    `${SECRET} in(c, (x: bitstring, y: bitstring)); (if x = a then out(c, enc(s, k))) | if y = b then out(c, k)`,
  ],
  [
    "an output kept for the input that wants it, while another needs a reader",
    `${SECRET} (! new n: bitstring; out(d, enc(n, k)); in(d, x: bitstring); out(c, (dec(x, k), k))) | in(d, y: bitstring); in(c, =k); out(c, s)`,
  ],
  ["a copy that starts before its phase", `${SECRET} out(c, enc(s, k)) | ! in(c, =a); phase 2; out(c, k)`],
  ["numbers that satisfy the tests", `${SECRET} in(c, (m: nat, n: nat)); if m > n + 2 && m <> 3 then out(c, s)`],
  [
    "events in another order",
    `query x: bitstring; event(fin(x)) ==> (event(mid(x)) ==> event(beg(x))).
     process (event beg(a); out(c, k)) | (event mid(a); out(c, s)) | in(c, (=k, =s)); event fin(a)`,
  ],
  [
    "a rule that builds a message",
    `fun box(bitstring, bitstring): bitstring [private].
     reduc forall x, y, z: bitstring; again(box(x, y), z) = box(x, h((y, z))).
     ${SECRET} out(c, box(k, a)) | in(c, =box(k, h((h((h((a, b)), b)), a)))); out(c, s)`,
  ],
  [
    "an event that a restriction asks for",
    `restriction x: bitstring; event(fin(x)) ==> event(beg(x)). ${SECRET} (event fin(a); out(c, s)) | event beg(a)`,
  ],
])("a run is found that needs %s", async (_, text) => {
  expect((await attackOn(text)).result).toMatchObject({ verdict: "attack", checked: true });
});

test("a derivation in which all sessions are one is given as many as it needs", async () => {
  const input = processInput(`${SECRET} out(c, enc(enc(enc(s, k), k), k)) | ! in(c, x: bitstring); out(c, dec(x, k))`);
  const [result] = (await prove(input, { strategy: "ordered", timeout: 60 })).queries;
  expect(count(result, "copy")).toBe(3);
});

test("one session gives all that it can, and steps that are not needed go", async () => {
  const { result } = await attackOn(`${SECRET} ! in(c, x: bitstring); out(c, enc(s, k)); out(c, k); out(c, a)`);
  expect([count(result, "copy"), count(result, "out")]).toEqual([1, 2]);
});

test("an attack is told in the model's names, with lines and recipes", async () => {
  const { input, report } = await attackOn(`query x: bitstring; inj-event(fin(x)) ==> inj-event(beg(x)).
    let A = new n: bitstring; event beg(n); out(c, enc((n, enc(n, k)), a)).
    let B = in(c, (=b, x: bitstring)); event fin(dec(x, k)).
    process A | ! B`);
  expect(toText(input, report).split("\n").slice(1, 14).join("\n")).toMatchInlineSnapshot(`
    "  A makes n
      1. A: event beg(n)   [line 3]
      2. A -> attacker: enc((n, enc(n, k)), a)   [line 3]
      3. attacker -> B#1: (b, enc(n, k))   [line 4]
           attacker computes dec(message 2, a) = (n, enc(n, k))
           attacker builds it from enc(n, k)
      4. B#1: event fin(n)   [line 4]
      5. attacker -> B#2: (b, enc(n, k))   [line 4]
           attacker replays message 3
      6. B#2: event fin(n)   [line 4]
      B#1 executes fin(n) (step 4) and B#2 executes fin(n) (step 6), but there is only one beg(n) (step 1)

    1 query: 1 attack"
  `);
  expect([...toSvg(input, report).matchAll(/data-line="(\d+)"/g)].map(([, line]) => line).join()).toBe("3,3,4,4,4,4");
});

test("long messages are named after the variables that hold them", async () => {
  const layers = Array.from({ length: 40 }, (_, i) => `let x${i + 1} = h((x${i}, x${i})) in`).join(" ");
  const { input, report } = await attackOn(`${SECRET} in(c, x0: bitstring); ${layers} out(c, enc(s, x40))`);
  const text = toText(input, report);
  expect(text).toMatch(/x\d+ = h\(/);
  expect(text.length).toBeLessThan(5000);
});

test("sums are shown as they are worked out", async () => {
  const { input, report } = await attackOn(`${SECRET} out(c, xor(s, k)); out(c, xor(k, a))`);
  expect(toText(input, report)).toMatch(/attacker xors xor\(.*\) \(message \d\), .* to get s/);
});

test("the attacker does not try every way to pass a test whose answer it knows", async () => {
  const variables = Array.from({ length: 9 }, (_, i) => `x${i}`);
  const text = `const ok: bitstring.
    reduc forall ${variables.map((x) => `${x}: bitstring`).join()}; fits(${variables.map((x) => `h(${x})`).join()}) = ok.
    query attacker(s).
    process ${variables.map((x) => `new ${x}: bitstring; out(c, h(${x}));`).join(" ")}
      out(c, enc(s, k)); out(c, enc(k, a))`;
  expect(await verdicts(text)).toBe("attack");
});

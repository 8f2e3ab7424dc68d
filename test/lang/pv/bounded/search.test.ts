import { expect, test } from "vitest";
import { checkProcessRun } from "../../../../src/check/check.js";
import { parse, prove } from "../../../../src/index.js";
import { searched } from "./support.js";

const PRELUDE = `free c, clock: channel. free d: channel [private].
free a, b: bitstring. free s, k: bitstring [private].
fun enc(bitstring, bitstring): bitstring. reduc forall m: bitstring, n: bitstring; dec(enc(m, n), n) = m.
table t(bitstring). event beg(bitstring). event fin(bitstring).`;
const SIGN = `fun sign(bitstring, bitstring): bitstring. fun blind(bitstring, bitstring): bitstring.
reduc forall m: bitstring, r: bitstring; inside(blind(m, r)) = m [private].
reduc forall m: bitstring, r: bitstring, n: bitstring; unblind(sign(blind(m, r), n), r) = sign(m, n).`;
const ECB = `reduc forall x: bitstring, y: bitstring, n: bitstring; left(enc((x, y), n)) = enc(x, n).
reduc forall x: bitstring, y: bitstring, n: bitstring; right(enc((x, y), n)) = enc(y, n).`;
const DH = `const g: bitstring. fun exp(bitstring, bitstring): bitstring. fun open(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).
fun seal(bitstring, bitstring): bitstring. equation forall m: bitstring, n: bitstring; open(seal(m, n), n) = m.`;

const modelOf = (process, declarations = "", query = "attacker(s)", clock = undefined) =>
  parse(`${PRELUDE} ${declarations} query ${query}. process ${process}`, { name: "test.pv", clock }).model;
const result = (...parts) => searched(modelOf(...parts), 0, 2).kind;

test.each([
  ["an oracle answers once", "none", "out(c, enc(enc(s, k), k)) | in(c, x: bitstring); out(c, dec(x, k))"],
  ["two copies answer twice", "attack", "out(c, enc(enc(s, k), k)) | ! in(c, x: bitstring); out(c, dec(x, k))"],
  ["a private message is received once", "none", "out(d, a) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)"],
  ["else comes after the insert", "none", "insert t(a); get t(=a) in 0 else out(c, s)"],
  ["else comes before the insert", "attack", "(insert t(a); out(c, k)) | get t(=a) in 0 else in(c, =k); out(c, s)"],
  ["a phase is over", "none", "(phase 1; out(c, k)) | in(c, =k); out(c, s)"],
  ["a barrier waits", "none", "(in(c, =k); sync 1; 0) | (sync 1; out(c, (k, s)))"],
  [
    "numbers leave no gap",
    "none",
    "in(c, (x: nat, y: nat)); if x < 2 && y < 2 && x <> y && x <> 0 && y <> 0 then out(c, s)",
  ],
  [
    "numbers can differ",
    "attack",
    "in(c, (x: nat, y: nat)); if x < 3 && y < 3 && x <> y && x <> 0 && y <> 0 then out(c, s)",
  ],
])("%s: %s", (_, expected, process) => expect(result(process)).toBe(expected));

const signer = (test) => `(in(c, x: bitstring); ${test} out(c, sign(x, k)))`;
const shop = (...coins) => `(${coins.map((coin) => `in(c, =sign(${coin}, k));`).join(" ")} out(c, s))`;

test.each([
  ["one signature is one coin", "none", `${signer("")} | ${shop("a", "b")}`],
  ["a coin may be another one blinded", "attack", `${signer("")} | ${shop("a", "blind(blind(a, b), b)")}`],
  ["a refused message is signed blinded", "attack", `${signer("if x <> a then")} | ${shop("a")}`],
  ["four layers", "attack", `${signer("let y = inside(inside(inside(inside(x)))) in")} | ${shop("a")}`],
  ["no layer is allowed", "none", `${signer("let y = inside(x) in 0 else if x <> a then")} | ${shop("a")}`],
  ["one layer is too few", "attack", `${signer("if inside(x) <> a then")} | ${shop("a")}`],
  [
    "the factor comes out later",
    "attack",
    `new m: bitstring; new r: bitstring; out(c, blind(m, r)); (${signer("")} | (in(c, =sign(blind(m, r), k)); out(c, r)) | ${shop("m")})`,
  ],
  ["the factor never comes out", "none", `new r: bitstring; out(c, blind(s, r)); (${signer("")} | ${shop("s")})`],
])("blind signatures, %s: %s", (_, expected, process) => expect(result(process, SIGN)).toBe(expected));

test("ECB splits an answer into any number of blocks, but gives none that was not asked for", () => {
  const process = (last) =>
    `(in(c, x: bitstring); out(c, enc(x, k))) | (in(c, (=enc(a, k), =enc(b, k), =enc(${last}, k))); out(c, s))`;
  expect([result(process("enc(a, b)"), ECB), result(process("s"), ECB)]).toEqual(["attack", "none"]);
});

test("an equation that reduces sees keys that are equal by one that permutes", () => {
  const process = (share) => `new x: bitstring; new y: bitstring; out(c, exp(g, ${share}));
    out(c, seal(s, exp(exp(g, x), y))); in(c, (m: bitstring, h: bitstring)); out(c, open(m, exp(h, x)))`;
  expect([result(process("y"), DH), result(process("x"), DH)]).toEqual(["attack", "none"]);
});

test("three ends may be needed to show that two begins are too few", () => {
  const process = (ends) => `(event beg(a); event beg(a); out(c, k))${" | (in(c, =k); event fin(a))".repeat(ends)}`;
  const query = "x: bitstring; inj-event(fin(x)) ==> inj-event(beg(x))";
  expect([result(process(2), "", query), result(process(3), "", query)]).toEqual(["none", "attack"]);
});

test("a restriction on values is searched, and one that asks for an event leaves the search incomplete", () => {
  const process = "in(c, x: bitstring); event fin(x); if x = b then out(c, s)";
  const under = (conclusion) => result(process, `restriction x: bitstring; event(fin(x)) ==> ${conclusion}.`);
  expect([under("x = a"), under("x = b"), under("event(beg(x))")]).toEqual(["none", "attack", "incomplete"]);
});

test("messages that double at each step take a number of rules that is linear", () => {
  const rounds = Array.from({ length: 30 }, (_, i) => i);
  const process = `${rounds.map((i) => `new k${i}: bitstring; out(c, enc(${i ? `(x${i - 1}, x${i - 1})` : "k"}, k${i})); in(c, m${i}: bitstring); let x${i} = dec(m${i}, k${i}) in`).join(" ")} in(c, =x29); out(c, s)`;
  const { kind, rules } = searched(modelOf(process), 0, 1);
  expect(kind).toBe("none");
  expect(rules).toBeLessThan(1000);
});

test("the clock never goes back, for the search and for the checker", () => {
  const process = "in(clock, t1: nat); in(clock, t2: nat); if t2 < t1 then out(c, s)";
  const timed = modelOf(process, "", undefined, "clock");
  expect(searched(timed, 0, 1).kind).toBe("none");
  const { run } = searched(modelOf(process), 0, 1);
  expect(checkProcessRun(timed, 0, run)).toMatchObject({ ok: false, reason: "the clock goes back" });
  expect(() => modelOf(process, "", undefined, "d")).toThrow("--clock d: the clock must be a free channel");
});

test.each([
  ["attack", "! in(clock, now: nat); if now > 2 then out(c, s)"],
  ["attack", "out(d, clock) | in(d, e: channel); in(e, now: nat); if now > 2 then out(c, s)"],
  ["secure", "out(d, c) | in(d, e: channel); in(e, now: nat); out(c, s)"],
])("a passive attacker sends nothing, but time passes: %s in %s", async (verdict, process) => {
  const text = `${PRELUDE} set attacker = passive. query attacker(s). process ${process}`;
  for (const strategy of ["bounded", "selection"]) {
    const { queries } = await prove(parse(text, { name: "test.pv", clock: "clock" }), { strategy });
    expect(queries[0].verdict, strategy).toBe(verdict);
  }
});

test.each([
  ["that permutations make", "exp(exp(g, k), s)"],
  ["however it is written", "exp(exp(g, s), k)"],
])("a thread passes on a part %s", (_, power) => {
  const roots = `reduc forall x: bitstring; root(exp(x, a)) = x. reduc forall x: bitstring; own(exp(x, k)) = x [private].`;
  const process = `out(c, ${power}) | in(c, z: bitstring); out(c, own(z))`;
  expect(result(process, `${DH} ${roots}`, "attacker(exp(g, s))")).toBe("attack");
});

test("a search that was cut off does not say that it found no run", async () => {
  const input = parse(`${PRELUDE} query attacker(s). process out(c, s)`, { name: "test.pv" });
  const { queries } = await prove(input, { strategy: "bounded", signal: AbortSignal.abort() });
  expect(queries[0]).toMatchObject({ verdict: "unknown", reason: "interrupted" });
});

test("an attack replays if it passes through a message that nobody sends", () => {
  const rules = `fun hide(bitstring, bitstring): bitstring.
  reduc forall m: bitstring, r: bitstring, n: bitstring; strip(enc(hide(r, m), n)) = enc(m, n).`;
  expect(result("out(c, hide(k, s))", rules)).toBe("attack");
});

test("the search pauses while it tries to deduce a message of the conclusion", () => {
  const rules = `fun link(bitstring, bitstring): bitstring [private].
  reduc forall x: bitstring, y: bitstring, z: bitstring; join(link(x, y), link(y, z)) = link(x, z).`;
  const query = "x: bitstring; event(fin(x)) ==> attacker(x)";
  const rulesFor = (process) => searched(modelOf(process, rules, query), 0, 1).rules;
  const chain = "out(c, link(a, b)); out(c, link(b, s)); out(c, link(s, k));";
  expect(rulesFor(`${chain} event fin(link(a, k))`)).toBeGreaterThan(rulesFor(`${chain} event fin(link(a, b))`));
});

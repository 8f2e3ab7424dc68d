import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../../../src/index.js";
import { searchRuns } from "../../../../src/lang/pv/bounded/search.js";
import { processes, QUERIES } from "../../../support/random-processes.js";
import { searched } from "./support.js";

const GROUP = `fun mult(bitstring, bitstring): bitstring. fun inverse(bitstring): bitstring. const one: bitstring.
equation forall x: bitstring, y: bitstring; mult(x, y) = mult(y, x).
equation forall x: bitstring, y: bitstring, z: bitstring; mult(mult(x, y), z) = mult(x, mult(y, z)).
equation forall x: bitstring; mult(x, one) = x.
equation forall x: bitstring; mult(x, inverse(x)) = one.`;

const POWERS = `fun exp(bitstring, bitstring): bitstring. const g: bitstring.
equation forall x: bitstring, y: bitstring, z: bitstring; exp(exp(x, y), z) = exp(x, mult(y, z)).
equation forall x: bitstring; exp(x, one) = x.`;

function within(steps, search) {
  for (let count = 0; count < steps; count++) {
    const { done, value } = search.next();
    if (done) return value;
  }
  return { kind: "incomplete" };
}

// A group that the process does not use gives the attacker nothing, but it selects the other search.
test.each([
  [[], 1],
  [["tables"], 1],
  [["channels", "phases"], 1],
  [["passive", "channels"], 1],
  [[], 2],
])("with %j and %i copies, the search modulo groups agrees with the plain one", (features, copies) => {
  const counts = { none: 0, attack: 0, incomplete: 0 };
  for (const { text } of fc.sample(processes(features), { seed: 23, numRuns: 5 })) {
    const [plain, grouped] = [text, `${GROUP}\n${text}`].map((each) => parse(each, { name: "random.pv" }).model);
    Object.keys(QUERIES).forEach((name, query) => {
      const { kind, reason } = within(
        300,
        searchRuns(grouped, query, () => copies),
      );
      counts[kind]++;
      expect(reason, `${name} in ${text}`).toBe(undefined);
      if (kind !== "incomplete") expect(kind, `${name} in ${text}`).toBe(searched(plain, query, copies).kind);
    });
  }
  expect(Math.min(counts.none, counts.attack)).toBeGreaterThan(0);
});

function outcomeOf(text) {
  const names = "free c: channel. const a: bitstring. const s, k: bitstring [private].";
  return searched(parse(`${GROUP} ${names} ${text}`, { name: "test.pv" }).model, 0, 1);
}

const kindOf = (text) => outcomeOf(text).kind;

const secrecy = (process, declarations = "") =>
  outcomeOf(`${POWERS} const m, n: bitstring [private]. fun f(bitstring): bitstring [private].
    fun senc(bitstring, bitstring): bitstring. reduc forall x: bitstring, y: bitstring; sdec(senc(x, y), y) = x.
    ${declarations} query attacker(s). process ${process.replaceAll(/get (\w)/g, "in(c, $1: bitstring)")}`);

// With the first term in place of # there is an attack, and with the second none.
test.each([
  ["get x; out(c, mult(x, mult(k, n))); out(c, #); in(c, =k); out(c, s)", "n", "m"],
  ["out(c, #); get x; out(c, f(mult(x, k))); in(c, =f(n)); out(c, s)", "mult(k, inverse(n))", "mult(k, n)"],
  ["get x; out(c, f(x)); out(c, mult(s, #))", "f(a)", "f(k)"],
  ["get x; out(c, f(x)); out(c, senc(mult(s, k), f(a))); out(c, senc(mult(k, a), #))", "f(a)", "f(g)"],
  ["get x; out(c, f(x)); out(c, mult(senc(s, #), f(a)))", "a", "k"],
  ["out(c, exp(s, k)); get x; out(c, exp(x, #))", "inverse(k)", "k"],
  ["out(c, exp(senc(s, a), mult(k, n))); out(c, #); get x; out(c, exp(x, inverse(k)))", "n", "m"],
  ["out(c, exp(n, k)); get x; out(c, exp(x, #)); in(c, =mult(n, a)); out(c, s)", "inverse(k)", "m"],
  ["get x; out(c, exp(x, k)); get y; out(c, exp(y, #)); out(c, senc(s, exp(g, mult(k, n))))", "n", "k"],
  ["out(c, exp(g, k)); get x; if x <> g then out(c, senc(s, exp(x, #)))", "k", "n"],
  ["out(c, exp(g, inverse(k))); get x; in(c, =exp(x, #)); out(c, s)", "k", "mult(n, m)"],
  ["get x; out(c, exp(g, mult(x, k))); out(c, senc(s, exp(g, #)))", "mult(k, a)", "mult(k, k)"],
  ["out(c, exp(n, k)); get x; out(c, f(exp(x, inverse(k)))); out(c, senc(s, f(#)))", "n", "m"],
  ["out(c, exp(g, k)); out(c, f(exp(g, n))); get x; in(c, =#); out(c, senc(s, exp(x, k)))", "a", "f(x)"],
  ["get x; out(c, exp(x, k)); in(c, =mult(exp(g, k), #)); out(c, s)", "a", "exp(a, k)"],
  ["get x; out(c, exp(f(x), k)); get y; out(c, exp(y, inverse(k))); out(c, senc(s, f(#)))", "a", "n"],
  ["get x; out(c, f(x)); out(c, mult(f(a), mult(s, #)))", "a", "f(g)"],
  ["get x; out(c, senc(mult(x, s), exp(x, k))); out(c, exp(g, #))", "mult(k, a)", "n"],
])("inside the fragment, the search decides %s", (process, flawed, safe) => {
  expect(secrecy(process.replace("#", flawed)).kind).toBe("attack");
  expect(secrecy(process.replace("#", safe)).kind).toBe("none");
});

const SECOND_GROUP = GROUP.replaceAll("mult", "add").replaceAll("inverse", "neg").replaceAll("one", "zero");

test.each([
  ["get x; out(c, mult(f(x), s))", "", "a factor that depends on an input"],
  ["get x; out(c, f(x)); out(c, mult(exp(g, k), s))", "", "a power among its factors"],
  ["get x; out(c, f(x)); out(c, exp(mult(s, a), k))", "", "the base of a power"],
  ["get x; out(c, f(x)); out(c, add(s, k))", SECOND_GROUP, "several groups"],
  [
    "get x; out(c, f(x)); out(c, senc(s, h(k)))",
    `fun h(bitstring): bitstring. equation forall x: bitstring, y: bitstring; h(mult(x, y)) = mult(h(x), h(y)).`,
    "a homomorphism",
  ],
  [
    "get x; out(c, f(x)); out(c, senc(s, k))",
    "reduc forall x: bitstring, y: bitstring; open(senc(x, exp(g, y)), y) = x.",
    "a destructor's rule",
  ],
])("outside the fragment, the search of %s is incomplete", (process, declarations, reason) => {
  expect(secrecy(process, declarations)).toMatchObject({ kind: "incomplete", reason: expect.stringContaining(reason) });
});

test("a product is reached by the second of two destructors that take the same key", () => {
  const text = `fun enc(bitstring, bitstring): bitstring. fun f(bitstring): bitstring [private]. fun g(bitstring): bitstring.
    reduc forall m: bitstring, y: bitstring; first(enc(m, f(y)), y) = m.
    reduc forall m: bitstring, y: bitstring; second(enc(m, g(y)), y) = m.
    query attacker(s). process in(c, x: bitstring); out(c, enc(mult(s, a), x))`;
  expect(kindOf(text)).toBe("attack");
});

test("an exponent is undone although another power of the base stays encrypted", () => {
  const text = `${POWERS}
    fun aenc(bitstring, bitstring): bitstring. fun pk(bitstring): bitstring.
    reduc forall m: bitstring, y: bitstring; adec(aenc(m, pk(y)), y) = m.
    query attacker(s). process new n: bitstring; out(c, exp(g, inverse(k)));
    in(c, x: bitstring); out(c, aenc(exp(g, n), x)); in(c, =exp(x, k)); out(c, s)`;
  expect(kindOf(text)).toBe("attack");
});

test("a product that cancels down to one factor is found among the messages", () => {
  const text = `fun f(bitstring): bitstring [private]. fun h(bitstring): bitstring [private].
    query attacker(s). process out(c, f(k)); in(c, (x: bitstring, y: bitstring));
    in(c, =mult(mult(h(x), inverse(h(a))), f(y))); out(c, s)`;
  expect(kindOf(text.replace("f(k)", "f(one)"))).toBe("attack");
  expect(kindOf(text)).toBe("incomplete");
});

test("a factor equals one that only an earlier factor reveals", () => {
  const text = `${POWERS} fun h(bitstring): bitstring [private].
    fun senc(bitstring, bitstring): bitstring. fun aenc(bitstring, bitstring): bitstring.
    reduc forall m: bitstring, y: bitstring; sdec(senc(m, y), y) = m.
    reduc forall m: bitstring, y: bitstring; adec(aenc(m, exp(g, y)), y) = m.
    query attacker(s). process in(c, x: bitstring); out(c, aenc(mult(k, a), exp(g, x)));
    out(c, senc(mult(h(a), a), k)); in(c, y: bitstring); in(c, =mult(k, h(y))); out(c, s)`;
  expect(kindOf(text)).toBe("attack");
});

test("an open value that is sent before it is received leaves the search incomplete", () => {
  const text = `reduc forall x: bitstring, y: bitstring; factor(mult(x, y)) = x [private]. event done.
    query event(done). process let x = factor(a) in out(c, x); in(c, =x); in(c, =k); event done`;
  expect(kindOf(text)).toBe("incomplete");
});

test("a query that compares a product with a number leaves the search incomplete", () => {
  const text = `fun number(nat): bitstring [typeConverter]. event got(nat).
    query x: nat; event(got(x)) && x > 3 ==> false.
    process in(c, y: bitstring); let number(z) = mult(y, a) in event got(z)`;
  expect(kindOf(text)).toBe("incomplete");
});

test.each([
  "get x; out(c, exp(x, inverse(k))); get y; if x = mult(a, g) then in(c, =exp(y, k)); out(c, s)",
  "get x; out(c, mult(f(x), s)); out(c, f(a))",
  "out(c, exp(mult(s, a), k)); get x; out(c, exp(x, inverse(k)))",
])("outside the fragment, the attack on %s is still found", (process) => {
  expect(secrecy(process).kind).toBe("attack");
});

test("two premises with different values may share an event that has their sum", () => {
  const text = `event got(bitstring, bitstring). event sent(bitstring).
    query x: bitstring, y: bitstring; inj-event(got(x, y)) ==> inj-event(sent(xor(x, y))).
    process event sent(xor(a, k)); event got(a, k); event got(k, a)`;
  expect(kindOf(text)).toBe("attack");
});

test("a recursive predicate is followed only so far", () => {
  const text = (element) => `fun cons(bitstring, bitstring): bitstring [data]. pred member(bitstring, bitstring).
    clauses forall x: bitstring, y: bitstring, z: bitstring; member(x, y) -> member(x, cons(z, y));
      forall x: bitstring, y: bitstring; member(x, cons(x, y)).
    query attacker(s). process in(c, list: bitstring); if member(${element}, list) then out(c, s)`;
  expect([kindOf(text("a")), kindOf(text("k"))]).toEqual(["attack", "incomplete"]);
});

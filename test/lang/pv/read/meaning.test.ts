import { describe, expect, test } from "vitest";
import { read, verdicts } from "../models.js";

describe("a barrier in both branches of a test", () => {
  const branching = (call) => `query attacker(s). process in(c, x: bitstring); if x = a then ${call} else ${call}`;

  test.each([
    ["let P = sync 1; out(c, s).", "P [sync: tag prefix T]", "attack"],
    ["let P = sync 1; out(c, s).", "P [sync: no tag prefix]", "attack"],
    ["let Q = sync 1 [U]; out(c, s). let P = Q.", "P [sync: tag prefix T]", "attack"],
    ["let P = sync 1; out(c, s).", "P", "secure"],
    ["let Q = sync 1; out(c, s). let P = Q | Q.", "P [sync: tag prefix T]", "attack"],
  ])("%s %s", async (macros, call, verdict) => expect(await verdicts(macros + branching(call))).toBe(verdict));

  test("has other tags in each copy of a def", async () => {
    const text = `def D(P) { let P = sync 1; out(c, s). } expand D(Q). expand D(R). query attacker(s).
      process Q [sync: no tag prefix] | R [sync: no tag prefix]`;
    expect(await verdicts(text)).toBe("attack");
  });

  test("cannot share its tag with a parallel thread", () => {
    expect(() => read("process (sync 1 [T]) | (in(d, x: bitstring); sync 1 [T])")).toThrow(/same tag/);
  });
});

describe("the events and insertions in operands all run, from left to right", () => {
  test.each([
    "letfun f(x: bitstring) = event start(a); true. process in(c, x: bitstring); if x = s && f(x) then 0",
    "process if true || (event start(a); true) then 0",
    "process if dec(a, a) = a && (event start(a); true) then 0",
    "table T(bitstring). process if true || (insert T(a); true) then get T(x) in event start(x)",
    "process let (=b, =(event start(a); a)) = dec(a, a) in 0",
    "process out(c, let (=(event start(a); a)) = dec(a, a) in a)",
    "table T(bitstring). process get T(=(insert T(a); a)) in event start(a)",
    "table T(bitstring). process get T(=(event start(a); a)) in 0",
    "let P(x: bitstring, y: bitstring) = 0. process P(dec(a, a), (event start(a); a))",
  ])("%s", async (text) => expect(await verdicts(`query event(start(a)). ${text}`)).toBe("attack"));

  test("in a comparison", async () => {
    const text = `query event(start(a)) ==> event(finish(a)); event(finish(a)) ==> event(start(a)).
      process if (event start(a); 1) < (event finish(a); 2) then 0`;
    expect(await verdicts(text)).toBe("attack secure");
  });

  test("before the else of a get", async () => {
    const text = `table T(bitstring). query event(start(a)) && event(finish(a)) ==> false.
      process get T(=(event start(a); a)) in 0 else event finish(a)`;
    expect(await verdicts(text)).toBe("attack");
  });

  test("and a value that is not needed may still fail", async () => {
    const text = "query attacker(s). process if true || (event start(dec(a, a)); true) then out(c, s)";
    expect(await verdicts(text)).toBe("attack");
  });
});

describe("the variables that a query names", () => {
  const GET = "table T(bitstring). query secret x. process insert T(a); insert T(s); get T(x) suchthat";

  test.each([
    ["letfun f(x: bitstring) = h(x). query secret x. process new y: bitstring; out(c, (y, f(y)))", "attack"],
    ["let P(x: bitstring or fail) = 0. query secret x. process new x: bitstring; P(a)", "secure"],
    [
      `let P(x: bitstring or fail) = out(c, s). query attacker(s) public_vars x.
      process new x: bitstring; P(dec(a, a))`,
      "attack",
    ],
    ["let P(x: bitstring, y: bitstring) = 0. query attacker(s) public_vars x. process P(s, dec(a, a))", "attack"],
    [
      `letfun f(x: bitstring) = a. query attacker(s) public_vars x.
      process new x: bitstring; new y: bitstring; out(c, (enc(s, y), f(y)))`,
      "unchecked",
    ],
  ])("%s", async (text, verdict) => expect(await verdicts(text)).toBe(verdict));

  test.each(["selection", "bounded"])("take no entry that a get's condition rejects, with %s", async (strategy) => {
    expect(await verdicts(`${GET} x = s in 0 else 0`, { strategy })).toBe("secure");
    expect(await verdicts(`${GET} x <> s in 0 else 0`, { strategy })).toBe("attack");
  });
});

describe("equations", () => {
  test("may make a constant a pair, which the attacker takes apart", async () => {
    const text = `const pair: bitstring. equation pair = (s, t).
      query attacker(t); event(start(a)) ==> attacker(s). process event start(a)`;
    expect(await verdicts(text)).toBe("attack secure");
  });

  test.each([
    "in(c, (x: bitstring, y: bitstring)); if (x, y) = pair then out(c, s)",
    "let (x: bitstring, y: bitstring) = h(a) in 0 else out(c, s)",
  ])("may make a constant a pair, and patterns are still decided: %s", async (process) => {
    const text = `const pair: bitstring. equation pair = (a, b). query attacker(s). process ${process}`;
    expect(await verdicts(text)).toBe("attack");
  });

  test("on data leave the checker unsure of what the attacker does not know", async () => {
    const text = `fun f(bitstring, bitstring): bitstring. equation forall x: bitstring; f(x, b) = (x, s).
      query event(start(a)) ==> attacker(s). process event start(a)`;
    expect(await verdicts(text)).toMatch(/^(secure|possible-attack)$/);
  });

  test("may give data another form, whose fields the attacker gets", async () => {
    const text = `fun f(bitstring): bitstring [data]. fun g(bitstring): bitstring [private].
      equation forall x: bitstring; f(g(x)) = x. query attacker(s). process in(c, =g(a)); out(c, s)`;
    expect(await verdicts(text)).toBe("possible-attack");
  });

  test.each([
    ["fun bits(nat): bitstring [typeConverter]. equation bits(0) = a.", /cannot be a natural number/],
    [
      `fun ok(bitstring): bool. equation forall x: bitstring; ok(h(x)) = true; forall x: bitstring; ok(x) = false.`,
      /true equal to false/,
    ],
  ])("leave numbers and truth values as they are: %s", (text, reason) => {
    expect(() => read(`${text} process 0`)).toThrow(reason);
  });
});

test("a setting takes yes and no", () => {
  const { model } = read("set ignoreTypes = no. set privateCommOnPublicTerms = yes. query attacker(s). process 0");
  expect([model.ignoresTypes, model.queries[0].kind]).toEqual([false, "correspondence"]);
});

describe("new n[x = M] is about the x that is visible at the restriction", () => {
  const cases = [
    "let P(x: bitstring, y: bitstring) = out(c, y). process in(c, x: bitstring); P(a, new n: bitstring; n)",
    "letfun f(x: bitstring, y: bitstring) = y. process in(c, x: bitstring); out(c, f(a, new n: bitstring; n))",
    `def D(P, n, y, x) { let P = in(c, y: bitstring); let x = a in new n: bitstring; out(c, n). }
     expand D(Q, n, x, y). process Q`,
  ];

  test.each(cases)("%s", async (text) => {
    for (const strategy of ["selection", "bounded"])
      expect(await verdicts(`query attacker(new n[x = b]). ${text}`, { strategy })).toBe("attack");
  });

  test("which can be given one value only", () => {
    const text = "query attacker(new n[x = b; x = a]). process let x = b in new n: bitstring; out(c, n)";
    expect(() => read(text)).toThrow(/x is given two values/);
  });
});

describe("a variable in a def captures an argument that gets its name, with one warning", () => {
  test.each([
    "def D(x, P) { let P = let a = s in out(c, x). } expand D(a, Q). query attacker(s). process Q",
    "def D(x, y, P) { let P = let x = s in out(c, y). } expand D(a, a, Q). query attacker(s). process Q",
    `def D(x, g) { reduc forall t: bitstring; g(h(t)) = x. } expand D(t, g). query attacker(s). process out(c, h(s))`,
    `def D(x, g) { reduc forall m: bitstring; let t = m in g(h(m)) = x. } expand D(t, g).
     query attacker(s). process out(c, h(s))`,
  ])("%s", async (text) => {
    expect(await verdicts(text)).toBe("attack");
    expect(read(text).warnings.filter(({ code }) => code === "capture")).toHaveLength(1);
  });

  test("but not one that is declared after the def", async () => {
    const text = `def D(x, P) { let P = let z = s in out(c, x). } free z: bitstring. expand D(z, Q).
      query attacker(s). process Q`;
    expect(await verdicts(text)).toBe("secure");
  });
});

describe("mess without a phase", () => {
  const warns = (text) => read(text).warnings.some(({ code }) => code === "phase");
  const PASS = "process (out(d, s) | in(d, x: bitstring); out(c, x))";

  test("gets a warning if the process has phases", () => {
    expect(warns(`query mess(d, s). ${PASS} | if false then phase 1; 0`)).toBe(true);
    expect(warns(`query mess(d, s) phase 1. ${PASS} | phase 1; 0`)).toBe(false);
    expect(warns(`query mess(d, s). ${PASS}`)).toBe(false);
  });

  test("is not assumed beside a phase that only a statement names", async () => {
    const text = `restriction x: bitstring; mess(d, x) ==> false. query attacker(s) phase 1. ${PASS}`;
    expect(await verdicts(text)).toBe("unchecked");
  });
});

test("a typed axiom about a term that may collapse says nothing of other types", async () => {
  const text = `set ignoreTypes = false. type key. fun wrap(key): bitstring. fun unwrap(bitstring): key.
    equation forall x: key; unwrap(wrap(x)) = x. axiom x: bitstring; mess(d, unwrap(x)) ==> false.
    query attacker(s). process out(d, s) | in(d, y: bitstring); out(c, y)`;
  expect(await verdicts(text)).toMatch(/attack$/);
});

test.each([
  ["let x = 1 in if 2 + 1 + x = 4 then", "attack"],
  ["let x = 0 in let y = 1 + 1 + x - 3 in", "secure"],
  ["let (=a <> b && false) = false in", "attack"],
  ["let (=false || a = b) = true in", "secure"],
])("operators group as in ProVerif: %s", async (text, verdict) => {
  expect(await verdicts(`query attacker(s). process ${text} out(c, s)`)).toBe(verdict);
});

import { describe, expect, test } from "vitest";
import { checkCorrespondences } from "../../../../src/check/correspondence/correspondence.js";
import { CorrespondenceProver } from "../../../../src/search/correspondence/prover.js";
import { finish, proverFor } from "../../../search/correspondence/support.js";
import { read, verdicts } from "../models.js";

describe("a function that only a process takes apart is not data", () => {
  // No thread reads e, so every message passes through the attacker.
  const OPEN = "free e: channel. reduc forall x: bitstring; open(h(x)) = x [private].";
  const ORACLE = "| (in(c, z: bitstring); out(e, open(z)))";
  const KNOWN = `${OPEN} query x: bitstring; event(finish(x)) ==> attacker(x).
    process out(e, h(s)) | (in(c, y: bitstring); event finish(open(y)))`;
  const XOR = `fun xor(bitstring, bitstring): bitstring. const zero: bitstring.
    equation forall x, y: bitstring; xor(x, y) = xor(y, x).
    equation forall x, y, z: bitstring; xor(xor(x, y), z) = xor(x, xor(y, z)).
    equation forall x: bitstring; xor(x, zero) = x.
    equation forall x: bitstring; xor(x, x) = zero.`;

  test.each([
    ["for a conclusion", KNOWN],
    ["modulo xor", XOR + KNOWN],
    [
      "for a restriction",
      `${OPEN} restriction attacker(s) ==> false. query event(finish(a)).
      process out(e, h(s)) | (in(c, =h(s)); event finish(a))`,
    ],
  ])("%s", async (_, text) => {
    expect(await verdicts(text + ORACLE)).toBe("attack");
  });

  test.each([
    ["that a role opens", ORACLE],
    ["that nothing opens", ""],
  ])("in a certificate, for one %s", (_, oracle) => {
    const { asked, prover } = proverFor(read(KNOWN + oracle).model, [0]);
    // The forger proves the query on clauses in which the attacker opens the function by itself.
    const { problem, vocabulary } = prover.setting;
    const hashing = problem.clauses.find(({ label }) => label === "apply_h");
    const opening = { ...hashing, hypotheses: hashing.conclusions, conclusions: hashing.hypotheses };
    const forger = new CorrespondenceProver({ ...problem, clauses: [...problem.clauses, opening] }, vocabulary);
    const { argument } = finish(forger.search(asked[0]).next());
    const evidence = finish(forger.certificate([argument]));
    expect(() => checkCorrespondences(forger.setting, asked, evidence)).not.toThrow();
    expect(() => checkCorrespondences(prover.setting, asked, evidence)).toThrow(/does not take .* apart/);
  });
});

describe("injectivity holds across the restrictions that make one name", () => {
  const ROLE = "event made(bitstring). let P = new n: bitstring; event made(n); event finish(n).";

  test.each([
    ["premise", "inj-event(finish(new n)) ==> inj-event(start(a))"],
    ["conclusion", "x: bitstring; inj-event(finish(x)) ==> inj-event(start(a)) && event(made(new n))"],
  ])("in a %s", async (_, query) => {
    expect(await verdicts(`${ROLE} query ${query}. process event start(a); (P | P)`)).toBe("attack");
    const apart = `${ROLE} query ${query}. process (! event start(a); P) | (! event start(a); P)`;
    expect(await verdicts(apart, { certify: true })).toBe("secure");
  });

  test("and a variable in the name's bindings stays universal", async () => {
    const text = `query x: bitstring; inj-event(finish(new n[y = x])) ==> inj-event(start(x)).
      let P(z: bitstring) = let y = z in new n: bitstring; event start(a); event finish(n). process P(a) | P(b)`;
    expect(await verdicts(text)).toBe("attack");
  });
});

test("a failed induction over two table entries gives derivations that replay", async () => {
  const text = `table T(bitstring). lemma x, y: bitstring; table(T(x)) && table(T(y)) ==> x = y.
    process insert T(a); get T(x) in insert T(h(x))`;
  expect(await verdicts(text)).toBe("attack");
});

describe("a time variable stands for one fact", () => {
  const model = (statement) => `${statement}. process event start(a); event finish(a); out(c, s)`;

  test.each([
    ["query i: time; event(finish(a))@i ==> event(start(a))@i", /same time variable/],
    ["query i: time; attacker(s) ==> (event(finish(a))@i ==> event(start(a))@i)", /same time variable/],
    ["restriction i: time; event(start(a))@i && event(finish(a))@i ==> false", /same time variable/],
    ["query i, j: time; event(finish(a))@j && j < i ==> event(start(a))@i", /times of other premises/],
    ["event at(time). query i: time; event(finish(a))@i ==> event(at(i))", /type time is only for/],
  ])("so this is refused: %s", (statement, reason) => {
    expect(() => read(model(statement))).toThrow(reason);
  });

  test("in each alternative", async () => {
    const query = "query i, j: time; event(finish(a))@j ==> (event(start(b))@i || event(start(a))@i) && i < j";
    expect(await verdicts(model(query))).toBe("secure");
  });
});

describe("a restriction that only ProVerif 2.05 reads may be met by a later event", () => {
  const ORDER = `query i, j: time; event(finish(a))@i ==> event(start(a))@j && j < i.
    process event finish(a) | event start(a) | event start(b)`;

  test.each([
    "i, j: time; event(finish(a))@i ==> event(start(a))@j && j > i",
    "i, j: time; event(finish(a))@i ==> event(start(a))@j && j <> i",
    "i, j: time; event(finish(a))@i ==> event(start(a)) && event(start(b))@j && j < i",
    "event(finish(a)) ==> event(start(a)) [noOrderOnConcl]",
    "event(finish(a)) ==> event(start(b)) [noOrderOnConcl]. axiom event(finish(a)) ==> event(start(a))",
  ])("so this proves no order: %s", async (restriction) => {
    expect(await verdicts(`restriction ${restriction}. ${ORDER}`, { strategy: "selection" })).toBe("possible-attack");
  });

  test.each([
    "i, j: time; event(finish(a))@i ==> event(start(a))@j && j < i",
    "i: time; event(finish(a))@i ==> event(start(a)) [conclBeforePremise]",
    "event(finish(a)) ==> event(start(a))",
  ])("but this does: %s", async (restriction) => {
    expect(await verdicts(`restriction ${restriction}. ${ORDER}`)).toBe("secure");
  });
});

test("with types, a message of another type is no value for an existential variable", async () => {
  const text = `type key. query x: key, y: bitstring; mess(d, y) ==> mess(d, x).
    process out(d, a) | ! in(d, z: bitstring)`;
  expect(await verdicts(text)).toBe("secure");
  expect(await verdicts(`set ignoreTypes = false. ${text}`, { strategy: "selection" })).toBe("possible-attack");
});

test.each([
  ["x <> new n", "secure", "unknown"],
  ["x = new m", "attack", "attack"],
])("the searches agree on which names may serve in %s", async (conclusion, byClauses, byRuns) => {
  const text = `query x: bitstring; event(finish(x)) ==> ${conclusion}.
    process ! new m: bitstring; new n: bitstring; event finish(n)`;
  expect(await verdicts(text, { strategy: "selection" })).toBe(byClauses);
  expect(await verdicts(text, { strategy: "bounded" })).toBe(byRuns);
});

describe("a repeated variable may meet two forms of one message", () => {
  const COMMUTING = `fun f(bitstring, bitstring): bitstring. fun p(bitstring, bitstring): bitstring.
    fun q(bitstring, bitstring, bitstring): bitstring.
    equation forall x, y: bitstring; f(x, y) = f(y, x).
    equation forall x, y: bitstring; q(p(f(a, b), f(b, a)), x, y) = q(p(f(a, b), f(b, a)), y, x).`;

  test.each([
    ["inside a permutation", "p(x, x) = k", "q(k, a, b) = q(k, b, a)"],
    ["around a permutation", "h(q(p(x, x), y, z)) = enc(y, z)", "enc(a, b) = enc(b, a)"],
  ])("in a rule %s", async (_, rule, truth) => {
    const model = `${COMMUTING} equation forall x, y, z: bitstring; ${rule}. query attacker(s). process if ${truth}`;
    expect(await verdicts(`${model} then out(c, s)`)).not.toBe("secure");
    expect(await verdicts(`${model} then 0 else out(c, s)`)).not.toBe("attack");
  });
});

test.each([0, 1])("equations may imply that a name is the number %d", async (number) => {
  const model = `fun number(nat): bitstring [typeConverter, data]. fun open(bitstring): bitstring.
    equation forall x: bitstring; open(h(x)) = x.
    equation h(number(${number})) = h(a).
    query attacker(s). process let number(i) = a in if i >= ${number} then out(c, s)`;
  expect(await verdicts(model)).not.toBe("secure");
  expect(await verdicts(model, { sessions: 1 })).not.toBe("secure");
});

import { expect, test } from "vitest";
import { certificate, check, prove } from "../../../../src/index.js";
import { DIFFIE_HELLMAN, read } from "../models.js";

async function certified(text, options = {}) {
  const input = read(text);
  const stored = await certificate(input, await prove(input, { certify: true, ...options }));
  return JSON.parse(JSON.stringify(stored));
}

const outcome = async (text, stored) => (await check(read(text), stored)).outcome;

const MIXED = `${DIFFIE_HELLMAN} query attacker(s); attacker(t). query x: bitstring; event(finish(x)) ==> event(start(x)).
  process out(c, t) | (! new n: bitstring; event start(exp(exp(g, n), k)); out(c, enc(n, s)))
    | ! in(c, y: bitstring); event finish(exp(exp(g, k), dec(y, s)))`;

test("proofs and attacks are certified, for this model only", async () => {
  const stored = await certified(MIXED);
  expect(stored.queries.map(({ verdict }) => verdict)).toEqual(["secure", "attack", "secure"]);
  expect(await outcome(MIXED, stored)).toBe("valid");
  expect(await outcome(MIXED.replace("out(c, t)", "out(c, s)"), stored)).toBe("refused");
});

test("a proof does not serve a query that it does not prove", async () => {
  const stored = await certified(MIXED);
  stored.queries[1] = { ...stored.queries[0] };
  expect(await outcome(MIXED, stored)).toBe("refused");
  const [stage] = stored.evidence[stored.queries[0].evidence].stages;
  stage.proves = stage.proves.map((query) => (query === 0 ? 1 : query));
  stored.queries[0] = { verdict: "unknown" };
  expect(await outcome(MIXED, stored)).toBe("refused");
});

test("a finite model of the plain clauses is a certificate", async () => {
  const text = "query attacker(s). process out(c, enc(s, k)) | ! in(c, x: bitstring); out(c, enc(h(dec(x, k)), k))";
  const stored = await certified(text, { strategy: "model" });
  expect(stored.evidence[0].stages[0].plain.kind).toBe("model");
  expect(await outcome(text, stored)).toBe("valid");
});

test("a lemma must be proved before it is used, and an induction must prove all that it assumes", async () => {
  const text = `query x: nat; mess(d, x) ==> x >= 1. lemma x: nat; mess(d, x) ==> is_nat(x).
    process out(d, 1) | ! in(d, x: nat); out(d, x + 1)`;
  const stored = await certified(text);
  expect(await outcome(text, stored)).toBe("valid");
  const reasonAfter = async (alter) => {
    const altered = structuredClone(stored);
    alter(altered.evidence[altered.queries[1].evidence].stages[0].abstraction);
    return (await check(read(text), altered)).queries[1].reason;
  };
  expect(await reasonAfter((abstraction) => abstraction.lemmas.push(1))).toMatch(/not proved before/);
  expect(await reasonAfter((abstraction) => abstraction.queries.push(0))).toMatch(/all that it assumes/);
});

test.each([
  ["i >= j && j >= i", "j", "secure"],
  ["i > j && j + 1 >= i", "j + 1", "secure"],
  ["i <= 0 && j < 1", "j", "secure"],
  ["i >= j", "j", "attack"],
  ["i > j && j + 1 >= i", "j", "attack"],
])("a restriction sees the numbers that %s forces, at i and %s", async (condition, second, verdict) => {
  const text = `event put(nat, bitstring).
    restriction i: nat, x, y: bitstring; event(put(i, x)) && event(put(i, y)) ==> x = y.
    query attacker(s).
    process ! in(c, (i: nat, j: nat)); if ${condition} then event put(i, a); event put(${second}, b); out(c, s)`;
  const { queries } = await prove(read(text), { certify: true });
  expect(queries).toMatchObject([{ verdict, checked: true }]);
});

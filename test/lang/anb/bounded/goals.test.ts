import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkGoal } from "../../../../src/check/check.js";
import { prove } from "../../../../src/index.js";
import { anb, NSL, read, SHARED_KEY } from "../models.js";

const example = (name) => readFileSync(`clauses/protocols/${name}.AnB`, "utf8");
const results = async (text, { sessions = 2, ...options } = {}) =>
  (await prove(read(text, options), { strategy: "bounded", sessions })).queries;
const outcomes = async (...given) => (await results(...given)).map((it) => it.noAttackWithin ?? it.verdict).join();

const between = (actions, goals) => `Protocol: Test
Types: Agent a,b; Timestamp T,U; Number N; Symmetric_key K1,K2,K3; Function sk,h
Knowledge: a: a,b,h,sk(a); b: a,b,h,sk(a)
Actions: ${actions}
Goals: ${goals}`;

test("only a complete search says that there is no attack", async () => {
  expect((await results(NSL))[0]).toMatchObject({ verdict: "unknown", noAttackWithin: 2 });
  const [withXor] = await results(anb(SHARED_KEY, "A->B: {|xor(NA,NB)|}sk(A,B)", "A ->* B: NA"));
  expect(withXor).toMatchObject({ verdict: "unknown", noAttackWithin: undefined });
  expect(withXor.notes.join()).toContain("xor");
});

test("a value without a type passes for a number and for a key in one run", async () => {
  const text = (value) =>
    anb(SHARED_KEY, `A->B: {|${value},${value}|}sk(A,B); B->A: {|NB,K|}sk(A,B)`, "A weakly authenticates B on NB");
  expect([await outcomes(text("V"), { sessions: 1 }), await outcomes(text("NA"), { sessions: 1 })]).toEqual([
    "attack",
    "1",
  ]);
});

test("an agent's name is public, also where it names a function", async () => {
  const text = between("a->b: N b->a: {|K1|}a(N)", "K1 secret between a,b");
  expect(await outcomes(text)).toBe("attack");
  expect(read(text).warnings).toEqual([]);
  expect(() => read(text.replace("T,U", "t").replace("a(N)", "t(N)"))).toThrow("t is a Timestamp, and no function");
});

test("a guess is confirmed by a message of a role that only passes the value on", async () => {
  const text = (reply) => anb(SHARED_KEY, `A->B: {|NA,NB|}sk(A,B); B->A: ${reply}`, "NA guessable secret between A,B");
  expect([await outcomes(text("M,h(M,NA)")), await outcomes(text("h(NB,NA)"))]).toEqual(["attack", "2"]);
});

test("each pass through the frog's server adds to the age of the key", async () => {
  const goals = [60, 89, 90].map((limit) => `KAB fresh for B within ${limit}`).join("\n");
  const text = example("wide-mouthed-frog-timed").replace(/Goals:[^]*/, `Goals: ${goals}`);
  expect([await outcomes(text, { sessions: 1 }), await outcomes(text)]).toEqual(["1,1,1", "attack,attack,2"]);
});

test("time is dense, and the checker tests each time of a run", async () => {
  const text = between("a->b: {|T,N|}sk(a) where now > T + 1 and now + now < T + T + 3", "N fresh for b within 1");
  const [{ evidence }] = await results(text);
  expect(evidence.times).toEqual(["0", "5/4"]);
  const reason = (times, other = text) => checkGoal(read(other).model, 0, "attack", { ...evidence, times }).reason;
  expect(reason(["0", "4/3"])).toBeUndefined();
  expect(reason(["0", "3/2"])).toContain("the guard does not hold");
  expect(reason(["1/8", "5/4"])).toContain("T is not the time");
  expect(reason(["0", "10/8"])).toContain("lowest terms");
  expect(reason(undefined)).toContain("the times");
  expect(reason(["0", "5/4"], text.replace("within 1", "within 2"))).toContain("fresh enough");
});

test("stamps of the same time are the same message", async () => {
  const text = between("a->b: {|T,U|}sk(a) b->a: {|U,T|}sk(a)", "a weakly authenticates b on T");
  expect(await outcomes(text, { sessions: 1 })).toBe("attack");
});

test.each([
  ["a->b: {|{|K1|}K1|}K2", "2,attack,attack"],
  ["a->b: {|K1|}K2, {|{|K2|}K1|}K3, K3", "attack,attack,attack"],
  ["a->b: {|K1|}K2, {|{|N|}K2|}K1", "2,2,attack"],
  ["a->b: {|K1|}K1, {|K2|}K2, K1, K2", "2,2,2"],
  ["a->b: {|K2|}h(K1), {|h(K1)|}K2", "attack,attack,attack"],
  // What b cannot open, it wraps for the intruder.
  ["a->b: {|K2|}sk(a), {|K1|}K3 b->a: {|{|K1|}K3|}K2", "2,attack,attack"],
])("key cycles, strict ones and the order in %s: %s", async (actions, expected) => {
  expect(await outcomes(between(actions, "no key cycles; no strict key cycles; key order K1 < K2"))).toBe(expected);
});

test("the checker refuses a cycle of keys that the intruder has, and keys that form none", async () => {
  const text = between("a->b: {|K1|}K2, {|K2|}K1, {|K3|}K1", "no strict key cycles");
  const [{ evidence }] = await results(text);
  const reason = (other, keys = evidence.keys) =>
    checkGoal(read(other).model, 0, "attack", { ...evidence, keys }).reason;
  expect(reason(text.replace("{|K3|}K1", "{|K1|}K3, K3"))).toContain("may have one of the keys");
  expect(reason(text, evidence.keys.slice(1))).toContain("do not form a circle");
});

test.each([
  ["a->b: {|T|}K1 where now - T < 3", "no key cycles", "b cannot test T"],
  ["a->b: T,N where now - N < 3", "no key cycles", "N is none of these"],
  ["a->b: {|N|}K1", "N fresh for b within 3", "b never has N"],
  ["a->b: K1,K2", "key order K1 < K2 < K1", "K1 is in the order twice"],
  ["a->b: K1", "key order K1 < K2", "K2"],
])("%s with %s is refused", (actions, goals, message) => {
  expect(() => read(between(actions, goals))).toThrow(message);
});

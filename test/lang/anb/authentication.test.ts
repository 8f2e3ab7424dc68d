import { describe, expect, test } from "vitest";
import { checkGoal } from "../../../src/check/check.js";
import { certificate, check, prove, toText } from "../../../src/index.js";
import { allProperties } from "../../../src/lang/anb/analysis.js";
import { WITH_EVENTS } from "../../../src/lang/anb/translate/abstractions.js";
import { eventClauses } from "../../../src/lang/anb/translate/events.js";
import { CorrespondenceProver } from "../../../src/search/correspondence/prover.js";
import { anb, NO_KEYS, NSL, NSPK, ONE_HALF, PUBLIC_KEYS, read, SHARED_KEY, verdicts } from "./models.js";

const BOTH = "B weakly authenticates A on M\nB authenticates A on M";
const WEAK = "B weakly authenticates A on M";
const withGoals = (text, goals) => text.replace(/Goals:[^]*/, `Goals:\n${goals}\n`);
const signed = (body) => `A->B: {${body}}inv(pk(A))`;
const REPLAY = anb(PUBLIC_KEYS, signed("B,M"), BOTH);
const CHALLENGE = anb(PUBLIC_KEYS, `B->A: NB; ${signed("B,NB,M")}`, BOTH);
const PASSWORD = "sk(A,B) guessable secret between A,B";
const KEYS_AND_PASSWORD = "A: A,B,pk,h,g,sk(A,B); B: A,B,pk,h,g,inv(pk(B)),sk(A,B)";

async function report(text, options = {}) {
  const input = read(text, options);
  return toText(input, await prove(input));
}

describe.each([
  [
    "agreement",
    [
      ["a signature that names nobody", "attack,attack", anb(PUBLIC_KEYS, signed("M"), BOTH)],
      ["a signature without a challenge", "secure,attack", REPLAY],
      ["a challenge", "secure,secure", CHALLENGE],
      ["a value that is made before the challenge", "secure", withGoals(NSL, "B authenticates A on NA")],
      ["the initiator of Needham and Schroeder", "secure", withGoals(NSPK, "A authenticates B on NA,NB")],
      ["a value that is not fresh", "secure,attack", withGoals(CHALLENGE, BOTH.replaceAll("on M", "on g"))],
      [
        "a sequence number",
        "secure,secure",
        anb(PUBLIC_KEYS, signed("B,N,M"), BOTH).replace("Types:", "Types: SeqNumber N;"),
      ],
      [
        "a time is no challenge",
        "secure,attack",
        anb(PUBLIC_KEYS, `B->A: T; ${signed("B,T,M")}`, BOTH).replace("Types:", "Types: Timestamp T;"),
      ],
      ["a hash is checked by hashing again", "secure", anb(SHARED_KEY, "A->B: M,h(M,sk(A,B))", WEAK)],
      ["a ciphertext is not", "attack", anb(SHARED_KEY, "A->B: M,{M,sk(A,B)}g", WEAK)],
      [
        "a hash of one's own ciphertext is",
        "secure",
        anb(SHARED_KEY, "B->A: {|M|}sk(A,B),{NB}g; A->B: h(M,{NB}g)", WEAK),
      ],
      ["a sender that never knows the receiver", "attack", anb("A: A,inv(pk(A)); B: A,B,pk", signed("M"), WEAK)],
      [
        "Diffie-Hellman with signatures",
        "secure",
        anb(
          PUBLIC_KEYS,
          `${signed("B,exp(g,X)")}; B->A: {A,exp(g,Y)}inv(pk(B)); A->B: {|M|}exp(exp(g,X),Y)`,
          "B authenticates A on M",
        ),
      ],
    ],
  ],
  [
    "channel goals",
    [
      ["secret, but replayed", "attack", anb(SHARED_KEY, "A->B: {|M|}sk(A,B)", "A *->* B: M")],
      ["authentic, but public", "secure,attack", withGoals(CHALLENGE, "A *-> B: M\nA *->* B: M")],
      ["both", "secure", anb(SHARED_KEY, "B->A: NB; A->B: {|NB,M|}sk(A,B)", "A *->* B: M")],
      ["a pseudonym", "secure", anb(NO_KEYS, "[A] *->* B: B,M", "B weakly authenticates [A] on M")],
      ["a pseudonym proves no name", "attack", anb(NO_KEYS, "[A] *->* B: A,B,M", WEAK)],
    ],
  ],
  [
    "xor",
    [
      ["a malleable pad", "attack", anb(SHARED_KEY, "B->A: NB; A->B: xor(U,h(NB,sk(A,B)))", "B authenticates A on U")],
      [
        "a pad with a hash",
        "secure",
        anb(SHARED_KEY, "B->A: NB; A->B: xor(U,h(NB,sk(A,B))),h(U,NB,sk(A,B))", "B authenticates A on U"),
      ],
    ],
  ],
  [
    "guessing",
    [
      ["a hash of known values", "attack", anb(SHARED_KEY, "A->B: NA,h(NA,sk(A,B))", PASSWORD)],
      ["a key made from it", "attack", anb(SHARED_KEY, "A->B: {|M|}h(sk(A,B))", PASSWORD)],
      ["encryption without randomness", "attack", anb(KEYS_AND_PASSWORD, "A->B: {A,sk(A,B)}pk(B)", PASSWORD)],
      ["encryption with it", "secure", anb(KEYS_AND_PASSWORD, "A->B: {NA,sk(A,B)}pk(B)", PASSWORD)],
      [
        "a salt that the intruder chooses",
        "attack",
        anb(KEYS_AND_PASSWORD, "A->B: {NA}pk(B); B->A: h(NA,sk(A,B))", PASSWORD),
      ],
      [
        "what the password protects",
        "attack,attack",
        anb(SHARED_KEY, "B->A: NB; A->B: {|NB,M|}sk(A,B)", `${PASSWORD}\n${WEAK}`),
      ],
      ["a fresh code", "attack", anb(SHARED_KEY, "A->B: {|X|}sk(A,B),h(X)", "X guessable secret between A,B")],
    ],
  ],
])("%s", (_, cases) => {
  test.each(cases)("%s: %s", async (_name, expected, text) => {
    expect(await verdicts(text)).toBe(expected);
  });
});

// Each has an attack that the clauses would hide if they took two different things for one.
test.each([
  ["two honest agents", anb("A: A,B,pk,inv(pk(A)); B: A,B,pk where B!=i", signed("M"), WEAK)],
  [
    "two sessions' values",
    anb(SHARED_KEY, "A->B: {|f1(X)|}sk(A,B),{|f2(Y)|}sk(A,B)", "B weakly authenticates A on X,Y"),
  ],
  [
    "two values of the intruder's",
    anb(SHARED_KEY, "s->A: M; s->B: M; A->B: h(sk(A,B))", WEAK).replace("Knowledge:", "Knowledge: s: A,B;"),
  ],
  [
    "two key pairs of the intruder's",
    anb(SHARED_KEY, "s->A: P; s->B: P; A->B: h(sk(A,B))", "B weakly authenticates A on P"),
  ],
])("no translation for agreement merges %s", async (_, text) => {
  const { model } = read(text);
  for (const abstraction of WITH_EVENTS) {
    const clauses = eventClauses(model, abstraction);
    const prover = new CorrespondenceProver(clauses.problem, clauses.vocabulary);
    const steps = prover.search(clauses.correspondence(allProperties(model)[0])).next();
    let step = steps.next();
    while (!step.done) step = steps.next();
    expect(step.value.kind).toBe("violation");
  }
  expect(await verdicts(text)).toBe("attack");
});

test("a secret is proved where only taking a step twice would reveal it", async () => {
  const [result] = (await prove(read(ONE_HALF))).queries;
  expect([result.verdict, result.notes[0]]).toEqual(["secure", expect.stringContaining('"precise"')]);
});

test.each([
  [withGoals(NSPK, "B authenticates A on NB"), /b finishes session 2 believing that it spoke with a .*, only with i/],
  [REPLAY, /b accepts M#1 from a twice, in session 2 and session 3; a sent it only once/],
  [anb(SHARED_KEY, "A->B: M,h(sk(A,B))", WEAK), /agreed on M#i, but a ran with b only on M#1/],
  [
    anb(SHARED_KEY, "A->B: {|M|}sk(A,B)", PASSWORD),
    /I guesses sk\(a, b\), and confirms the guess offline with \{\|M#1/,
  ],
])("attack %# is said in words", async (text, words) => {
  expect(await report(text)).toMatch(words);
});

test("--goals secrecy takes a password for a strong secret, and says so", async () => {
  const text = anb(SHARED_KEY, "A->B: {|M|}sk(A,B)", `${PASSWORD}\nA *->* B: M`);
  expect(await report(text, { goals: "secrecy" })).toMatch(/unchecked[^]*M: secure[^]*nothing is guessed/);
});

describe("the checker", () => {
  const runOf = async (text, goal) => structuredClone((await prove(read(text))).queries[goal].evidence);
  const refusal = (text, goal, run) => checkGoal(read(text).model, goal, "attack", run).reason;

  test("takes a replay for no more than it is", async () => {
    const run = await runOf(REPLAY, 1);
    expect(refusal(REPLAY, 0, run)).toContain("does not ask for");
    expect(refusal(REPLAY, 1, { ...run, breaks: "agreement" })).toContain("the sender has run with the values");
    expect(refusal(REPLAY, 1, { ...run, earlier: run.victim })).toContain("no other session");
    expect(refusal(REPLAY, 1, { ...run, steps: run.steps.slice(0, -1) })).toContain("has not finished");
  });

  test("refuses a sequence number that is accepted twice", async () => {
    const text = anb(PUBLIC_KEYS, signed("B,N,M"), BOTH);
    const counted = text.replace("Types:", "Types: SeqNumber N;");
    expect(refusal(counted, 1, await runOf(text, 1))).toContain("has seen that sequence number");
  });

  test("refuses a guess of a strong secret, and one that nothing confirms", async () => {
    const text = anb(SHARED_KEY, "A->B: NA,h(NA,sk(A,B))", PASSWORD);
    const run = await runOf(text, 0);
    expect(refusal(text.replace("guessable", ""), 0, run)).toContain("does not follow");
    run.steps.find(({ rule }) => rule === "guess").from.reverse();
    expect(refusal(text, 0, run)).toContain("does not follow");
  });

  test("needs a proof of each property of a goal", async () => {
    const text = anb(SHARED_KEY, "B->A: NB; A->B: {|NB,M|}sk(A,B)", `A *->* B: M\n${WEAK}\nA ->* B: M`);
    const made = await certificate(read(text), await prove(read(text), { certify: true }));
    const outcome = async (alter) => {
      const altered = JSON.parse(JSON.stringify(made));
      alter(altered, altered.evidence[altered.queries[0].evidence]);
      return (await check(read(text), altered)).outcome;
    };
    expect(await outcome(() => {})).toBe("valid");
    for (const alter of [
      (c) => (c.queries[0] = c.queries[2]),
      (c) => (c.version = 1),
      (_, proof) => delete proof.proof,
      (_, { correspondences }) => correspondences[0].properties.splice(1, 1),
      (_, { correspondences }) => (correspondences[0].abstraction = "compact"),
      (_, { correspondences }) => correspondences[0].proofs.proofs.reverse(),
    ])
      expect(await outcome(alter), String(alter)).toBe("refused");
  });
});

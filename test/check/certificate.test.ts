import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkCertificate, claimsOf } from "../../src/check/certificate.js";
import { digestOf } from "../../src/check/digest.js";
import { apply, Signature, sum } from "../../src/logic/term.js";
import { makeCertificate } from "../../src/verify/certificate.js";
import { a, b, enc, I, plus, problemOf, rule, s, X, Y } from "../support/built-problems.js";

const clauses = [rule([], I(a)), rule([], I(enc(plus(b, s), a))), rule([I(enc(X, Y)), I(Y)], I(X))];
const problem = problemOf(clauses, [[I(plus(b, s))], [I(s)], [I(b)]]);

/** Never regenerate this file: it stands for the certificates that users have kept. */
const stored = () => JSON.parse(readFileSync(new URL("certificate-v1.json", import.meta.url), "utf8"));
const states = ({ outcome, queries }) => [outcome, ...queries.map((query) => query.evidence)];

async function checkAltered(alter, against = problem) {
  const certificate = stored();
  await alter(certificate);
  return checkCertificate(claimsOf(against), certificate);
}

test("a stored certificate of version 1, with a derivation and a model, still holds", async () => {
  const { outcome, queries } = await checkCertificate(claimsOf(problem), stored());
  expect([outcome, ...queries.map((query) => query.verdict)]).toEqual(["valid", "attack", "secure", "secure"]);
});

test("a certificate is written in that format, with shared evidence stored once", async () => {
  const queries = stored().queries.map(({ query, verdict, evidence }) => ({
    query,
    verdict,
    evidence: stored().evidence[evidence],
  }));
  expect(await makeCertificate(claimsOf(problem), { queries })).toEqual(stored());
});

test.each([
  ["a changed model cell", (c) => (c.evidence[1].factors[0].functions[0].values[0] = 1), ["holds", "wrong", "wrong"]],
  ["a changed step", (c) => c.evidence[0].cases[0].steps[2].values.reverse(), ["wrong", "holds", "holds"]],
  ["a flipped verdict", (c) => (c.queries[0].verdict = "secure"), ["wrong", "holds", "holds"]],
  ["another query's evidence", (c) => (c.queries[0] = c.queries[1]), ["wrong", "holds", "holds"]],
  ["evidence that is not there", (c) => (c.queries[2].evidence = 7), ["holds", "holds", "wrong"]],
  ["a dropped query", (c) => c.queries.pop(), []],
])("%s is refused", async (_, alter, expected) => {
  expect(states(await checkAltered(alter))).toEqual(["refused", ...expected]);
});

test.each([
  ["a clause dropped", clauses.slice(0, 2), ["wrong", "holds", "holds"]],
  ["a clause added", [...clauses, rule([], I(b))], ["holds", "wrong", "wrong"]],
])("against the problem with %s it is refused, even with that problem's digest", async (_, changed, expected) => {
  const other = { ...problem, clauses: changed };
  expect(await checkCertificate(claimsOf(other), stored())).toMatchObject({ outcome: "refused", queries: [] });
  const relabel = async (certificate) => (certificate.problem = await digestOf(other));
  expect(states(await checkAltered(relabel, other))).toEqual(["refused", ...expected]);
});

test("a verdict without evidence is not certified", async () => {
  const result = await checkAltered((certificate) => delete certificate.queries[1].evidence);
  expect(states(result)).toEqual(["incomplete", "holds", "missing", "holds"]);
});

test.each([null, "text", {}, { ...stored(), version: 3 }])("other JSON or versions are unreadable", async (json) => {
  expect((await checkCertificate(claimsOf(problem), json)).outcome).toBe("unreadable");
});

test("the digest ignores labels and the order in which summands were first seen", async () => {
  const digest = (names, label) => {
    const signature = new Signature();
    const atom = apply(signature.predicate("I", 1), [
      sum(
        signature,
        names.map((name) => signature.constant(name)),
      ),
    ]);
    return digestOf({ signature, clauses: [{ ...rule([], atom), label }], equations: [], queries: [] });
  };
  expect(await digest(["a", "b"], "one")).toBe(await digest(["b", "a"], "other"));
  expect(await digest(["a", "b"], "one")).not.toBe(await digest(["a", "c"], "one"));
});

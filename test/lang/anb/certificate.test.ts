import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkGoal } from "../../../src/check/check.js";
import { certificate, check, prove } from "../../../src/index.js";
import { alterations } from "../../support/alterations.js";
import { anb, NSL, NSPK, read, SHARED_KEY } from "./models.js";

const BOTH = `${NSPK}A ->* B: NA\n`;
/** Never regenerate this file: it stands for the certificates that users have kept. */
const stored = () => JSON.parse(readFileSync(new URL("certificate-v1.json", import.meta.url), "utf8"));
const replay = (input, run) => checkGoal(input.model, 0, "attack", run);
const runOf = async (input) => structuredClone((await prove(input)).queries[0].evidence);

test("a stored certificate, with a run and a proof for a translation, still holds", async () => {
  expect(stored().evidence.map(({ kind }) => kind)).toEqual(["run", "translation"]);
  expect((await check(read(BOTH), stored())).outcome).toBe("valid");
});

test("a new certificate holds, but not under other flags, and unchecked goals leave it incomplete", async () => {
  const text = `${BOTH}A -> B: NA`;
  const made = JSON.parse(JSON.stringify(await certificate(read(text), await prove(read(text), { certify: true }))));
  expect((await check(read(text), made)).queries.map(({ evidence }) => evidence)).toEqual([
    "holds",
    "holds",
    "missing",
  ]);
  expect((await check(read(text, { untyped: true }), made)).outcome).toBe("refused");
});

test.each([
  ["another goal's proof", (c) => (c.queries[0] = c.queries[1])],
  ["an unknown translation", (c) => (c.evidence[1].abstraction = "agents")],
  ["a bare model", (c) => (c.evidence[1] = c.evidence[1].proof)],
  ["a run as a proof", (c) => (c.queries[0].verdict = "secure")],
  ["a victim that talks to the intruder", (c) => (c.evidence[0].victim = 0)],
  ["a value that is not fresh", (c) => c.evidence[0].sessions.push(c.evidence[0].sessions[0])],
  ["steps out of order", (c) => c.evidence[0].steps.reverse()],
  ["an agent named after a function", (c) => c.evidence[0].agents.push("sk")],
  [
    "a key that the intruder never had",
    (c) => c.evidence[0].steps.forEach((step) => step.rule === "decrypt" && (step.rule = "initial")),
  ],
])("%s is refused", async (_, alter) => {
  const altered = stored();
  alter(altered);
  expect((await check(read(BOTH), altered)).outcome).toBe("refused");
});

test("a run needs every one of its steps", () => {
  const [run] = stored().evidence;
  for (const position of run.steps.keys())
    expect(replay(read(NSPK), { ...run, steps: run.steps.toSpliced(position, 1) }).ok).toBe(false);
});

const TYPE_FLAW = anb(SHARED_KEY, "A->B: K,{|K|}sk(A,B); B->A: {|M|}sk(A,B)", "M secret between A,B");
const REFLECTION = anb(SHARED_KEY, "A->B: X,{|A,X|}sk(A,B); B->A: {|B,M|}sk(A,B)", "M secret between A,B");
const PREFIX = anb(SHARED_KEY, "A->B: X,{|X,Y|}sk(A,B); B->A: {|M|}sk(A,B)", "M secret between A,B");

test.each([
  ["is no Number", read(TYPE_FLAW, { untyped: true }), read(TYPE_FLAW)],
  ["where", read(REFLECTION), read(REFLECTION.replace("Actions", "where A!=B Actions"))],
  ["does not follow", read(PREFIX, { theories: ["cbc"] }), read(PREFIX)],
])("a run is refused under stricter assumptions: %s", async (reason, lax, strict) => {
  expect(replay(strict, await runOf(lax)).reason).toContain(reason);
});

test("no alteration of Lowe's attack passes as a run of the fixed protocol", () => {
  const fixed = read(NSL);
  fc.assert(
    fc.property(alterations(stored().evidence[0]), (run) => void expect(replay(fixed, run).ok).toBe(false)),
    { seed: 1, numRuns: 1500 },
  );
});

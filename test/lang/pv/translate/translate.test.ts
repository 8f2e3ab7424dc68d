import { expect, test } from "vitest";
import { classify, convert, parse, prove } from "../../../../src/index.js";
import { firstAbstraction, translate } from "../../../../src/lang/pv/translate/translate.js";
import { showClause } from "../../../../src/logic/print.js";
import { DIFFIE_HELLMAN, read, verdicts } from "../models.js";

function processClauses(text) {
  const { model } = read(text);
  const { problem, originOf } = translate(model, firstAbstraction(model));
  return problem.clauses
    .filter((_, position) => originOf(position).kind === "process")
    .map((clause) => showClause(clause, clause.variables));
}

test("a name depends on its sessions and on the inputs before it", () => {
  expect(processClauses("process ! in(c, (x: bitstring, =a)); new n: bitstring; out(d, n)")).toEqual([
    "attacker((x, a)) -> mess(d, n[session, x])",
  ]);
});

test("an else has one disequality for a whole pattern", () => {
  expect(processClauses("process in(c, x: bitstring); let (y: bitstring, =a) = x in 0 else out(c, s)")).toEqual([
    "attacker(x), x <> (@any0, a) -> attacker(s)",
  ]);
});

test("keys between honest names have one form, however many there are", () => {
  const keys = Array.from({ length: 12 }, (_, i) => `exp(exp(g, n${i + 1}), n${i})`).join(", ");
  const names = Array.from({ length: 13 }, (_, i) => `new n${i}: bitstring;`).join(" ");
  expect(processClauses(`${DIFFIE_HELLMAN} process ${names} out(c, (${keys}))`)).toHaveLength(1);
});

test("a transcript under sixty hashes stays small", async () => {
  const hashes = Array.from({ length: 60 }, (_, i) => `let x${i + 1} = h((x${i}, x${i})) in`).join(" ");
  const text = `query attacker(s). process ! in(c, x0: bitstring); ${hashes} out(c, enc(s, (x60, k)))`;
  expect(await verdicts(text)).toBe("secure");
});

// The clauses alone must get these right, so no search for runs may stand in for them.
test.each([
  [
    "a key in its other form",
    `${DIFFIE_HELLMAN} query attacker(s). process new u: bitstring; new v: bitstring; out(c, (exp(g, v), u)); out(c, enc(s, exp(exp(g, u), v)))`,
    "attack",
  ],
  [
    "a test between two forms",
    `${DIFFIE_HELLMAN} query attacker(s); attacker(t). process if exp(exp(g, k), a) = exp(exp(g, a), k) then out(c, s) else out(c, t)`,
    "attack secure",
  ],
  [
    "a query in the later form",
    `${DIFFIE_HELLMAN} query attacker(exp(exp(g, t), s)). process out(c, exp(exp(g, s), t))`,
    "attack",
  ],
  [
    "an equation that cancels",
    `fun undo(bitstring): bitstring [private]. equation forall x: bitstring; undo(h(x)) = x. query attacker(s). process in(c, x: bitstring); if undo(x) = a then out(c, s)`,
    "attack",
  ],
  [
    "an event after an argument has failed",
    `letfun noted = event finish(a); a. query event(finish(a)). process out(c, (dec(a, k), noted))`,
    "attack",
  ],
  [
    "a rule after otherwise",
    `fun pick(bitstring): bitstring reduc pick(a) = a otherwise forall x: bitstring; pick(x) = s [private]. query attacker(s). process out(c, pick(a))`,
    "secure",
  ],
  [
    "two names of two sessions",
    `query attacker(s). process (! new n: bitstring; out(d, n)) | in(d, x: bitstring); in(d, y: bitstring); if x <> y then out(c, s)`,
    "attack",
  ],
  [
    "a name picked by an input",
    `query attacker(new n[x = a]); attacker(new n[x = b]). process ! in(c, x: bitstring); new n: bitstring; if x <> a then out(c, n)`,
    "secure attack",
  ],
  [
    "a secret that is a variable",
    `query secret x; secret y. process out(c, enc(s, k)) | in(c, x: bitstring); let y = dec(x, k) in 0`,
    "attack secure",
  ],
  [
    "a barrier that one thread never reaches",
    `query attacker(s). process (in(c, =k); sync 1) | (sync 1; out(c, s))`,
    "secure",
  ],
  [
    "a table in a later phase",
    `table keys(bitstring). query attacker(s). process insert keys(s) | phase 2; get keys(x) in out(c, x)`,
    "attack",
  ],
  ["a key that comes too late", `query attacker(s). process (in(c, =k); out(c, s)) | phase 1; out(c, k)`, "secure"],
  [
    "a type that is respected",
    `set ignoreTypes = false. type key. free j: key. query attacker(s); attacker(t). process out(d, a) | (in(d, x: key); out(c, s)) | (in(d, y: bitstring); out(c, t))`,
    "secure attack",
  ],
  [
    "a parameter of any type",
    `set ignoreTypes = false. let Leak(x: any_type) = out(c, s). query attacker(s). process Leak(a)`,
    "attack",
  ],
  [
    "a passive attacker",
    `set attacker = passive. query attacker(s); attacker(t). process out(c, t) | in(c, =a); out(c, s)`,
    "secure attack",
  ],
  [
    "numbers",
    `query attacker(s); attacker(t). process in(c, n: nat); if n > 2 then (if n < 3 then out(c, s) else out(c, t))`,
    "secure attack",
  ],
])("%s", async (_, text, expected) => {
  expect(await verdicts(text, { strategy: "selection" })).toBe(expected);
});

test("converted clauses name their lines, and have the same verdicts", async () => {
  const input = read(
    "query attacker(s); attacker(t).\nlet P = in(c, x: bitstring); out(c, dec(x, k)).\nprocess out(c, enc(s, k)) | !P",
  );
  const text = convert(input, "clauses");
  expect(text).toContain("P_out_line_7: ");
  expect((await prove(parse(text))).queries.map(({ verdict }) => verdict)).toEqual(["attack", "secure"]);
  expect(classify(input).class).toBe("one-copy");
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProcessRun } from "../../../src/check/check.js";
import { alterations } from "../../support/alterations.js";
import { attackOn, processInput } from "../../support/processes.js";

const SECRET = "query attacker(s). process";
const ASK = "query x, y: bitstring, i, j: time;";

// `{weak|strong}` gives two models with the same points. A run of the first must not pass for one of the second.
test.each([
  ["a private name", `${SECRET} in(c, ={a|k}); out(c, s)`, /no thread waits/],
  ["a private channel", `${SECRET} out({c|d}, s)`, /another channel/],
  ["an input's channel", `${SECRET} in({c|d}, x: bitstring); out(c, s)`, /another channel/],
  ["a reader's channel", `${SECRET} (out(d, a); out(c, s)) | in({d|c}, x: bitstring)`, /does not listen/],
  ["a private function", `fun f(bitstring): bitstring {|[private]}. ${SECRET} in(c, =f(a)); out(c, s)`, /no such f/],
  ["data", `fun f(bitstring): bitstring {[data]|}. ${SECRET} out(c, f(s))`, /not data/],
  ["a key", `${SECRET} out(c, enc(s, {a|k}))`, /destructor fails/],
  ["else", `${SECRET} if a = {b|a} then 0 else out(c, s)`, /no thread waits/],
  ["a failing test", `${SECRET} if dec(enc(a, k), {k|b}) = b then 0 else out(c, s)`, /no thread waits/],
  ["a table's else", `${SECRET} insert t({b|a}); get t(=a) in 0 else out(c, s)`, /entry that fits/],
  ["an entry", `${SECRET} insert t({a|b}); get t(=a) in out(c, s)`, /no thread waits/],
  ["a barrier", `${SECRET} (if a = {a|b} then sync 1; 0) | sync 1; out(c, s)`, /barrier/],
  ["a passive attacker", `{|set attacker = passive.} ${SECRET} in(c, =a); out(c, s)`, /sends nothing/],
  ["a phase", "query attacker(s) phase {1|0}. process phase 1; out(c, s)", /not known to violate/],
  ["a number", `${SECRET} in(c, n: nat); if n > 2 && n < {4|3} then out(c, s)`, /no thread waits/],
  [
    "types",
    `set ignoreTypes = false. type key. free p: {key|bitstring}. ${SECRET} in(c, x: {key|channel}); out(c, s)`,
    /no thread waits/,
  ],
  [
    "a predicate",
    `pred p(bitstring). clauses p({a|b}). ${SECRET} if p(a) then out(c, s)`,
    /predicate is not known to hold/,
  ],
  ["a predicate's else", `pred p(bitstring). clauses p({b|a}). ${SECRET} if p(a) then 0 else out(c, s)`, /may hold/],
  [
    "a blocking predicate that is both true and false",
    `pred p(bitstring) [block]. ${SECRET} if p({b|a}) then 0 else if p(a) then out(c, s)`,
    /may hold/,
  ],
  [
    "Diffie-Hellman",
    `const g: bitstring. fun exp(bitstring, bitstring): bitstring.
     {|equation forall x, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).}
     ${SECRET} if exp(exp(g, a), b) <> exp(exp(g, b), a) then out(c, s)`,
    /no thread waits/,
  ],
  [
    "an earlier rule",
    `const u, v: bitstring. fun f(bitstring): bool reduc f({v|u}) = false otherwise forall x: bitstring; f(x) = true.
     ${SECRET} if f(u) then out(c, s)`,
    /no thread waits/,
  ],
  ["a restriction", `restriction event(mid({b|a})). ${SECRET} event mid(a); out(c, s)`, /respect the restriction/],
  ["an axiom", `axiom event(mid({b|a})). ${SECRET} event mid(a); out(c, s)`, /respect the axiom/],
  ["secret", "query secret x. process let x = {a|k} in out(c, a)", /not known to violate/],
  ["new n", "query attacker(new n[x = {a|b}]). process in(c, x: bitstring); new n: bitstring; out(c, n)", /violate/],
  ["a conclusion", `${ASK} event(fin(x)) ==> event(beg(x)). process event beg({b|a}); event fin(a)`, /violate/],
  ["an existential", `${ASK} event(fin(x)) ==> event(beg({x|y})). process event beg(b); event fin(a)`, /violate/],
  [
    "injectivity",
    `${ASK} inj-event(fin(x)) ==> inj-event(beg(x)). process event beg(a); event beg({b|a}); event fin(a); event fin(a)`,
    /violate/,
  ],
  [
    "nesting",
    `${ASK} event(fin(x)) ==> (event({beg|mid}(x)) ==> event({mid|beg}(x))). process event beg(a); event mid(a); event fin(a)`,
    /violate/,
  ],
  ["times", `${ASK} event(fin(x))@i ==> event(fin(x))@j && j {<|<=} i. process event fin(a)`, /violate/],
  [
    "what the attacker could derive",
    `${ASK} event(fin(x)) ==> attacker(x). process out(c, enc(s, {k|a})); event fin(h(s))`,
    /violate/,
  ],
])("a run must respect %s", async (_, template, reason) => {
  const [weak, strong] = ["$1", "$2"].map((choice) => template.replace(/\{(.*?)\|(.*?)\}/g, choice));
  const { input, result } = await attackOn(weak);
  const run = JSON.parse(JSON.stringify(result.evidence));
  expect(checkProcessRun(input.model, 0, run).ok).toBe(true);
  expect(checkProcessRun(processInput(strong).model, 0, run).reason).toMatch(reason);
});

test("damaged runs are refused or accepted, and never throw", async () => {
  const { input, result } = await attackOn(`pred p(bitstring). clauses forall x: bitstring; p(h(x)).
    query x: bitstring; inj-event(fin(x)) ==> inj-event(beg(x)).
    process new n: bitstring; event beg(n); insert t(n); out(c, (a, enc(n, b))) | (phase 1; out(d, a) |
      in(d, z: bitstring); ! in(c, x: bitstring); get t(=x) in let y: bitstring suchthat p(y) in event fin(x))`);
  const outcomes = fc
    .sample(alterations(result.evidence), { seed: 3, numRuns: 1500 })
    .map((run) => checkProcessRun(input.model, 0, run).ok);
  expect(outcomes.filter((ok) => !ok).length).toBeGreaterThan(1000);
});

test("a message of exponential size costs one step for each layer", () => {
  const { model } = processInput(`${SECRET} in(c, x: bitstring); if x <> a then out(c, s)`);
  const [input, output] = [model.process, model.process.next.next].map(({ id }) => [id, 0]);
  const steps = ["c", "a"].map((name) => ({ kind: "construct", name, args: [] }));
  for (let i = 1; i <= 20_000; i++) steps.push({ kind: "construct", name: "enc", args: [i, i] });
  steps.push({ kind: "in", at: input, channel: 0, message: steps.length - 1 }, { kind: "out", at: output, channel: 0 });
  expect(checkProcessRun(model, 0, { kind: "process-run", terms: [], steps, violation: [[steps.length - 1]] }).ok).toBe(
    true,
  );
});

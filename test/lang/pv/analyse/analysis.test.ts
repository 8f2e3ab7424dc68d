import { expect, test } from "vitest";
import { prove } from "../../../../src/index.js";
import { digestOfModel } from "../../../../src/lang/pv/analyse/digest.js";
import { modelOfParts, partsOfModel } from "../../../../src/lang/pv/analyse/parts.js";
import { DIFFIE_HELLMAN, read, verdicts } from "../models.js";

const ONE_ANSWER = `query attacker(s).
  process ! new n: bitstring; out(c, enc(enc(s, n), n)); in(c, x: bitstring); out(c, dec(x, n))`;
const LOOP = `query attacker(s). process out(c, enc(a, k))
  | (! in(c, x: bitstring); out(c, enc(h(dec(x, k)), t)))
  | (! in(c, x: bitstring); out(c, enc(h(dec(x, t)), k)))
  | (in(c, x: bitstring); if dec(x, k) = b then out(c, s))`;

test("an input that a derivation takes twice is made precise", async () => {
  expect(await verdicts(ONE_ANSWER, { strategy: "selection" })).toBe("secure");
});

test("a derivation that is no run is not an attack", async () => {
  const text =
    "query attacker(s). process (! out(c, a)) | out(d, a) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)";
  const [result] = (await prove(read(text))).queries;
  expect(result.verdict).toBe("possible-attack");
  expect(result.notes.join("\n")).toMatch(/uses line 6.*it is no run.*no attack with 2 copies/s);
});

test("without replication, the search for runs settles what the clauses cannot", async () => {
  const text = "query attacker(s). process out(d, a) | in(d, x: bitstring); in(d, y: bitstring); out(c, s)";
  expect((await prove(read(text))).queries).toMatchObject([{ verdict: "secure", strategy: "bounded" }]);
});

test.each(["auto", "ordered", "model"])("%s proves what two oracles keep rewrapping", async (strategy) => {
  expect(await verdicts(LOOP, { strategy })).toBe("secure");
});

test("a correspondence is proved across a loop of two steps", async () => {
  const process = `| (! in(c, x: bitstring); let y = dec(x, k) in event start(y); out(c, enc(y, s)))
    | (! in(c, x: bitstring); event finish(dec(x, s)))`;
  const query = "query x: bitstring; event(finish(x)) ==> event(start(x)).";
  expect(await verdicts(LOOP.replace("query attacker(s).", query) + process)).toBe("secure");
});

test("a strategy for plain clauses leaves a correspondence open", async () => {
  const text = "query event(finish(a)) ==> event(start(a)). process event finish(a)";
  expect(await verdicts(text, { strategy: "ordered" })).toBe("unknown");
});

test("a false lemma or secrecy claim proves nothing", async () => {
  const process = "query attacker(s). process ! in(c, x: bitstring); event start(x); if x = b then out(c, s)";
  expect(await verdicts(`lemma x: bitstring; event(start(x)) ==> x = a. ${process}`)).toBe("attack attack");
  expect(await verdicts(`not attacker(b). ${process}`)).toBe("attack");
});

test("a restriction is used, and printed", async () => {
  const text = `restriction x: bitstring; event(start(x)) ==> x = a.
    query attacker(s). process ! in(c, x: bitstring); event start(x); if x = b then out(c, s)`;
  const { queries, assumptions } = await prove(read(text));
  expect(queries[0].verdict).toBe("secure");
  expect(assumptions).toEqual([expect.stringMatching(/^the restriction at line 6: .*x = a/)]);
});

test("an induction proves a true invariant and no false one", async () => {
  const counter = (first) =>
    `query x: nat; mess(d, x) ==> x >= 1. process out(d, ${first}) | ! in(d, x: nat); out(d, x + 1)`;
  expect(await verdicts(counter(1))).toBe("secure");
  expect(await verdicts(counter(0))).toBe("attack");
});

test("equations that cannot be compiled give no proof", async () => {
  const text = `fun cat(bitstring, bitstring): bitstring.
    equation forall x: bitstring, y: bitstring, z: bitstring; cat(cat(x, y), z) = cat(x, cat(y, z)).
    query attacker(s). process ! out(c, cat(s, a))`;
  const [result] = (await prove(read(text), { strategy: "selection", timeout: 2 })).queries;
  expect(result.verdict).toBe("unknown");
});

test("the digest follows the meaning and not the layout", async () => {
  const digest = (text) => digestOfModel(read(text).model);
  expect(await digest(`(* a comment *)\n${ONE_ANSWER.replaceAll("; ", ";\n")}`)).toBe(await digest(ONE_ANSWER));
  expect(await digest(ONE_ANSWER.replace("! ", ""))).not.toBe(await digest(ONE_ANSWER));
  expect(await digest(`set attacker = passive. ${ONE_ANSWER}`)).not.toBe(await digest(ONE_ANSWER));
});

test("a model survives being written as flat data", () => {
  const parts = partsOfModel(read(DIFFIE_HELLMAN + LOOP).model);
  expect(partsOfModel(modelOfParts(structuredClone(parts)))).toEqual(parts);
});

test("a loop through a table is followed to its last turn", async () => {
  const text = `table state(nat, bitstring).
    query x: bitstring; event(finish(x)) ==> event(start(b)); event(finish(x)) ==> event(start(a)).
    process insert state(0, a)
      | (! get state(n, x) in event start(x); if n < 20 then insert state(n + 1, h(h(h(h(h(x)))))))
      | get state(n, x) in if n >= 12 then event finish(x)`;
  expect(await verdicts(text, { strategy: "selection" })).toBe("attack secure");
});

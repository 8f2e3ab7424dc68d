import { describe, expect, test } from "vitest";
import { finish, kinds, modelOf, outcomes, proverFor } from "./support.js";

const PRELUDE = `free c: channel. free d: channel [private]. free a, b: bitstring. free s, k: bitstring [private].
fun h(bitstring): bitstring. fun mac(bitstring, bitstring): bitstring.
event A(bitstring). event B(bitstring). event C(bitstring). event N(nat).`;
const DH = `const g: bitstring. fun exp(bitstring, bitstring): bitstring.
equation forall x, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).`;

const model = (queries, process, declarations = "") =>
  `${PRELUDE} ${declarations} query x, y: bitstring, m, n: nat, i, j, l: time; ${queries}. process ${process}`;

const AGREEMENT = "event(B(x)) ==> event(A(x))";
const INJECTIVE = "inj-event(B(x)) ==> inj-event(A(x))";
const SENDER = "(! new v: bitstring; event A(v); out(c, (v, mac(v, k))))";
const RECEIVER = "(! in(c, (v: bitstring, w: bitstring)); if w = mac(v, k) then event B(v))";
const CHALLENGER = "(! new v: bitstring; out(c, v); in(c, =mac(v, k)); event B(v))";

describe("proves", () => {
  test.each([
    [
      "a challenge that comes after the event",
      "inj-event(B(x)) ==> inj-event(A(a))",
      `(! event A(a); in(c, v: bitstring); out(c, mac(v, k))) | ${CHALLENGER}`,
    ],
    ["a challenge", INJECTIVE, `(! in(c, v: bitstring); event A(v); out(c, mac(v, k))) | ${CHALLENGER}`],
    [
      "one of two witnesses",
      "inj-event(B(x)) ==> inj-event(A(y))",
      "event A(a); ! new v: bitstring; event A(v); event B(v)",
    ],
    [
      "a conclusion that depends on a test",
      "event(B(x)) ==> x <> a || event(A(a))",
      "in(c, v: bitstring); event A(v); event B(v)",
    ],
    ["arithmetic", "event(N(n)) ==> n > 2 && n <> 4 || n = 4", "in(c, v: nat); if v > 2 then event N(v)"],
    [
      "that a session takes an input once",
      "event(A(h(x))) && event(B(h(y))) ==> x = y",
      "in(c, v: bitstring); event A(h(v)); event B(h(v))",
      "event(A(x))@i && event(B(x))@j ==> i < j",
    ],
    ["that an event is unique", "event(A(x))@i && event(A(x))@j ==> i = j", "! new v: bitstring; event A(v)"],
    [
      "an order across threads",
      "event(C(x)) ==> (event(B(x)) ==> event(A(x)))",
      `${SENDER} | ${RECEIVER.slice(0, -1)}; event C(v))`,
    ],
    [
      "forward secrecy",
      "event(A(x)) && attacker(x)@i ==> event(C(a))@j && j < i",
      "(new v: bitstring; event A(v); out(d, v)) | (event C(a); out(c, d))",
    ],
    [
      "what the attacker could compute by then",
      "event(A(x))@i ==> attacker(h(x))@j && j < i",
      "in(c, v: bitstring); event A(v)",
    ],
    [
      "that a smaller number exists",
      "event(N(n)) ==> m < n",
      "in(c, v: nat); if v > 0 then event N(v)",
      "event(N(n)) ==> x <> y",
    ],
  ])("%s", (_, query, process, more = query) => {
    expect(kinds(model(`${query}; ${more}`, process))).toBe("holds holds");
  });

  test("agreement modulo the equations", () => {
    const process = "new v: bitstring; new w: bitstring; event A(exp(exp(g, v), w)); event B(exp(exp(g, w), v))";
    expect(kinds(model(`${AGREEMENT}; ${INJECTIVE}`, process, DH))).toBe("holds holds");
  });

  test("a predicate by its clauses", () => {
    const below =
      "pred below(bitstring, bitstring). clauses forall x: bitstring; below(x, x); forall x, y: bitstring; below(x, y) -> below(x, h(y)).";
    const queries = "event(B(x)) ==> event(A(y)) && below(y, x); event(B(x)) ==> event(A(y)) && below(x, y)";
    expect(kinds(model(queries, "in(c, v: bitstring); event A(v); event B(h(h(v)))", below))).toBe("holds violation");
  });

  test("what a restriction gives, and no more", () => {
    const once = "restriction x: bitstring, i, j: time; event(B(x))@i && event(B(x))@j ==> i = j.";
    expect(kinds(model(`${INJECTIVE}; event(B(x)) ==> event(C(x))`, `${SENDER} | ${RECEIVER}`, once))).toBe(
      "holds violation",
    );
  });

  test("an invariant of a counter, by induction", () => {
    const process = "out(d, 0) | ! in(d, v: nat); event N(v); out(d, v + 1)";
    expect(kinds(model("mess(d, n) ==> is_nat(n)", process), { byInduction: true })).toBe("holds");
  });

  test("that a premise never holds", () => {
    const found = outcomes(
      modelOf(model(`${AGREEMENT}; event(A(x)) ==> event(A(x))`, "event A(a); in(c, =s); event B(a)")),
    );
    expect(found.map(({ isVacuous }) => isVacuous)).toEqual([true, false]);
  });
});

describe("does not prove a false correspondence", () => {
  test.each([
    ["by merging two constants", AGREEMENT, "event A(a); event B(b)"],
    [
      "by merging the names of two sessions",
      AGREEMENT,
      "! new v: bitstring; (out(d, v) | in(d, w: bitstring); event A(v); event B(w))",
    ],
    ["by forgetting a replay", INJECTIVE, `${SENDER} | ${RECEIVER}`],
    ["by merging two statements of one event", INJECTIVE, "event A(a); event B(a); event B(a)"],
    ["by counting the outer session alone", INJECTIVE, "! new v: bitstring; event A(v); ! event B(v)"],
    ["by taking an event for its own predecessor", "event(A(x))@i ==> event(A(x))@j && j < i", "event A(a)"],
    [
      "by ordering a fact before the wrong premise",
      "event(B(x))@i && event(C(x)) ==> event(A(x))@j && j < i",
      "event B(a) | (event A(a); event C(a))",
    ],
    [
      "by ignoring the order in a nested one",
      "event(C(x)) ==> (event(B(x)) ==> event(A(x)))",
      "event B(a); event A(a); event C(a)",
    ],
    [
      "by taking an existential variable twice",
      "event(C(x)) ==> event(A(y)) && event(B(y))",
      "event A(a); event B(b); event C(a)",
    ],
    [
      "by taking two variables to differ",
      "event(A(x)) && event(B(y)) ==> x <> y",
      "in(c, (v: bitstring, w: bitstring)); event A(v); event B(w)",
    ],
    ["by taking any message for a number", "event(N(n)) ==> n >= 0", "in(c, v: nat); event N(v)"],
    [
      "by what the attacker could have learnt",
      "event(A(x)) ==> attacker(x)",
      "out(c, s) | (in(c, v: bitstring); event A(v)) | event A(s)",
    ],
    [
      "by a derivation that the run did not take",
      "event(B(x)) ==> attacker(x)",
      "out(c, s) | (in(c, v: bitstring); insert t(v)) | (in(c, =h(a)); insert t(s)) | get t(v) in event B(v)",
      "table t(bitstring).",
    ],
    [
      "by comparing terms as they are written",
      "event(A(x)) && event(B(y)) ==> x <> y",
      "event A(exp(exp(g, a), b)); event B(exp(exp(g, b), a))",
      DH,
    ],
    [
      "by a lemma that returns the event itself",
      "event(A(x))@i ==> event(A(y))@j && j < i",
      "event A(a)",
      "axiom x, y: bitstring; event(A(x)) ==> event(A(y)).",
    ],
    [
      "by what the attacker learns later",
      "event(C(x)) ==> (event(B(y)) ==> attacker(h(x)))",
      "event B(a); in(c, v: bitstring); event C(v)",
    ],
    ["by a number below zero", "event(N(n)) ==> m < n", "event N(0)"],
  ])("%s", (_, query, process, declarations = "") => {
    expect(kinds(model(query, process, declarations))).toBe("violation");
  });

  test.each([
    ["on the premise itself", "event(A(x)) ==> x = a", "in(c, v: bitstring); event A(v)"],
    ["on the message itself", "mess(d, x) ==> x = a", "out(d, b) | ! in(d, v: bitstring); out(d, h(v))"],
    ["on the parts of what the attacker knows", "attacker(x) ==> x = a", "0"],
    ["on two premises that change places", "event(A(x)) && event(A(y)) ==> x = y", "event A(a); event A(b)"],
    ["on one earlier fact and one later", "event(A(x)) && event(B(y)) ==> x = y", "event B(a); event A(a); event B(b)"],
  ])("by induction %s", (_, query, process) => {
    expect(kinds(model(query, process), { byInduction: true })).toBe("violation");
  });
});

describe("a violation", () => {
  const violations = (text) => {
    const { prover, asked } = proverFor(modelOf(text), [0]);
    const search = prover.search(asked[0]);
    const found = [finish(search.next())];
    while (found.at(-1).kind === "violation") found.push(finish(search.next()));
    return found;
  };
  const leaves = ({ atom, step }) => (step ? step.premises.flatMap(leaves) : [atom]);

  test("of injectivity has two ends that share a begin", () => {
    const [{ derivations }] = violations(model(INJECTIVE, `${SENDER} | ${RECEIVER}`));
    const [first, second] = derivations;
    expect(first.atom.args[0]).toBe(second.atom.args[0]);
    expect(first.atom.args[1]).not.toBe(second.atom.args[1]);
    expect(leaves(first)).toHaveLength(1);
    expect(leaves(first)[0]).toBe(leaves(second)[0]);
  });

  test("is followed by the next", () => {
    const found = violations(model(AGREEMENT, "event B(a) | event B(b) | event A(k); event B(k)"));
    expect(found.map(({ kind }) => kind)).toEqual(["violation", "violation", "exhausted"]);
  });

  test("is found behind a loop", () => {
    const process =
      "out(c, mac(a, k)) | (! in(c, v: bitstring); let w = open(v, k) in out(c, mac(h(w), k))) | in(c, =mac(h(h(a)), k)); event B(a)";
    const open = "reduc forall x, y: bitstring; open(mac(x, y), y) = x.";
    expect(kinds(model(AGREEMENT, process, open))).toBe("violation");
  });
});

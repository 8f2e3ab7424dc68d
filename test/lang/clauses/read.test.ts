import { expect, test } from "vitest";
import { decode, InputError, parse, UsageError } from "../../../src/index.js";
import { showClause } from "../../../src/logic/print.js";
import { verdicts } from "../../support/verdicts.js";

const clausesOf = (text, options) =>
  parse(text, options).problem.clauses.map((clause) => showClause(clause, clause.variables));

function errorsOf(text, options) {
  try {
    parse(text, options);
  } catch (error) {
    if (error instanceof InputError)
      return error.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`);
    throw error;
  }
  return [];
}

test.each([
  ["-> I(pair(a, pair(b, c))).", ["I(<a, b, c>)"]],
  ["l: I(⟨X, a⟩) ⇒ I({X, a}(k ⊕ 0)). /* note */ % note", ["I(<X, a>) -> I({X, a}k)"]],
  ["I({a}k + b + b).", ["I({a}k)"]],
  ["p | Q(X). p, Q(a) => false. p -> q | false.", ["p | Q(X)", "p, Q(a) -> false", "p -> q"]],
  ["for A, B in a, b where A ≠ B, A != b do for C in f(A) do P(A, B, C). end end", ["P(a, b, f(a))"]],
  ["format(a). ending. used: user.", ["format(a)", "ending", "user"]],
])("reads %s", (text, clauses) => {
  expect(clausesOf(text)).toEqual(clauses);
});

test("cbc cuts after every field of the longest tuple", () => {
  const cuts = clausesOf("use cbc. I(a). query I(<a, b, c, d>).").filter((clause) => clause.includes("Rest"));
  expect(cuts.map((clause) => clause.split(" -> ")[1])).toEqual(["I({X}K)", "I({X1, X2}K)", "I({X1, X2, X3}K)"]);
});

test.each([
  ["I(a).\nI(b.\nI(c) I(d).", [/^2:4 expected .*'\)'.* but found '\.'/, /^3:6 expected/]],
  ["use dolevyao.", [/1:5 there is no theory dolevyao; did you mean dolev_yao/]],
  ["I(F(a)).", [/1:3 F is a variable/]],
  ["I(a). query: I(s).", [/query is a keyword/]],
  ["I(a). /* open", [/never closed/]],
  [" \n", [/empty/]],
  [`I(${"f(".repeat(30_000)}a${")".repeat(30_000)}).`, [/nested too deeply/]],
  [`for ${"ABCDEFGHIJKL".split("")} in a, b, c, d do I(A). end`, [/more than the limit/]],
])("refuses bad input (%#)", (text, messages) => {
  expect(errorsOf(text)).toEqual(messages.map((message) => expect.stringMatching(message)));
});

test("includes are followed, unless they are circular", () => {
  const files = { one: "I(a).", loop: 'include "main".' };
  const include = (name) => ({ name, text: files[name] });
  expect(clausesOf('include "one". I(b).', { include })).toEqual(["I(a)", "I(b)"]);
  expect(errorsOf('include "loop".', { name: "main", include })).toEqual([
    expect.stringMatching(/circular include: main includes loop includes main/),
  ]);
});

test.each([
  ["I(secret). query I(secrte).", /1:20 secrte occurs nowhere but in the query; did you mean secret/],
  ["I(k(a)). I(k(a, b)). query I(a).", /1:12 k has 2 arguments here but 1 before/],
  [
    "I(f(a)). I(f(a, b)). I(f). query I(f).",
    /^1:12 f has 2 arguments here but 1 .*\n1:24 f has 0 arguments here but 1/,
  ],
  ["I(Kab). I(a). query I(a).", /1:3 Kab is a variable/],
  ["I(a). Known(a) -> I(b). query I(b).", /1:7 nothing concludes Known/],
  ["I(a).", /nothing is asked/],
  ["I(a + s). query I(s).", /cannot add/],
  ["use dolev_yao. att(a). query att(a).", /speak of the predicate I/],
  ["I(n(i, X)). I(a). Red(X) | Blue(X). query I(a).", /^$/],
])("warns about %s", (text, message) => {
  expect(
    parse(text)
      .warnings.map(({ line, column, message: words }) => `${line}:${column} ${words}`)
      .join("\n"),
  ).toMatch(message);
});

test("deep terms and long sums are within the limits", async () => {
  const deep = `${"f(".repeat(1000)}a${")".repeat(1000)}`;
  const long = Array.from({ length: 10_000 }, (_, i) => `c${i}`).join(" + ");
  expect(
    await verdicts(`use xor. I(a). I(X) -> I(f(X)). I(${long}). I(s + ${long}). query I(${deep}). query I(s).`),
  ).toEqual(["attack", "attack"]);
});

const CLEAN = "% café\nI(a).\nI(X) -> I(f(X)).\n";
test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${CLEAN}`)],
  ["UTF-16", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(CLEAN, "utf16le").swap16()],
  ["Latin-1 with CR", Buffer.from(CLEAN.replaceAll("\n", "\r"), "latin1")],
  ["Latin-1 beside UTF-8", Buffer.concat([Buffer.from("I(a). I(X) → I(f(X)). "), Buffer.from("% café", "latin1")])],
  [
    "CRLF, tabs and pasted characters",
    Buffer.from(CLEAN.replaceAll("\n", "\r\n\t").replace(" -> ", "\u00A0\u2212>\u200B")),
  ],
])("a file saved with %s reads as the clean one", (_, bytes) => {
  expect(clausesOf(decode(bytes, "file"))).toEqual(clausesOf(CLEAN));
});

test("foreign and binary files are refused by name", () => {
  expect(() => parse("free c.", { name: "a.PI" })).toThrow(/ProVerif process/);
  expect(() => parse("theory t", { name: "a.spthy" })).toThrow(/Tamarin/);
  expect(() => decode(Uint8Array.of(127, 69, 76, 70, 2, 1, 1, 0), "a")).toThrow(UsageError);
});

import { expect, test } from "vitest";
import { parse } from "../../../src/index.js";

const warnings = (text) => parse(text).warnings.map(({ code, message }) => `${code}: ${message}`);

test.each([
  ["I({s}k). I(k). query I(s).", /^never-opened: .*dolev_yao/],
  ["use public_key. I(aenc(<s, a>, pk(i))). query I(s).", /^never-opened: .*tuples.*dolev_yao/],
  ["use dolev_yao. I(aenc(s, pk(i))). query I(s).", /^never-opened: .*public_key/],
  ["use dolev_yao. I(senc(s, k)). query I(s).", /^never-opened: no clause opens senc/],
  ["use dolev_yao. I(x) -> I(h(x)). I({s}h(a)). query I(s).", /^accidental-constant: .*write X/],
])("%s gets one warning", (text, warning) => {
  expect(warnings(text)).toEqual([expect.stringMatching(warning)]);
});

test.each([
  "I(senc(s, k)). I(senc(X, K)), I(K) -> I(X). query I(s).",
  "equation sdec(senc(X, K), K) = X. I(senc(s, k)). query I(s).",
  "use dolev_yao. I(x). I(x) -> I(h(x)). I({s}h(a)). query I(s).",
])("%s gets none", (text) => {
  expect(warnings(text)).toEqual([]);
});

test.each([
  ["I(a). query I(a) I(b).", "clauses", "`query I(s).`"],
  ["I(a). % query.\nI(X) I(Y) -> I(X).", "clauses", "a clause has the form"],
  ["for A in a do query I(A) end", "clauses", "`query I(s).`"],
  ["for A on a do I(A). end", "clauses", "a loop has the form"],
  ["fun f 2. reduc c:a[].", "horn", "`fun enc/2.`"],
  ["fof(a, axiom, p & q | r).", "tptp", "brackets between different connectives"],
])("the error in %j shows the form", (text, format, form) => {
  expect(() => parse(text, { format })).toThrow(form);
});

test("a diagnostic has a range and a code", () => {
  const [warning] = parse("I(a).\nquery I(stranger).").warnings;
  expect(warning).toMatchObject({ code: "unknown-symbol", line: 2, column: 9, end: { line: 2, column: 17 } });
});
